libkernels_la_SOURCES += \
	kernels/taylor/series.c kernels/taylor/series.h \
	kernels/taylor/taylor.c kernels/taylor/taylor.h
