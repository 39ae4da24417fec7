libkernels_la_SOURCES += \
	kernels/krylov/extended.c kernels/krylov/extended.h \
	kernels/krylov/krylov.c kernels/krylov/krylov.h \
	kernels/krylov/methods.h \
	kernels/krylov/taylor.c \
	kernels/operator/product.c kernels/operator/product.h
