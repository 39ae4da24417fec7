# Everything of the program but main(), so that tests, benchmarks and peers can link it.
noinst_LTLIBRARIES += libharness.la
libharness_la_LIBADD = libkernels.la $(HARNESS_LIBS)
libharness_la_SOURCES = \
	harness/common/fail.c harness/common/fail.h \
	harness/common/memory.c harness/common/memory.h \
	harness/common/output.c harness/common/output.h

include harness/formats/local.mk
include harness/problems/local.mk
include harness/peers/local.mk
include harness/sweep/local.mk
include harness/report/local.mk
include harness/bench/local.mk
include harness/cli/local.mk
