libkernels_la_SOURCES += \
	kernels/chebyshev/chebyshev.c kernels/chebyshev/chebyshev.h
