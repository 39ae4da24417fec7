/* Multilevel Monte Carlo: E[P_L] = E[P_l0] + the sum of m_l = E[P_l - P_{l-1}]. */
#include "sampling/estimate.h"
#include "sampling/kernels.h"

enum {
    FIRST_LEVELS = 5,
    SMALLEST_PILOT = 128
};

static expwalk_code add_level(ew_sampler *sampler)
{
    int above = sampler->level_count;
    uint64_t pilot = above < 3 ? EW_PILOT >> above : SMALLEST_PILOT;
    return ew_sampler_add(sampler, sampler->first_level + above, above ? EW_PAIR : EW_FINE, pilot);
}

static int32_t finest_level(const ew_sampler *sampler)
{
    return sampler->first_level + sampler->level_count - 1;
}

/* The sum of m_l beyond the finest level. As in Giles's code, each m_l is floored at half of what
 * the level before predicts, and the last three levels each predict the finest. */
static double remaining_bias(const ew_sampler *sampler, int32_t k)
{
    int count = sampler->level_count;
    double floored = 0, finest = 0, fall = ew_bias_ratio(sampler, finest_level(sampler));
    for (int i = 1; i < count; i++) {
        floored = fmax(fabs(ew_level_mean(sampler, &sampler->levels[i], k)), floored / 8);
        if (i >= count - 3)
            finest = fmax(finest / fall, floored);
    }
    return count > 1 ? finest / (fall - 1) : INFINITY;
}

/* Levels coarser than the natural one do not yet follow the law that the test extrapolates. */
static bool bias_is_small(const ew_sampler *sampler)
{
    for (int32_t k = 0; k < sampler->times; k++)
        if (sampler->at[k].bias > sqrt(EW_BIAS_SHARE) * ew_estimate_tolerance(sampler, k))
            return false;
    return finest_level(sampler) > ew_model_natural_level(&sampler->model);
}

static expwalk_code converge(ew_sampler *sampler)
{
    expwalk_code code = EXPWALK_OK;
    while (!code && sampler->course == EW_WALKING && sampler->level_count < FIRST_LEVELS &&
           finest_level(sampler) < EXPWALK_MAX_LEVEL)
        code = add_level(sampler);
    while (!code) {
        ew_sampler_round(sampler);
        for (int32_t k = 0; k < sampler->times; k++)
            sampler->at[k].bias = remaining_bias(sampler, k);
        ew_estimate estimate = {sampler->level_count, 1 - EW_BIAS_SHARE, .most_work = INFINITY};
        code = ew_estimate_update(sampler, &estimate);
        if (code || estimate.verdict == EW_MORE)
            continue;
        if (estimate.verdict == EW_CONCLUDED || bias_is_small(sampler))
            break;
        if (finest_level(sampler) == EXPWALK_MAX_LEVEL) {
            ew_conclude_too_fine(sampler);
            break;
        }
        code = add_level(sampler);
    }
    return code;
}

expwalk_code ew_mlmc(ew_job *job)
{
    ew_sampler sampler;
    expwalk_code code = ew_sampler_open(&sampler, job, (ew_sampling){.most_work = INFINITY});
    return ew_sampler_close(&sampler, code ? code : converge(&sampler));
}

static expwalk_code sample_levels(ew_sampler *sampler, int32_t count, uint64_t samples)
{
    if (sampler->first_level + count - 1 > EXPWALK_MAX_LEVEL)
        return ew_fail(sampler->job->error, EXPWALK_EINPUT,
                       "%d levels from level %d go beyond the finest, %d", count,
                       sampler->first_level, EXPWALK_MAX_LEVEL);
    for (int i = 0; i < count; i++) {
        expwalk_code code = ew_sampler_add(sampler, sampler->first_level + i, i ? EW_PAIR : EW_FINE,
                                           samples < EW_PILOT ? samples : EW_PILOT);
        if (code)
            return code;
    }
    /* A pilot first, so that an early stop finds something on every level. */
    ew_sampler_round(sampler);
    for (int i = 0; i < count; i++)
        sampler->levels[i].needed = (double)(sampler->levels[i].wanted = samples);
    for (int i = 0; i < count; i++)
        while (sampler->course == EW_WALKING && sampler->levels[i].samples < samples)
            ew_sampler_round(sampler);
    for (int32_t k = 0; count > 1 && k < sampler->times; k++)
        sampler->at[k].bias = remaining_bias(sampler, k);
    return ew_estimate_report(sampler, &(ew_estimate){.count = count});
}

expwalk_code ew_fixed_levels(ew_job *job, int32_t count, uint64_t samples)
{
    if (count < 1 || count > EXPWALK_MAX_LEVEL + 1 || samples < 2 || samples > (uint64_t)1 << 52)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "levels needs 1 to %d levels and 2 to 2^52 samples", EXPWALK_MAX_LEVEL + 1);
    ew_sampler sampler;
    expwalk_code code = ew_sampler_open(&sampler, job, (ew_sampling){.most_work = INFINITY});
    return ew_sampler_close(&sampler, code ? code : sample_levels(&sampler, count, samples));
}
