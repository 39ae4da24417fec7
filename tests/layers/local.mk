if HAVE_CMOCKA
check_PROGRAMS += tests/layers/layers
TESTS += tests/layers/layers
tests_layers_layers_SOURCES = \
	tests/layers/edges.c tests/layers/random.c tests/layers/suite.c tests/layers/suite.h
endif
