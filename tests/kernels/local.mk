if HAVE_CMOCKA
check_PROGRAMS += tests/kernels/kernels
TESTS += tests/kernels/kernels
tests_kernels_kernels_SOURCES = tests/kernels/main.c tests/kernels/cases.c tests/kernels/cases.h \
	tests/kernels/test_interface.c tests/kernels/test_kernels.c tests/kernels/test_levels.c \
	tests/kernels/test_families.c tests/kernels/test_locality.c tests/kernels/test_markov.c \
	tests/kernels/test_random.c tests/kernels/test_trust.c
tests_kernels_kernels_LDFLAGS = -Wl,--wrap=posix_memalign
endif
