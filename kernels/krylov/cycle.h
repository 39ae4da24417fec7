/* One cycle of restarted Arnoldi, and what it hands to the next.
 *
 * After any number of steps and restarts, the next basis vector is q(M) times the first, where the
 * roots of q are all the Ritz values so far. The error e of the cycles so far solves
 * e' = Me + r(s) v, with v that next vector, and r has the Laplace transform 1 / q. So a cycle
 * that starts from v, with basis V and Hessenberg matrix H, corrects the answer at time s by
 *
 *     V (1 / 2 pi i) integral of exp(sz) (z - H)^-1 e_1 / q(z) dz,
 *
 * and q is all that it needs to know of the earlier ones. */
#ifndef EW_CYCLE_H
#define EW_CYCLE_H

#include "krylov/arnoldi.h"
#include "krylov/contour.h"

enum {
    EW_MAX_ROOTS = 1 << 13 /* products between fresh starts, beyond the first cycle */
};

typedef struct {
    ew_arnoldi arnoldi;
    int index;              /* of this cycle since the start */
    long double log_gain;   /* of the product of H's subdiagonal in this cycle */
    ew_polynomial history;  /* q before this cycle */
    ew_polynomial residual; /* q with it */
    ew_polynomial ritz;     /* the eigenvalues of H, in the order of T's diagonal */
    double *t, *q;          /* the real Schur form H = QTQ^T, by columns */
    double *coordinates;    /* of the last correction, in the basis */
    ew_exclusion exclusion;
    double rate; /* of growth, that the error bound assumes */
    ew_contour contour;
    double *work;
    void *chosen; /* LAPACK's logicals */
} ew_cycle;

/* With `room` vectors, the next one among them. Close it after a failure too. */
expwalk_code ew_cycle_open(ew_cycle *c, const ew_space *space, int room, double *vectors);
void ew_cycle_close(ew_cycle *c);

/* Starts afresh from vector 0, which has norm 1 and this share of the target. */
void ew_cycle_start(ew_cycle *c, double target);

/* Takes an Arnoldi step. False if no other can follow, as the space is invariant. */
bool ew_cycle_step(ew_cycle *c);

/* Brings the Schur form, `residual` and `rate` up to the last step. False if LAPACK fails. */
bool ew_cycle_find_ritz_values(ew_cycle *c);

/* The correction at time s, which is its scale times V times `coordinates`. */
ew_integral ew_cycle_correction(ew_cycle *c, double s);

/* Begins the next cycle with the `wanted` rightmost Schur vectors, and the next vector. */
void ew_cycle_restart(ew_cycle *c, int wanted);

#endif
