FUZZ_SECONDS = 120
FUZZ_PARSERS = matrix vector mesh spec experiment records \
	hb octave pajek dimacs metis counted triplets dense adjacency tags

# Built only by tests/fuzz/run, in a build folder of its own.
EXTRA_PROGRAMS += fuzzer
fuzzer_SOURCES = tests/fuzz/fuzz.c
fuzzer_LDADD = libharness.la
fuzzer_LDFLAGS = -fsanitize=fuzzer -Wl,--wrap=memory_check
EXTRA_DIST += tests/fuzz/run tests/fuzz/seeds

.PHONY: fuzz
fuzz:
	$(srcdir)/tests/fuzz/run '$(abs_srcdir)' $(FUZZ_SECONDS) $(FUZZ_PARSERS)
