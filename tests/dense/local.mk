if HAVE_CMOCKA
check_PROGRAMS += tests/dense/dense
TESTS += tests/dense/dense
tests_dense_dense_SOURCES = \
	tests/dense/entries.c tests/dense/main.c tests/dense/stiff.c tests/dense/suite.h \
	tests/krylov/random.c tests/krylov/suite.c
endif
