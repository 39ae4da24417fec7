libkernels_la_SOURCES += \
	kernels/krylov/answer.c kernels/krylov/answer.h \
	kernels/krylov/arnoldi.c kernels/krylov/arnoldi.h \
	kernels/krylov/contour.c kernels/krylov/contour.h \
	kernels/krylov/cycle.c kernels/krylov/cycle.h \
	kernels/krylov/krylov.c kernels/krylov/krylov.h \
	kernels/krylov/lanczos.c kernels/krylov/lanczos.h \
	kernels/krylov/plan.c kernels/krylov/plan.h \
	kernels/krylov/recurrence.c kernels/krylov/recurrence.h \
	kernels/krylov/residual.c kernels/krylov/residual.h \
	kernels/krylov/restarted.c kernels/krylov/restarted.h \
	kernels/krylov/space.c kernels/krylov/space.h \
	kernels/krylov/survey.c kernels/krylov/survey.h \
	kernels/krylov/vectors.c kernels/krylov/vectors.h
