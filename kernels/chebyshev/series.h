/* The scalars of the series x(s t) = the sum of c_k(s) p_k, and the bounds on its error. */
#ifndef EW_SERIES_H
#define EW_SERIES_H

#include "chebyshev/plan.h"

/* 2-norms, or bounds on them; the weights' is 1 for an entry or the whole vector. */
typedef struct {
    double u, weights, source[EXPWALK_MAX_SOURCE_TERMS];
    int32_t longest_dot; /* terms that are added up without compensation */
} ew_series_sizes;

/* At one time. The degree `last` is odd, and no term past it is worth taking. */
typedef struct {
    double *c;
    double rounding; /* a bound, whatever the degree */
    int32_t last;
} ew_series_time;

typedef struct {
    int32_t length; /* of each table */
    ew_series_time *times;
    double *forcing; /* p_k gains forcing[k * source_terms + j] times f_j */
    double *most;    /* bounds |p_k| times the norm of the weights; rises with k */
} ew_series;

double ew_series_bytes(const ew_job *job, ew_segment segment);

/* Free it after a failure too. */
expwalk_code ew_series_make(ew_series *series, const ew_job *job, ew_segment segment,
                            const ew_series_sizes *sizes);
void ew_series_free(ew_series *series);

/* A bound on the terms past this degree. */
double ew_series_tail(const ew_series *series, int32_t time, int32_t degree);

/* The least odd degree whose tail is within `allowed`. */
int32_t ew_series_degree(const ew_series *series, int32_t time, double allowed);

#endif
