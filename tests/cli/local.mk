TESTS += tests/cli/expected.sh tests/cli/solve.sh
EXTRA_DIST += tests/cli/bench.sh tests/cli/expected.sh tests/cli/installed.sh \
	tests/cli/markers.sh tests/cli/ranks.sh tests/cli/solve.sh
if HAVE_MPI
TESTS += tests/cli/ranks.sh
check_PROGRAMS += tests/cli/communicator
tests_cli_communicator_LDADD = libkernels.la
endif
if HAVE_LIKWID
TESTS += tests/cli/markers.sh
endif
if HAVE_BENCHMARK
TESTS += tests/cli/bench.sh
endif

installcheck-local:
	EXPWALK='$(bindir)/expwalk' EXPWALK_SOURCE='$(abs_srcdir)' \
		bash $(srcdir)/tests/cli/installed.sh '$(libdir)' '$(docdir)'
