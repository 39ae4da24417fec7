libkernels_la_SOURCES += \
	kernels/rational/basis.c kernels/rational/basis.h \
	kernels/rational/iteration.c kernels/rational/iteration.h \
	kernels/rational/lu.c kernels/rational/lu.h \
	kernels/rational/projection.c kernels/rational/projection.h \
	kernels/rational/rational.c kernels/rational/rational.h \
	kernels/rational/spectrum.c kernels/rational/spectrum.h \
	kernels/rational/unseen.c kernels/rational/unseen.h \
	kernels/rational/window.c kernels/rational/window.h
libkernels_la_LIBADD += $(KLU_LIBS)
