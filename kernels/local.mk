lib_LTLIBRARIES = libexpwalk.la
include_HEADERS = kernels/expwalk.h
pkgconfig_DATA = kernels/expwalk.pc

# The installed library exports expwalk.h alone; tests and benchmarks link libkernels.la.
libexpwalk_la_SOURCES =
libexpwalk_la_LIBADD = libkernels.la
libexpwalk_la_LDFLAGS = -version-info 0:0:0 -no-undefined -export-symbols-regex '^expwalk_'

noinst_LTLIBRARIES += libkernels.la
libkernels_la_LIBADD = $(SLEEF_LIBS) $(LAPACKE_LIBS) $(MPI_LIBS) -lm
libkernels_la_SOURCES = \
	kernels/core/base.c kernels/core/base.h \
	kernels/core/job.c kernels/core/job.h \
	kernels/core/solve.c \
	kernels/operator/operator.c kernels/operator/operator.h \
	kernels/operator/transpose.c

include kernels/krylov/local.mk
