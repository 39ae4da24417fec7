if HAVE_CMOCKA
check_PROGRAMS += tests/krylov/krylov
TESTS += tests/krylov/krylov
tests_krylov_krylov_SOURCES = \
	tests/krylov/hard.c tests/krylov/large.c tests/krylov/main.c tests/krylov/random.c \
	tests/krylov/suite.c tests/krylov/suite.h
endif
