/* Tries the methods in turn, from the fastest to the most accurate, and judges the answer. */
#include "krylov/krylov.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "krylov/plan.h"

#define MAX_KRYLOV_NORM 1e14 /* of tA; beyond it, rounding leaves a Krylov basis no digit */
#define MIN_KRYLOV_TIME 1e-150

enum {
    MAX_CYCLE = 4096 /* restart + deflate */
};

static bool needs_more(const ew_job *job)
{
    for (int32_t k = 0; k < job->result->times; k++)
        if (isinf(job->result->values[k]))
            return false;
    return ew_job_first_miss(job) >= 0 && !ew_job_stopped(job);
}

/* Whether the tolerance is finer than a double can hold, or asks for last digits that only a long
 * run in extended precision could give: a minute for the tenth, or hours for the seventh. */
static bool is_below_rounding(const ew_job *job, int32_t k)
{
    double value = fabs(job->result->values[k]), error = job->result->errors[k];
    double visits = (ew_matrix_norm(job) + 30) * (double)(job->op->n + job->op->entries);
    return ew_job_tolerance(job, value) < DBL_EPSILON / 2 * (value - error) ||
           (error < 1e-9 * value && visits > 2e9) || (error < 1e-6 * value && visits > 1e12);
}

static expwalk_code check_job(const ew_job *job, ew_plan plan)
{
    if (job->question.source_at)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "krylov needs a polynomial source; for source_at use a sampling kernel");
    if (plan.cycle.steps + plan.cycle.kept > MAX_CYCLE)
        return ew_fail(job->error, EXPWALK_EINPUT, "restart and deflate add up to more than %d",
                       MAX_CYCLE);
    return ew_job_fits(job, plan.forecast.bytes);
}

static expwalk_code try_krylov(ew_job *job, ew_plan plan)
{
    if (fabs(job->question.time) < MIN_KRYLOV_TIME || ew_matrix_norm(job) > MAX_KRYLOV_NORM)
        return EXPWALK_OK;
    if (!plan.restarted) {
        expwalk_code code = ew_lanczos(job, plan.steps);
        if (code || !needs_more(job) || job->result->products < EW_LANCZOS_MAX_STEPS)
            return code;
        plan = ew_plan_for(job, true);
        if (ew_job_fits(job, plan.forecast.bytes))
            return EXPWALK_EMEMORY;
    }
    return ew_restarted(job, plan.cycle, plan.steps);
}

/* A method that failed may have left anything in the vectors. */
static void clear_unknown_vectors(ew_job *job)
{
    expwalk_result *result = job->result;
    size_t n = (size_t)job->op->n;
    for (int32_t k = 0; result->vector && k < result->times; k++)
        if (result->values[k] == 0)
            memset(result->vector + k * n, 0, n * sizeof *result->vector);
}

static void conclude(ew_job *job, bool fallback_fits)
{
    int32_t k = ew_job_first_miss(job);
    if (k < 0) {
        ew_job_converge(job);
        return;
    }
    double value = job->result->values[k], error = job->result->errors[k];
    if (ew_job_stopped(job))
        ew_job_conclude(job, EXPWALK_BUDGET, "stopped before the tolerance was met");
    else if (is_below_rounding(job, k))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the tolerance is below what rounding allows here; ask for an rtol of "
                        "%.0e or more",
                        2 * error / fabs(value));
    else if (!fallback_fits)
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rounding in the Krylov basis may exceed the tolerance, and the method "
                        "that avoids it does not fit in memory; loosen the tolerance or allow "
                        "%.3g GB",
                        ew_taylor_bytes(job) / 1e9);
    else if (isfinite(error))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rounding may reach %.1e, as the answer is tiny beside the terms that "
                        "make it up or the matrix is very stiff (|tA| is up to %.1e); give an "
                        "absolute tolerance, eps, above that, or shorten the time",
                        error, ew_matrix_norm(job));
    else
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "|tA| is up to %.1e: the steps would be too many, or their rounding would "
                        "swamp the answer; shorten the time, rescale the rows or use an "
                        "implicit solver",
                        ew_matrix_norm(job));
}

static expwalk_code solve(ew_job *job)
{
    ew_plan plan = ew_plan_for(job, false);
    expwalk_code code = check_job(job, plan);
    for (int32_t k = 0; k < job->question.times; k++) {
        job->result->values[k] = 0;
        job->result->errors[k] = INFINITY;
    }
    job->result->method[0] = '\0';
    ew_job_ready(job);
    if (!code)
        code = try_krylov(job, plan);
    if (code)
        return code;
    size_t limit = job->options.max_bytes;
    bool fallback_fits = !limit || ew_taylor_bytes(job) <= (double)limit;
    if (fallback_fits && needs_more(job) && !is_below_rounding(job, ew_job_first_miss(job)))
        code = ew_taylor_steps(job);
    clear_unknown_vectors(job);
    conclude(job, fallback_fits);
    return code;
}

static ew_forecast forecast(const ew_job *job)
{
    return ew_plan_for(job, false).forecast;
}

const ew_kernel ew_krylov = {
    {"krylov", "Lanczos and restarted Arnoldi", .targets = EW_ALL_TARGETS, "restart deflate"},
    solve,
    forecast};
