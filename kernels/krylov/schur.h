/* The real Schur form H = QTQ^T of a cycle's small matrix: its Ritz values and resolvent. */
#ifndef EW_SCHUR_H
#define EW_SCHUR_H

#include "krylov/contour.h"

typedef struct {
    int size;
    double *t, *q;        /* size by size, by columns */
    ew_polynomial values; /* in the order of T's diagonal */
    int start;            /* the resolvent is applied to this unit vector */
    double *work;
    double complex *probe;
    void *chosen; /* LAPACK's logicals */
} ew_schur;

/* For matrices of up to `room` rows. Close it after a failure too. */
expwalk_code ew_schur_open(ew_schur *schur, int room, expwalk_error *error);
void ew_schur_close(ew_schur *schur);

/* Factors the leading `size` rows and columns of h, whose columns are `height` apart. */
bool ew_schur_factor(ew_schur *schur, const double *h, int height, int size);

/* An ew_contour's `solve`, in the coordinates of the Schur vectors. */
double ew_schur_solve(const void *context, double complex z, double complex *x);

/* y = Qx */
void ew_schur_expand(const ew_schur *schur, const double *x, double *y);

/* Moves the `wanted` rightmost values to the front, with one more if it completes a conjugate
 * pair. Returns their number, which is 0 if they cannot be told from the others. */
int ew_schur_select(ew_schur *schur, int wanted);

#endif
