libkernels_la_SOURCES += \
	kernels/taylor/taylor.c kernels/taylor/taylor.h
