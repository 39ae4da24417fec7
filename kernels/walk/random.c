#include "walk/random.h"

#include <Random123/philox.h>

static philox4x64_ctr_t state_of(uint64_t seed, uint64_t stream, uint64_t block, uint64_t lane)
{
    philox4x64_ctr_t counter = {{stream, block, lane, 0}};
    philox4x64_key_t key = {{seed, 0}};
    return philox4x64(counter, key);
}

void ew_random_seed_single(ew_random *random, uint64_t seed, uint64_t stream, uint64_t block)
{
    philox4x64_ctr_t state = state_of(seed, stream, block, EW_LANES);
    for (int i = 0; i < 4; i++)
        random->single[i] = state.v[i];
}

void ew_random_seed(ew_random *random, uint64_t seed, uint64_t stream, uint64_t block)
{
    ew_random_seed_single(random, seed, stream, block);
    for (uint64_t lane = 0; lane < EW_LANES; lane++) {
        philox4x64_ctr_t state = state_of(seed, stream, block, lane);
        for (int i = 0; i < 4; i++)
            random->lanes[i][lane] = state.v[i];
    }
}

static int64_t poisson_by_inversion(ew_random *random, double mean)
{
    double left = ew_random_uniform(random), mass = exp(-mean);
    int64_t k = 0;
    while (left > mass && mass > 0) {
        left -= mass;
        mass *= mean / (double)++k;
    }
    return k;
}

/* log of the Poisson mass at k; for large k by Stirling's series, arranged not to cancel. */
static double poisson_log_mass(double k, double mean)
{
    int sign;
    if (k < 100)
        return k * log(mean) - mean - lgamma_r(k + 1, &sign);
    return k - mean - k * log1p((k - mean) / mean) - 0.5 * log(2 * M_PI * k) -
           (1 - 1 / (30 * k * k)) / (12 * k);
}

/* From 10 up, Hoermann's transformed rejection with squeeze (PTRS, 1993). */
int64_t ew_random_poisson(ew_random *random, double mean)
{
    if (mean < 10)
        return poisson_by_inversion(random, mean);
    double b = 0.931 + 2.53 * sqrt(mean), a = -0.059 + 0.02483 * b;
    for (;;) {
        double u = ew_random_uniform(random) - 0.5, v = ew_random_uniform(random);
        double margin = 0.5 - fabs(u), k = floor((2 * a / margin + b) * u + mean + 0.43);
        if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2))
            return (int64_t)k;
        if (k < 0 || (margin < 0.013 && v > margin))
            continue;
        double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
        if (log(v * hat) <= poisson_log_mass(k, mean))
            return (int64_t)k;
    }
}

static double normal(ew_random *random)
{
    double radius = sqrt(2 * ew_random_exponential(random));
    return radius * cos(2 * M_PI * ew_random_uniform(random));
}

/* Marsaglia and Tsang's method (2000), for a shape of at least 1. */
static double gamma_variate(ew_random *random, double shape)
{
    double d = shape - 1.0 / 3, c = 1 / sqrt(9 * d);
    for (;;) {
        double x = normal(random), root = 1 + c * x, v = root * root * root;
        if (root > 0 && -ew_random_exponential(random) < x * x / 2 + d * (1 - v + log(v)))
            return d * v;
    }
}

double ew_random_order(ew_random *random, int64_t k, int64_t count)
{
    if (k == 1)
        return -expm1(-ew_random_exponential(random) / (double)count);
    double before = gamma_variate(random, (double)k);
    return before / (before + gamma_variate(random, (double)(count - k + 1)));
}
