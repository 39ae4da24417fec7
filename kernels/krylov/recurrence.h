/* The Lanczos recurrence. Vector j is kept unnormalised, with norm lengths[j]. The first `stored`
 * vectors stay; later ones take turns in two places, and can be computed again. */
#ifndef EW_RECURRENCE_H
#define EW_RECURRENCE_H

#include "krylov/survey.h"

typedef struct {
    ew_space *space;
    double *vectors; /* stored + 2 */
    int stored;
    bool from_ones; /* vector 0 is all ones, and takes no memory */
    /* The tridiagonal matrix has this diagonal, and lengths[j] beside it in row j. */
    double *diagonal, *lengths;
    double *targets; /* w^T v_j / w_norm, for the normalised vectors */
    /* After all ones on a 0/1 matrix, vector 1 is slope * degree + offset, and is not stored. */
    bool by_degrees;
    double slope, offset;
} ew_recurrence;

/* Computes vector 0. The scale has the sign of a constant u. */
ew_direction ew_recurrence_start(ew_recurrence *r);

/* Computes vector j + 1 from vectors j and j - 1. */
void ew_recurrence_step(ew_recurrence *r, int j);

/* Computes vector j + 1 again, to the same bits but in one pass, since the coefficients are known.
 * Adds weights[k] times it to the job's whole vector at each time k. */
void ew_recurrence_replay(const ew_recurrence *r, int j, const double *weights);

/* NULL if it is not stored. */
double *ew_recurrence_vector(const ew_recurrence *r, int j);

#endif
