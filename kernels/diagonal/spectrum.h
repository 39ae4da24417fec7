/* What is known of the spectrum of tA on one component of a stored symmetric matrix. */
#ifndef EW_DIAGONAL_SPECTRUM_H
#define EW_DIAGONAL_SPECTRUM_H

#include "core/job.h"

typedef struct {
    double ceiling; /* no eigenvalue is above it */
    double norm;    /* a bound on the 2-norm of |tA| */
    bool cancels;   /* no choice of signs for the unknowns makes tA >= 0 off the diagonal */
} ew_spectrum_bounds;

/* `scratch` holds 2n doubles. */
ew_spectrum_bounds ew_bound_spectrum(const ew_job *job, const expwalk_operator *op,
                                     const int32_t *rows, int32_t count, void *scratch);

#endif
