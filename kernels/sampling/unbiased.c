/* The Feynman-Kac formula for a Markov chain, sampled jump by jump (Gillespie 1977).
 * The path integral is exact: no steps, so no levels and no bias. */
#include "sampling/estimate.h"
#include "sampling/kernels.h"

static expwalk_code converge(ew_sampler *sampler, ew_estimate *estimate)
{
    expwalk_code code = ew_sampler_add(sampler, -1, EW_EXACT, EW_PILOT);
    while (!code && estimate->verdict == EW_MORE) {
        ew_sampler_round(sampler);
        code = ew_estimate_update(sampler, estimate);
    }
    return code;
}

expwalk_code ew_unbiased_within(ew_job *job, double most_work, double *forecast)
{
    ew_sampler sampler;
    ew_estimate estimate = {.count = 1, .variance_share = 1, .most_work = most_work};
    expwalk_code code = ew_sampler_open(&sampler, job, (ew_sampling){true, most_work});
    code = ew_sampler_close(&sampler, code ? code : converge(&sampler, &estimate));
    *forecast = estimate.verdict == EW_TOO_DEAR ? estimate.forecast : INFINITY;
    return code;
}

expwalk_code ew_unbiased(ew_job *job)
{
    double forecast;
    if (job->options.walker == EXPWALK_STEPPED)
        ew_job_remark(job, "unbiased has no steps, so the event walker ran");
    return ew_unbiased_within(job, INFINITY, &forecast);
}
