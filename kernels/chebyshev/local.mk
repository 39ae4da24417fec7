libkernels_la_SOURCES += \
	kernels/chebyshev/chebyshev.c kernels/chebyshev/chebyshev.h \
	kernels/chebyshev/expansion.c kernels/chebyshev/expansion.h \
	kernels/chebyshev/grid.c kernels/chebyshev/grid.h \
	kernels/chebyshev/plan.c kernels/chebyshev/plan.h \
	kernels/chebyshev/series.c kernels/chebyshev/series.h \
	kernels/chebyshev/wavefront.c kernels/chebyshev/wavefront.h \
	kernels/operator/slices.c kernels/operator/slices.h
