libkernels_la_SOURCES += \
	kernels/dense/dense.c kernels/dense/dense.h \
	kernels/dense/matrix.c kernels/dense/matrix.h \
	kernels/dense/pair.h \
	kernels/dense/power.c kernels/dense/power.h \
	kernels/dense/state.c kernels/dense/state.h \
	kernels/dense/system.c kernels/dense/system.h
