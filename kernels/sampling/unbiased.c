/* The Feynman-Kac formula for a Markov chain, sampled jump by jump (Gillespie 1977).
 * The path integral is exact: no steps, so no levels and no bias. */
#include "sampling/estimate.h"
#include "sampling/kernels.h"

/* Nominal nanoseconds: of a stay, of a move in a stencil's leaps, and of the least pilot. */
static const double stay_work = 3, move_work = 0.02, least_pilot_work = 1e6;

static expwalk_code converge(ew_sampler *sampler)
{
    ew_estimate estimate = {.count = 1, .variance_share = 1, .verdict = EW_MORE};
    expwalk_code code = ew_sampler_add(sampler, -1, EW_EXACT, EW_PILOT);
    while (!code && estimate.verdict == EW_MORE) {
        code = ew_sampler_round(sampler);
        code = code ? code : ew_estimate_update(sampler, &estimate);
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

/* Only a pilot can tell the cost, so this is the least that it could be. Ruling out rare events
 * takes 1 / tolerance paths that jump, and a whole vector has a variance of at least its square. A
 * pilot that comes to nothing should cost well under the run that follows it, so it counts four
 * times. */
static ew_forecast forecast(const ew_job *job)
{
    const expwalk_question *q = &job->question;
    double n = job->op->n, jumps = job->op->mean_rate * fabs(q->time);
    double path =
        stay_work + jumps * (job->op->kind == EW_STENCIL && !q->source ? move_work : stay_work);
    double size = q->target == EXPWALK_SUM ? n : q->target == EXPWALK_VECTOR ? sqrt(n) : 1;
    double inverse = 1 / fmax(job->options.rtol, job->options.eps / size);
    double paths = q->target == EXPWALK_VECTOR ? inverse * inverse : inverse * fmin(jumps, 1);
    double pilot = ew_model_setup_work(job, true) + fmax(least_pilot_work, EW_PILOT * path);
    return (ew_forecast){4 * pilot + paths * path, 0};
}

const ew_kernel ew_unbiased = {{"unbiased", "the exact path integral, with variance reduction",
                                .sampled = true, .ranks = true, EW_X_TARGETS, "seed isa"},
                               .solve = solve,
                               .forecast = forecast};
