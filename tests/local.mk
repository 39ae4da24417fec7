TEST_EXTENSIONS = .sh
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = export EXPWALK='$(abs_builddir)/expwalk' \
	EXPWALK_SOURCE='$(abs_srcdir)' OPENBLAS_NUM_THREADS=1;
EXTRA_DIST += tests/support/lib.sh tests/support/truth.jq

# What every C test links.
LDADD = libsupport.la libharness.la $(CMOCKA_LIBS)
check_LTLIBRARIES += libsupport.la
libsupport_la_SOURCES = tests/support/dense.c tests/support/dense.h tests/support/unit.h

include tests/kernels/local.mk
include tests/krylov/local.mk
include tests/rational/local.mk
include tests/dense/local.mk
include tests/chebyshev/local.mk
include tests/layers/local.mk
include tests/diagonal/local.mk
include tests/formats/local.mk
include tests/problems/local.mk
include tests/sweep/local.mk
include tests/report/local.mk
include tests/cli/local.mk
include tests/promises/local.mk
include tests/scale/local.mk
