if HAVE_CMOCKA
check_PROGRAMS += tests/formats/readers
TESTS += tests/formats/readers
tests_formats_readers_SOURCES = tests/formats/main.c tests/formats/files.h tests/formats/text.c \
	tests/formats/numbers.c tests/formats/matrices.c tests/formats/vectors.c
endif
