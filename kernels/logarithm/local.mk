libkernels_la_SOURCES += \
	kernels/logarithm/components.c kernels/logarithm/components.h \
	kernels/logarithm/logarithm.c kernels/logarithm/logarithm.h \
	kernels/logarithm/part.c kernels/logarithm/part.h \
	kernels/logarithm/shifted.c kernels/logarithm/shifted.h \
	kernels/logarithm/uniform.c kernels/logarithm/uniform.h \
	kernels/logarithm/wide.c kernels/logarithm/wide.h
