if HAVE_CMOCKA
check_PROGRAMS += tests/rational/rational
TESTS += tests/rational/rational
tests_rational_rational_SOURCES = \
	tests/rational/limits.c tests/rational/main.c tests/rational/random.c tests/rational/stiff.c \
	tests/rational/suite.h
endif
