/* The answer so far, and the ways in which sampling ends without converging. */
#include <float.h>

#include "sampling/estimate.h"

static const char *const use_krylov = "use --kernel krylov";

static bool scores_overflowed(const ew_sampler *sampler, int count)
{
    double most = sampler->model.forward ? EW_TALLY_LARGEST * EW_TALLY_LARGEST : DBL_MAX;
    for (int i = 0; i < count; i++)
        for (int32_t k = 0; k < sampler->times; k++)
            if (!(sampler->levels[i].summaries[k].score.m2 < most))
                return true;
    return false;
}

static void forget_answer(const ew_sampler *sampler)
{
    expwalk_result *result = sampler->job->result;
    for (int32_t k = 0; k < sampler->times; k++) {
        result->values[k] = ew_sum_levels(sampler, 0, k);
        result->errors[k] = INFINITY;
    }
}

/* Where no signs can cancel, an infinite score means an infinite answer. */
static expwalk_code conclude_overflow(ew_sampler *sampler)
{
    const ew_model *model = &sampler->model;
    const ew_moments *last = &sampler->levels[0].summaries[sampler->times - 1].fine;
    bool one_sign = model->ends.least >= 0 || model->ends.most <= 0;
    if (!isfinite(last->mean) && one_sign && !model->chain.flips && !model->starts.signs)
        return ew_job_overflow(sampler->job);
    forget_answer(sampler);
    ew_job_conclude(sampler->job, EXPWALK_UNRELIABLE,
                    "the paths' weights span more than double precision holds; %s", use_krylov);
    return EXPWALK_OK;
}

static void conclude_early(ew_sampler *sampler)
{
    ew_job *job = sampler->job;
    if (sampler->state == EW_ENDLESS || sampler->spoilt)
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the paths are too long to sample: rates reach %.3g / t and potentials "
                        "%.3g / t, and a step must resolve them; %s",
                        sampler->model.chain.op->max_rate * sampler->model.duration,
                        ldexp(0.5, ew_model_natural_level(&sampler->model)), use_krylov);
    else
        ew_job_conclude(job, EXPWALK_BUDGET, "stopped before the end, with the best value so far");
}

expwalk_code ew_estimate_report(ew_sampler *sampler, ew_estimate *estimate)
{
    estimate->verdict = EW_CONCLUDED;
    if (estimate->count == 0 || sampler->levels[0].samples == 0) {
        forget_answer(sampler);
        conclude_early(sampler);
        return EXPWALK_OK;
    }
    if (scores_overflowed(sampler, estimate->count))
        return conclude_overflow(sampler);
    for (int32_t k = 0; k < sampler->times; k++)
        sampler->job->result->values[k] =
            sampler->model.first_term.value +
            sampler->at[k].unit * ew_sum_levels(sampler, estimate->count, k);
    ew_write_errors(sampler, estimate->count, sampler->state != EW_WALKING);
    if (sampler->state != EW_WALKING)
        conclude_early(sampler);
    else
        estimate->verdict = EW_MORE;
    return EXPWALK_OK;
}

bool ew_conclude_hopeless(ew_sampler *sampler, int count, int32_t k, double needed,
                          double certifying)
{
    ew_job *job = sampler->job;
    ew_figures f = ew_figures_at(sampler, count, k);
    double unit = sampler->at[k].unit, seen = f.variances[0] - f.hidden;
    seen = isfinite(seen) ? seen : ew_level_variance(sampler, sampler->levels, k);
    double noise = 6 * sqrt(seen / (double)sampler->levels[0].samples) + f.tolerance;
    if (sampler->audit_failed && certifying > 2 * needed)
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rare events cannot be ruled out: a score may reach %.2g, and the exact "
                        "variance could not be computed; %s",
                        f.reach * unit, use_krylov);
    else if (sampler->audited && ew_unseen_variance(sampler, k, f.sampled_value, -noise) > 4 * seen)
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rare paths carry the variance: a score's standard deviation is %.2g, of "
                        "which the samples show %.2g; %s",
                        sqrt(f.variances[0]) * unit, sqrt(seen) * unit, use_krylov);
    else if (f.variances[0] > 1e3 * f.value * f.value &&
             !(sampler->model.forward && job->options.eps > 0))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the scores' standard deviation, %.2g, dwarfs the value, so the tolerance "
                        "needs about %.1g samples; %s, or a looser --eps",
                        sqrt(f.variances[0]) * unit, needed, use_krylov);
    else
        return false;
    return true;
}

void ew_conclude_too_brief(ew_sampler *sampler)
{
    ew_job_conclude(
        sampler->job, EXPWALK_UNRELIABLE,
        "a stay may be as brief as %.2g t, and steps as long as level %d's would need "
        "too many samples to meet one; use a finer --l0, or --kernel unbiased or krylov",
        1 / (sampler->model.chain.op->max_rate * sampler->model.duration), sampler->levels[0].l);
}

void ew_conclude_too_fine(ew_sampler *sampler)
{
    ew_job_conclude(sampler->job, EXPWALK_UNRELIABLE,
                    "the splitting error is still too large at the finest level, %d; use --kernel "
                    "unbiased or krylov",
                    EXPWALK_MAX_LEVEL);
}
