libkernels_la_SOURCES += \
	kernels/rational/rational.c kernels/rational/rational.h
