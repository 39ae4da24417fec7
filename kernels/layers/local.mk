libkernels_la_SOURCES += \
	kernels/layers/layers.h kernels/layers/factor.c kernels/layers/times.c \
	kernels/layers/small_product.c \
	kernels/layers/blocks.c kernels/layers/columns.c kernels/layers/columns.h \
	kernels/layers/packing.c kernels/layers/packing.h
