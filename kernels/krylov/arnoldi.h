/* The Arnoldi process (Arnoldi 1951), by classical Gram-Schmidt.
 * V is an orthonormal basis, with MV = VH + (the next vector) (H's last row). */
#ifndef EW_ARNOLDI_H
#define EW_ARNOLDI_H

#include "krylov/survey.h"

enum {
    EW_ARNOLDI_SHORT = 14 /* a basis with no more room is orthogonalised in one pass */
};

typedef struct {
    const ew_space *space;
    int room;        /* the most vectors, with the next one; also the height of h's columns */
    int kept, size;  /* Ritz vectors from the last cycle, and all vectors but the next one */
    bool symmetric;  /* orthogonalise against the kept vectors and the last two only */
    double *vectors; /* room */
    double *h;       /* room by room, by columns */
    double *targets; /* w^T v_j / w_norm */
    double *sums;    /* scratch: room + 1 */
} ew_arnoldi;

/* Starts afresh from vector 0, which has norm 1. */
void ew_arnoldi_start(ew_arnoldi *a, double target);

/* Adds a vector, and returns the entry of H below the diagonal: 0 if the space is invariant. */
double ew_arnoldi_step(ew_arnoldi *a);

#endif
