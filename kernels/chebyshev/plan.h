/* What is known before any product: where the spectrum lies, and what the series will cost. */
#ifndef EW_CHEBYSHEV_PLAN_H
#define EW_CHEBYSHEV_PLAN_H

#include "core/kernel.h"

/* An imaginary spectrum fills at most this share of its segment. */
#define EW_SEGMENT_FILL 0.99

/* Sizes within this factor of 1 can be squared and multiplied safely. */
#define EW_CHEBYSHEV_RANGE 1e100

/* tA = centre + radius B, where B is normal with its spectrum in [-1, 1], or in [-i, i]. */
typedef struct {
    bool imaginary;
    double centre, radius;
    double top;  /* the largest real part on the segment */
    double norm; /* at least that of tA, and the radius */
} ew_segment;

/* Why the kernel cannot serve the question, or NULL. The rest is only for those that it can. */
const char *ew_chebyshev_refusal(const ew_job *job);

ew_segment ew_segment_of(const ew_job *job);

/* A degree past which no term of the series matters in double precision. */
double ew_chebyshev_length(const ew_job *job, ew_segment segment);

/* Whether the answer is a multiple of u^T exp(tA) u, so that a product gives two terms. */
bool ew_chebyshev_doubles(const ew_job *job, ew_segment segment);

/* Whether the products repay a copy of the rows to slices. */
bool ew_chebyshev_slices(const ew_job *job);

/* Of one product, and of what is done with it. */
double ew_chebyshev_step_work(const ew_job *job, bool sliced);

ew_forecast ew_chebyshev_forecast(const ew_job *job);

#endif
