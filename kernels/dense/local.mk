libkernels_la_SOURCES += \
	kernels/dense/dense.c kernels/dense/dense.h
