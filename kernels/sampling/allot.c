#include "sampling/allot.h"

#include <math.h>

static const double most_samples = 0x1p52;

uint64_t ew_pilot(int i)
{
    return i < 3 ? EW_PILOT >> i : EW_SMALLEST_PILOT;
}

double ew_floored_variance(double variance, const double *variances, int i)
{
    return i >= 2 && variance < variances[i - 1] / 8 ? variances[i - 1] / 8 : variance;
}

void ew_optimal_samples(const double *variances, const double *costs, int count, double budget,
                        double *needed)
{
    double effort = 0;
    for (int i = 0; i < count; i++)
        effort += sqrt(variances[i] * costs[i]);
    for (int i = 0; i < count; i++) {
        double part = sqrt(variances[i] / costs[i]);
        needed[i] = part > 0 ? ew_ratio(part * effort, budget) : 0;
    }
}

double ew_least_above(int i, double samples)
{
    return samples / (i == 0 ? 32 : 4);
}

double ew_above_floor(double needed, double floor, double have)
{
    return ceil(fmax(needed, have >= floor ? 0 : 1.02 * floor));
}

/* A variance from few samples is rough, so a distant goal is approached in rounds. */
uint64_t ew_next_goal(double have, double needed)
{
    double goal = needed;
    if (goal > 4 * have)
        goal = fmin(goal / 3, 64 * have);
    else if (goal > have)
        goal = fmax(goal, 1.01 * have + 16);
    return (uint64_t)fmin(fmax(goal, have), most_samples);
}

double ew_check_samples(double variance, double tolerance)
{
    return ew_ratio(9 * variance, EW_BIAS_SHARE * tolerance * tolerance);
}

double ew_bias_limit(double variance, double samples, double tolerance)
{
    double allowed = sqrt(EW_BIAS_SHARE) * tolerance;
    return samples >= ew_check_samples(variance, tolerance)
               ? allowed
               : 2 * allowed + 3 * sqrt(variance / samples);
}
