/* Adds the terms c_k p_k to the result, as the recurrence makes them. */
#ifndef EW_EXPANSION_H
#define EW_EXPANSION_H

#include "chebyshev/series.h"
#include "chebyshev/wavefront.h"

typedef struct {
    ew_job *job;
    ew_segment segment;
    ew_wavefront wavefront;
    ew_series series;
    int32_t degree; /* of the last term taken: odd, or -1 before the first */

    /* For a scalar target, moment k is w^T p_k. */
    bool doubles;      /* see ew_chebyshev_doubles */
    double *ones;      /* a line of them */
    double moments[2]; /* 0 and 1, as they were summed */
} ew_expansion;

/* Allocates the vectors, sets p_0 = u, and measures the question. Free it after a failure too. */
expwalk_code ew_expansion_open(ew_expansion *e, ew_job *job, ew_series_sizes *sizes);
void ew_expansion_free(ew_expansion *e);

/* The products that lead to this degree. */
int32_t ew_expansion_products(const ew_expansion *e, int32_t degree);

/* One batch of steps towards an odd degree, once the series and wavefront.step are set. */
void ew_expansion_advance(ew_expansion *e, int32_t degree);

/* Whether the last vector is within its bound, as it is unless the spectrum leaves the segment. For
 * a whole vector. */
bool ew_expansion_is_bounded(ew_expansion *e);

/* Brings result->values and errors up to the terms taken. */
void ew_expansion_settle(ew_expansion *e);

#endif
