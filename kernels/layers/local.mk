libkernels_la_SOURCES += \
	kernels/layers/layers.h kernels/layers/factor.c kernels/layers/times.c
