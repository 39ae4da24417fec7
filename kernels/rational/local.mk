libkernels_la_SOURCES += \
	kernels/rational/rational.c kernels/rational/rational.h
libkernels_la_LIBADD += $(KLU_LIBS)
