promises_scripts = tests/promises/library.sh tests/promises/commands.sh tests/promises/make.sh \
	tests/promises/experiments.sh tests/promises/records.sh tests/promises/plots.sh \
	tests/promises/unchecked.sh
TESTS += $(promises_scripts)
EXTRA_DIST += $(promises_scripts) tests/promises/README.md tests/promises/freeze.sh \
	tests/promises/lib.sh tests/promises/answers.jq tests/promises/layout.awk \
	tests/promises/table.awk tests/promises/release-1

# A caller is built as the library was, so that it also links under the sanitizers.
AM_TESTS_ENVIRONMENT += export EXPWALK_CC='$(CC) $(CFLAGS) $(LDFLAGS)' EXPWALK_MAKE='$(MAKE)';
