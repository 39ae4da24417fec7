libkernels_la_SOURCES += \
	kernels/locality/locality.c kernels/locality/locality.h \
	kernels/locality/neighbourhood.c kernels/locality/neighbourhood.h \
	kernels/locality/restriction.c kernels/locality/restriction.h
