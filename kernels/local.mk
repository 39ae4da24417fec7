lib_LTLIBRARIES = libexpwalk.la
include_HEADERS = kernels/expwalk.h
pkgconfig_DATA = kernels/expwalk.pc

# The installed library exports expwalk.h alone; tests and benchmarks link libkernels.la.
libexpwalk_la_SOURCES =
libexpwalk_la_LIBADD = libkernels.la
libexpwalk_la_LDFLAGS = -version-info 1:0:1 -no-undefined -export-symbols-regex '^expwalk_'

noinst_LTLIBRARIES += libkernels.la
libkernels_la_LIBADD = $(SLEEF_LIBS) $(LAPACKE_LIBS) $(BLAS_LIBS) $(MPI_LIBS) -lm
libkernels_la_SOURCES = \
	kernels/base/base.c kernels/base/base.h kernels/base/sum.h \
	kernels/base/ranks.c kernels/base/ranks.h kernels/base/shared.c \
	kernels/operator/operator.c kernels/operator/operator.h \
	kernels/operator/block.c kernels/operator/block.h kernels/operator/block_product.c \
	kernels/operator/callback.c kernels/operator/callback.h \
	kernels/operator/clones.h kernels/operator/complex.c kernels/operator/derived.c \
	kernels/operator/mirrors.c kernels/operator/view.h \
	kernels/operator/product.c kernels/operator/product.h \
	kernels/operator/rows.c kernels/operator/rows.h \
	kernels/core/checks.c kernels/core/checks.h \
	kernels/core/cost.c kernels/core/cost.h \
	kernels/core/job.c kernels/core/job.h kernels/core/kernel.h kernels/core/verdict.c \
	kernels/select/attempt.c kernels/select/attempt.h \
	kernels/select/auto.c kernels/select/auto.h kernels/select/solve.c \
	kernels/select/obstacle.c \
	kernels/select/table.c kernels/select/table.h \
	kernels/sampling/moment.c kernels/sampling/moment.h \
	kernels/sampling/audit.c kernels/sampling/audit.h \
	kernels/sampling/bias.c kernels/sampling/bias.h kernels/sampling/brief.c \
	kernels/sampling/estimate.c kernels/sampling/estimate.h \
	kernels/sampling/conclude.c kernels/sampling/figures.c kernels/sampling/figures.h \
	kernels/sampling/kernels.h kernels/sampling/mc.c kernels/sampling/mlmc.c \
	kernels/sampling/unbiased.c \
	kernels/sampling/model.c kernels/sampling/model.h kernels/sampling/starts.c \
	kernels/sampling/sampler.c kernels/sampling/sampler.h kernels/sampling/block.c \
	kernels/sampling/controls.c kernels/sampling/level.c kernels/sampling/round.c \
	kernels/sampling/allot.c kernels/sampling/allot.h \
	kernels/sampling/deal.c kernels/sampling/deal.h \
	kernels/sampling/message.c kernels/sampling/message.h kernels/sampling/project.c \
	kernels/sampling/tree.c kernels/sampling/tree.h \
	kernels/sampling/sweep.c kernels/sampling/sweep.h \
	kernels/walk/alias.c kernels/walk/alias.h \
	kernels/walk/chain.c kernels/walk/chain.h \
	kernels/walk/forcing.c kernels/walk/forcing.h kernels/walk/tally.h \
	kernels/walk/isa.c kernels/walk/isa.h \
	kernels/walk/random.c kernels/walk/random.h \
	kernels/walk/stepped.c kernels/walk/walk.h \
	$(isa_sources)

# One more build of these for each instruction set.
isa_sources = kernels/walk/isa/arrays.c kernels/walk/isa/event.c kernels/walk/isa/leap.c \
	kernels/walk/isa/source.c kernels/walk/isa/source.h kernels/walk/isa/vector.h
if HAVE_X86
noinst_LTLIBRARIES += libavx2.la libavx512.la
libkernels_la_LIBADD += libavx2.la libavx512.la
libavx2_la_SOURCES = $(isa_sources)
libavx2_la_CFLAGS = $(AM_CFLAGS) -DEW_BUILD_AVX2 -mavx2 -mbmi2 -mpopcnt
libavx512_la_SOURCES = $(isa_sources)
libavx512_la_CFLAGS = $(AM_CFLAGS) -DEW_BUILD_AVX512 -mavx512f -mavx512dq -mbmi2 -mpopcnt
endif

include kernels/krylov/local.mk
include kernels/chebyshev/local.mk
include kernels/dense/local.mk
include kernels/rational/local.mk
include kernels/taylor/local.mk
include kernels/locality/local.mk
include kernels/layers/local.mk
include kernels/diagonal/local.mk
include kernels/logarithm/local.mk
