#include "sampling/bias.h"

expwalk_code ew_bias_begin(ew_sampler *sampler, uint64_t pilot)
{
    return ew_sampler_add(sampler, sampler->levels[sampler->level_count - 1].l, EW_BIAS, pilot);
}

void ew_bias_record(ew_sampler *sampler)
{
    const ew_level *check = ew_sampler_check(sampler);
    for (int32_t k = 0; check && check->samples > 0 && k < sampler->times; k++)
        sampler->at[k].bias = fabs(ew_level_mean(sampler, check, k));
}

/* Far too large by a few samples, or too large by as many as the check needs. */
static bool is_too_large(const ew_sampler *sampler, int count)
{
    const ew_level *check = ew_sampler_check(sampler);
    double samples = (double)check->samples;
    for (int32_t k = 0; k < sampler->times; k++) {
        ew_figures f = ew_figures_at(sampler, count, k);
        double allowed = sqrt(EW_BIAS_SHARE) * f.tolerance;
        double noise = sqrt(ew_level_variance(sampler, check, k) / samples);
        double limit =
            samples >= ew_check_samples(sampler, k, &f) ? allowed : 2 * allowed + 3 * noise;
        if (!f.below_rounding && !(sampler->at[k].bias <= limit && isfinite(noise)))
            return true;
    }
    return false;
}

expwalk_code ew_bias_round(ew_sampler *sampler, ew_estimate *estimate)
{
    const ew_level *check = ew_sampler_check(sampler);
    *estimate = (ew_estimate){.count = sampler->level_count - (check != NULL),
                              .variance_share = 1 - EW_BIAS_SHARE};
    ew_sampler_round(sampler);
    ew_bias_record(sampler);
    expwalk_code code = ew_estimate_report(sampler, estimate);
    if (code || estimate->verdict == EW_CONCLUDED || !check)
        return code;
    if (!is_too_large(sampler, estimate->count)) {
        code = ew_estimate_update(sampler, estimate);
    } else if (check->l < EXPWALK_MAX_LEVEL) {
        estimate->verdict = EW_REFINE;
    } else {
        ew_conclude_too_fine(sampler);
        estimate->verdict = EW_CONCLUDED;
    }
    return code;
}
