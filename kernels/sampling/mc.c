/* Classical Monte Carlo: the mean of P_L on one level.
 *
 * The sampler holds P_L and, as a pilot, the difference at L + 1, from which the bias of P_L is
 * extrapolated. While that is too large, both move up a level. */
#include "sampling/estimate.h"
#include "sampling/kernels.h"

typedef struct {
    bool too_large;
    double samples_needed; /* by the pilot, to know the bias to a third of what is allowed */
} bias_test;

static expwalk_code move_to(ew_sampler *sampler, int32_t l)
{
    while (sampler->level_count > 0)
        ew_sampler_remove_first(sampler);
    expwalk_code code = ew_sampler_add(sampler, l, EW_FINE, EW_PILOT);
    return code ? code : ew_sampler_add(sampler, l + 1, EW_PAIR, EW_PILOT / 2);
}

/* The bias is this many times the next level's m_l. */
static double extrapolation(const ew_sampler *sampler)
{
    double fall = ew_bias_ratio(sampler, sampler->levels[0].l);
    return fall / (fall - 1);
}

static bias_test test_bias(const ew_sampler *sampler)
{
    const ew_level *pilot = &sampler->levels[1];
    bias_test test = {.samples_needed = sampler->levels[0].needed / EW_DIFFERENCE_PART};
    bool doubtful = false;
    for (int32_t k = 0; k < sampler->times; k++) {
        double allowed = sqrt(EW_BIAS_SHARE) * ew_estimate_tolerance(sampler, k);
        double spread = extrapolation(sampler) * sqrt(ew_level_variance(sampler, pilot, k));
        if (spread > 0)
            test.samples_needed = fmax(test.samples_needed, pow(3 * spread / allowed, 2));
        doubtful |= sampler->at[k].bias > allowed;
        test.too_large |=
            sampler->at[k].bias > 2 * allowed + 3 * spread / sqrt((double)pilot->samples);
    }
    test.too_large |= doubtful && (double)pilot->samples >= test.samples_needed;
    return test;
}

static expwalk_code converge(ew_sampler *sampler)
{
    int32_t natural = ew_model_natural_level(&sampler->model);
    int32_t l = sampler->first_level > natural ? sampler->first_level : natural;
    if (sampler->job->options.l0 >= 0 && l > sampler->first_level)
        ew_job_conclude(sampler->job, EXPWALK_CONVERGED,
                        "l0 was raised to %d, the coarsest level whose bias mc can judge", l);
    ew_estimate estimate = {0, 1 - EW_BIAS_SHARE, .most_work = INFINITY};
    if (sampler->course == EW_WALKING && l >= EXPWALK_MAX_LEVEL)
        sampler->course = EW_ENDLESS;
    if (sampler->course != EW_WALKING)
        return ew_estimate_report(sampler, &estimate);
    ew_level *base = &sampler->levels[0], *pilot = &sampler->levels[1];
    estimate.count = 1;
    expwalk_code code = move_to(sampler, l);
    while (!code) {
        ew_sampler_round(sampler);
        for (int32_t k = 0; k < sampler->times; k++)
            sampler->at[k].bias = extrapolation(sampler) * fabs(ew_level_mean(sampler, pilot, k));
        code = ew_estimate_update(sampler, &estimate);
        if (code || estimate.verdict == EW_CONCLUDED)
            break;
        bias_test test = test_bias(sampler);
        if (test.too_large && ++l == EXPWALK_MAX_LEVEL) {
            ew_conclude_too_fine(sampler);
            break;
        }
        if (test.too_large) {
            code = move_to(sampler, l);
            continue;
        }
        bool settled = (double)pilot->samples >= test.samples_needed;
        if (settled && estimate.verdict == EW_ENOUGH)
            break;
        /* Samples of P_L are lost if the level moves, so they wait for the pilot. */
        ew_level_require(pilot, settled ? 0 : 1.1 * test.samples_needed);
        if (!settled && base->wanted > pilot->wanted)
            base->wanted = pilot->wanted;
    }
    return code;
}

expwalk_code ew_mc(ew_job *job)
{
    ew_sampler sampler;
    expwalk_code code = ew_sampler_open(&sampler, job, (ew_sampling){.most_work = INFINITY});
    code = ew_sampler_close(&sampler, code ? code : converge(&sampler));
    if (job->result->level_count > 1) /* the pilot is no part of the answer */
        job->result->level_count = 1;
    return code;
}
