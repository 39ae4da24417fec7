/* Scaling and squaring (Moler and Van Loan 2003, method 3).
 *
 * exp(span M) as a dense matrix in extended precision, for a small system that is too stiff to
 * step through. */
#ifndef EW_SQUARING_H
#define EW_SQUARING_H

#include "krylov/extended.h"

enum {
    EW_SQUARING_MAX_ROWS = 1000
};

/* Its cost in visits to an entry; infinite if it is out of reach. */
double ew_squaring_visits(const ew_extended *system, long double span);

/* The relative error of its entries, where nothing cancels. */
long double ew_squaring_drift(const ew_extended *system, long double span);

/* Fills `matrix` by columns; `scratch` is as large. False if time ran out. */
bool ew_squaring_build(ew_extended *system, long double span, bool disturbed, long double *matrix,
                       long double *scratch);

/* y = matrix x */
void ew_squaring_apply(int64_t size, const long double *matrix, const long double *x,
                       long double *y);

#endif
