/* Multilevel Monte Carlo (Giles 2008; Acebron, Herrero and Monteiro, Algorithm 1):
 * E[P_L] = E[P_l0] + the sum of m_l = E[P_l - P_{l-1}]. L grows while its measured bias is too
 * large. */
#include "sampling/bias.h"
#include "sampling/kernels.h"

/* Appends levels, and moves the check to the last. */
static expwalk_code add_levels(ew_sampler *sampler, int count)
{
    if (ew_sampler_check(sampler))
        ew_sampler_drop(sampler);
    for (int above = sampler->level_count, end = above + count;
         above < end && sampler->first_level + above <= EXPWALK_MAX_LEVEL; above++) {
        expwalk_code code = ew_sampler_add(sampler, sampler->first_level + above,
                                           above ? EW_PAIR : EW_FINE, ew_pilot(above));
        if (code)
            return code;
    }
    return ew_bias_begin(sampler, EW_SMALLEST_PILOT);
}

static expwalk_code converge(ew_sampler *sampler)
{
    ew_estimate estimate = {.verdict = EW_MORE};
    expwalk_code code =
        sampler->state == EW_WALKING ? add_levels(sampler, EW_FIRST_LEVELS) : EXPWALK_OK;
    while (!code && estimate.verdict != EW_CONCLUDED) {
        code = ew_bias_round(sampler, &estimate);
        if (!code && estimate.verdict == EW_REFINE)
            code = add_levels(sampler, 1);
    }
    return code;
}

static expwalk_code solve(ew_job *job)
{
    ew_sampler sampler;
    expwalk_code code = ew_sampler_open(&sampler, job, false);
    return ew_sampler_close(&sampler, code ? code : converge(&sampler));
}

/* No forecast: `unbiased` is never dearer. */
const ew_kernel ew_mlmc = {{"mlmc", "multilevel Monte Carlo", .sampled = true, .ranks = true,
                            EW_X_TARGETS, "walker l0 seed isa"},
                           .solve = solve};

static expwalk_code sample_levels(ew_sampler *sampler, int32_t count, uint64_t samples)
{
    if (sampler->first_level + count - 1 > EXPWALK_MAX_LEVEL)
        return ew_fail(sampler->job->error, EXPWALK_EINPUT,
                       "%d levels from level %d go beyond the finest, %d", count,
                       sampler->first_level, EXPWALK_MAX_LEVEL);
    uint64_t pilot = samples < EW_PILOT ? samples : EW_PILOT;
    expwalk_code code = EXPWALK_OK;
    for (int i = 0; !code && i < count; i++)
        code = ew_sampler_add(sampler, sampler->first_level + i, i ? EW_PAIR : EW_FINE, pilot);
    code = code ? code : ew_bias_begin(sampler, pilot);
    /* A pilot first, so that an early stop finds something on every level. */
    code = code ? code : ew_sampler_round(sampler);
    if (code)
        return code;
    for (ew_level *level = sampler->levels; level <= sampler->levels + count; level++) {
        level->wanted = level->rule == EW_BIAS ? samples / 4 : samples;
        level->needed = (double)level->wanted;
    }
    for (const ew_level *level = sampler->levels; level <= sampler->levels + count; level++)
        while (!code && sampler->state == EW_WALKING && level->samples < level->wanted)
            code = ew_sampler_round(sampler);
    if (code)
        return code;
    ew_bias_record(sampler);
    ew_estimate estimate = {.count = count};
    code = ew_estimate_report(sampler, &estimate);
    if (!code && estimate.verdict != EW_CONCLUDED) /* no tolerance was promised */
        sampler->job->result->status = EXPWALK_CONVERGED;
    return code;
}

expwalk_code ew_fixed_levels(ew_job *job, int32_t count, uint64_t samples)
{
    if (count < 1 || count > EXPWALK_MAX_LEVEL + 1 || samples < 2 || samples > (uint64_t)1 << 52)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "levels needs 1 to %d levels and 2 to 2^52 samples", EXPWALK_MAX_LEVEL + 1);
    ew_sampler sampler;
    expwalk_code code = ew_sampler_open(&sampler, job, false);
    return ew_sampler_close(&sampler, code ? code : sample_levels(&sampler, count, samples));
}
