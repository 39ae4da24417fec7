if HAVE_CMOCKA
check_PROGRAMS += tests/diagonal/diagonal
TESTS += tests/diagonal/diagonal
tests_diagonal_diagonal_SOURCES = \
	tests/diagonal/entries.c tests/diagonal/interface.c tests/diagonal/logarithm.c \
	tests/diagonal/main.c tests/diagonal/suite.c tests/diagonal/suite.h
tests_diagonal_diagonal_LDFLAGS = -Wl,--wrap=posix_memalign
endif
