if HAVE_CMOCKA
check_PROGRAMS += tests/formats/readers
TESTS += tests/formats/readers
tests_formats_readers_SOURCES = tests/formats/main.c tests/formats/files.h tests/formats/text.c \
	tests/formats/numbers.c tests/formats/matrices.c tests/formats/guesses.c \
	tests/formats/others.c tests/formats/vectors.c
endif
format_tests = tests/formats/files.sh tests/formats/samples.sh tests/formats/other-samples.sh \
	tests/formats/rings.sh tests/formats/options.sh tests/formats/conversions.sh
TESTS += $(format_tests)
EXTRA_DIST += $(format_tests) tests/formats/bench-read.py

READ_ENTRIES = 1e6
READ_INTERPRETER = /usr/bin/python3
.PHONY: bench-read
bench-read: expwalk$(EXEEXT)
	$(READ_INTERPRETER) $(srcdir)/tests/formats/bench-read.py ./expwalk$(EXEEXT) $(READ_ENTRIES)

include tests/fuzz/local.mk
