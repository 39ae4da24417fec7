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

static bool is_too_large(const ew_sampler *sampler, int count)
{
    const ew_level *check = ew_sampler_check(sampler);
    double samples = (double)check->samples;
    for (int32_t k = 0; k < sampler->times; k++) {
        ew_figures f = ew_figures_at(sampler, count, k);
        double variance = ew_level_variance(sampler, check, k);
        double limit = ew_bias_limit(variance, samples, f.tolerance);
        if (!f.below_rounding && !(sampler->at[k].bias <= limit && isfinite(variance / samples)))
            return true;
    }
    return false;
}

expwalk_code ew_bias_round(ew_sampler *sampler, ew_estimate *estimate)
{
    const ew_level *check = ew_sampler_check(sampler);
    *estimate = (ew_estimate){.count = sampler->level_count - (check != NULL),
                              .variance_share = 1 - EW_BIAS_SHARE};
    expwalk_code code = ew_sampler_round(sampler);
    if (code)
        return code;
    ew_bias_record(sampler);
    code = ew_estimate_report(sampler, estimate);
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
