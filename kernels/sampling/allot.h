/* How many samples each level gets, and in which rounds. These rules see only numbers, so that a
 * projection follows the same ones as a run. */
#ifndef EW_ALLOT_H
#define EW_ALLOT_H

#include <stdint.h>

#define EW_BIAS_SHARE 0.25 /* theta: the part of the squared tolerance that is left to the bias */

enum {
    EW_PILOT = 1024, /* the first samples of a level that has no level below */
    EW_SMALLEST_PILOT = 128,
    EW_FIRST_LEVELS = 5
};

/* x / y, where nothing is needed of nothing. */
static inline double ew_ratio(double x, double y)
{
    return x > 0 ? x / y : 0;
}

/* Levels are counted by i, from the coarsest. */
uint64_t ew_pilot(int i);

/* Giles's floor: at least half of what the variances before predict. */
double ew_floored_variance(double variance, const double *variances, int i);

/* M_l = sqrt(V_l / C_l) * sum of sqrt(V_k C_k) / budget, for an estimate with that variance. */
void ew_optimal_samples(const double *variances, const double *costs, int count, double budget,
                        double *needed);

/* What the next level gets at least, so that its variance is known too, if level i needs these. */
double ew_least_above(int i, double samples);

/* What a level that needs these is given: a little more than a floor that it has not reached, since
 * that moves with each estimate. */
double ew_above_floor(double needed, double floor, double have);

/* How far the next round goes towards the samples needed. */
uint64_t ew_next_goal(double have, double needed);

/* The samples that measure the bias to a third of what it may be. */
double ew_check_samples(double variance, double tolerance);

/* A bias beyond this is far too large by a few samples, or too large by as many as are needed. */
double ew_bias_limit(double variance, double samples, double tolerance);

#endif
