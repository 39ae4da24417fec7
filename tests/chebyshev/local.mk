if HAVE_CMOCKA
check_PROGRAMS += tests/chebyshev/chebyshev
TESTS += tests/chebyshev/chebyshev
tests_chebyshev_chebyshev_SOURCES = \
	tests/chebyshev/boxes.c tests/chebyshev/edges.c tests/chebyshev/main.c \
	tests/chebyshev/random.c tests/chebyshev/suite.h
endif
