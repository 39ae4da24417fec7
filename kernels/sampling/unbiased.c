/* The Feynman-Kac formula for a Markov chain, sampled jump by jump (Gillespie 1977).
 * The path integral is exact: no steps, so no levels and no bias. */
#include "sampling/estimate.h"
#include "sampling/kernels.h"

static const double pilot_work = 1e6;

static expwalk_code converge(ew_sampler *sampler)
{
    ew_estimate estimate = {.count = 1, .variance_share = 1, .verdict = EW_MORE};
    expwalk_code code = ew_sampler_add(sampler, -1, EW_EXACT, EW_PILOT);
    while (!code && estimate.verdict == EW_MORE) {
        ew_sampler_round(sampler);
        code = ew_estimate_update(sampler, &estimate);
    }
    return code;
}

static expwalk_code solve(ew_job *job)
{
    if (job->options.walker == EXPWALK_STEPPED)
        ew_job_remark(job, "unbiased has no steps, so the event walker ran");
    ew_sampler sampler;
    expwalk_code code = ew_sampler_open(&sampler, job, true);
    return ew_sampler_close(&sampler, code ? code : converge(&sampler));
}

/* Only a pilot can tell the cost. One that comes to nothing should cost well under the run that
 * follows it, so it is counted four times. */
static ew_forecast forecast(const ew_job *job)
{
    return (ew_forecast){4 * (ew_model_setup_work(job, true) + pilot_work), 0};
}

const ew_kernel ew_unbiased = {{"unbiased", "the exact path integral, with variance reduction",
                                .sampled = true, .ranks = true, EW_ALL_TARGETS, "seed isa"},
                               solve,
                               forecast};
