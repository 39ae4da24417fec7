# Everything of the program but main(), so that tests, benchmarks and peers can link it.
noinst_LTLIBRARIES += libharness.la
libharness_la_LIBADD = libkernels.la $(HARNESS_LIBS)
libharness_la_SOURCES =

include harness/common/local.mk
include harness/formats/local.mk
include harness/problems/local.mk
include harness/request/local.mk
include harness/records/local.mk
include harness/sweep/local.mk
include harness/report/local.mk
include harness/paper/local.mk
include harness/cli/local.mk
include harness/peers/local.mk
include harness/bench/local.mk
