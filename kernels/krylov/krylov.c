/* The Krylov kernel: Lanczos for a symmetric matrix, and restarted Arnoldi for any. */
#include "krylov/krylov.h"

#include <math.h>
#include <string.h>

#include "krylov/lanczos.h"
#include "krylov/restarted.h"

enum {
    MAX_CYCLE = 4096 /* restart + deflate */
};

/* Beyond this norm rounding leaves the basis no digit, and below this time its squares underflow.
 */
static bool is_in_range(const ew_job *job)
{
    return ew_matrix_norm(job) <= 1e14 && fabs(job->question.time) >= 1e-150;
}

static expwalk_code check_job(const ew_job *job, const ew_plan *plan)
{
    if (plan->restart + plan->deflate > MAX_CYCLE)
        return ew_fail(job->error, EXPWALK_EINPUT, "restart and deflate add up to more than %d",
                       MAX_CYCLE);
    return ew_job_fits(job, plan->forecast.bytes);
}

/* A callback is not checked in advance, which would cost a pass. */
static expwalk_code check_start(const ew_job *job)
{
    bool suspect = job->question.u.at && job->result->products == 0;
    for (int32_t i = 0; suspect && i < job->op->n; i++)
        if (!isfinite(ew_vector_at(&job->question.u, i)))
            return ew_fail(job->error, EXPWALK_EINPUT, "u[%d] is not finite", i);
    return EXPWALK_OK;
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

static void conclude(ew_job *job)
{
    int32_t k = ew_job_first_miss(job);
    double value = k < 0 ? 0 : job->result->values[k], error = k < 0 ? 0 : job->result->errors[k];
    if (k >= 0 && ew_job_stopped(job))
        ew_job_conclude(job, EXPWALK_BUDGET, "stopped before the tolerance was met");
    else if (ew_job_entry_is_met(job, value, error))
        ew_job_converge(job);
    else if (error < 1e-6 * fabs(value))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the tolerance is below what rounding allows here; ask for an rtol of "
                        "%.0e or more",
                        2 * error / fabs(value));
    else if (isfinite(error))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the error may reach %.1e, as the answer is tiny beside the terms that "
                        "make it up or the matrix is very stiff (|tA| is up to %.1e); give an "
                        "absolute tolerance, eps, above that, or allow taylor more memory or time",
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
    ew_plan plan = ew_plan_for(job, job->most_work);
    expwalk_code code = check_job(job, &plan);
    if (!code && is_in_range(job))
        code = plan.restart ? ew_restarted(job, &plan) : ew_lanczos(job, &plan);
    if (!code)
        code = check_start(job);
    if (code)
        return code;
    clear_unknown_vectors(job);
    conclude(job);
    return EXPWALK_OK;
}

static ew_forecast forecast(const ew_job *job)
{
    if (!is_in_range(job))
        return (ew_forecast){INFINITY, 0};
    return ew_plan_for(job, INFINITY).forecast;
}

const ew_kernel ew_krylov = {
    {"krylov", "Lanczos and restarted Arnoldi", .targets = EW_ALL_TARGETS, "restart deflate"},
    solve,
    forecast,
    .takes_blocks = true};
