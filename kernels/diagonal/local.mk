libkernels_la_SOURCES += \
	kernels/diagonal/ball.c kernels/diagonal/ball.h \
	kernels/diagonal/diagonal.c kernels/diagonal/diagonal.h \
	kernels/diagonal/gauss.c kernels/diagonal/gauss.h \
	kernels/diagonal/lanes.h \
	kernels/diagonal/panel.c kernels/diagonal/panel.h \
	kernels/diagonal/quadrature.c kernels/diagonal/quadrature.h \
	kernels/diagonal/spectrum.c kernels/diagonal/spectrum.h \
	kernels/diagonal/symmetric.c kernels/diagonal/symmetric.h \
	kernels/diagonal/tally.c kernels/diagonal/tally.h \
	kernels/diagonal/top.c \
	kernels/diagonal/unit.c kernels/diagonal/unit.h
