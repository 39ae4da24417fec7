/* Real numbers of any size, with their errors. */
#ifndef EW_WIDE_H
#define EW_WIDE_H

#include "core/job.h"

/* (value +- error) exp(scale). The error is infinite if nothing is known. */
typedef struct {
    long double value, error, scale;
} ew_wide;

ew_wide ew_wide_plus(ew_wide a, ew_wide b);
ew_wide ew_wide_times(ew_wide a, ew_wide b);

/* The same number with a scale of 0, where it may overflow or underflow. */
ew_wide ew_wide_flat(ew_wide a);

/* Whether the error is at most max(eps, rtol |a|). */
bool ew_wide_is_within(ew_wide a, double eps, double rtol);

static inline bool ew_wide_is_negative(ew_wide a)
{
    return a.value + a.error < 0;
}

/* log |a|, and in *error a bound on its error, with that of rounding it. */
double ew_wide_log(ew_wide a, double *error);

/* The tolerance of a logarithm, and the relative error that keeps within it. */
double ew_log_tolerance(const expwalk_options *options);
double ew_log_rtol(const expwalk_options *options);

#endif
