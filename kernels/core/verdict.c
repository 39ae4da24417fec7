/* Whether a result meets the tolerance, in norm or entry by entry. */
#include <float.h>
#include <math.h>

#include "core/job.h"
#include "operator/view.h"

enum {
    MOST_RUNS = 4,
    AIM_MARGIN = 4 /* for a least entry that is itself uncertain */
};

static double entry_tolerance(const ew_job *job, double value)
{
    return fmax(job->options.eps, job->options.rtol * fabs(value));
}

bool ew_job_entry_is_met(const ew_job *job, double value, double error)
{
    return error <= entry_tolerance(job, value);
}

void ew_job_vouch(ew_job *job, int32_t k, bool all_met)
{
    if (k == 0 || job->vouched >= k)
        job->vouched = k + all_met;
}

bool ew_is_unfed(const expwalk_operator *op, const expwalk_question *q, const double *x, int32_t i)
{
    if (x[i] != 0 || !ew_operator_has_rows(op) || q->source_at || ew_vector_at(&q->u, i) != 0)
        return false;
    for (int64_t k = 0; k < q->source_terms; k++)
        if (q->source[k * op->n + i] != 0)
            return false;
    ew_row_room room;
    ew_row_view row = ew_operator_view(op, i, &room);
    for (int32_t k = 0; k < row.count; k++)
        if (x[row.columns[k]] != 0 && (!row.values || row.values[k] != 0))
            return false;
    return true;
}

/* The least |x_i| at time k, but for exact zeros. */
static double least_entry(const ew_job *job, int32_t k)
{
    const double *x = job->result->vector + (size_t)k * (size_t)job->op->n;
    double least = DBL_MAX;
    for (int32_t i = 0; i < job->op->n; i++)
        if (fabs(x[i]) < least && !ew_is_unfed(job->op, &job->question, x, i))
            least = fabs(x[i]);
    return least;
}

static bool norm_is_met(const ew_job *job, int32_t k)
{
    return ew_job_entry_is_met(job, job->result->values[k], job->result->errors[k]);
}

static bool is_met(const ew_job *job, int32_t k)
{
    if (!ew_job_by_entry(job))
        return norm_is_met(job, k);
    return k < job->vouched || (norm_is_met(job, k) && ew_job_entry_is_met(job, least_entry(job, k),
                                                                           job->result->errors[k]));
}

int32_t ew_job_first_miss(const ew_job *job)
{
    for (int32_t k = 0; k < job->result->times; k++)
        if (!is_met(job, k))
            return k;
    return -1;
}

void ew_job_converge(ew_job *job)
{
    int32_t k = ew_job_first_miss(job);
    if (k < 0)
        job->result->status = EXPWALK_CONVERGED;
    else if (norm_is_met(job, k))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the error, %.2g, meets the tolerance in norm but not for each entry: the "
                        "least is %.2g; give an absolute tolerance, eps%s",
                        job->result->errors[k], least_entry(job, k),
                        job->vouched < 0 ? ", or use --kernel dense or taylor" : "");
    else
        ew_job_conclude(job, EXPWALK_UNRELIABLE, "the error, %.2g, misses the tolerance",
                        job->result->errors[k]);
}

/* The aim that the least entries call for; 0 if the kernel cannot be expected to reach it. */
static double next_aim(const ew_job *job)
{
    const expwalk_result *result = job->result;
    double aim = job->aim / 2;
    for (int32_t k = 0; k < result->times; k++) {
        if (is_met(job, k))
            continue;
        if (!(result->errors[k] <= ew_job_tolerance(job, result->values[k])))
            return 0;
        double tolerance = entry_tolerance(job, least_entry(job, k) / AIM_MARGIN);
        if (!(tolerance > DBL_EPSILON * result->values[k]))
            return 0;
        aim = fmin(aim, tolerance / (job->options.rtol * result->values[k]));
    }
    return aim;
}

static void start_again(ew_job *job)
{
    expwalk_result before = *job->result;
    double work = job->work;
    ew_job_reset(job);
    job->work = work;
    job->result->kernel = before.kernel;
    job->result->products = before.products;
}

expwalk_code ew_job_run(ew_job *job, expwalk_code (*solve)(ew_job *job))
{
    if (!ew_job_by_entry(job))
        return solve(job);
    job->aim = 1 / (AIM_MARGIN * sqrt(job->op->n));
    expwalk_code code = solve(job);
    for (int runs = 1; runs < MOST_RUNS; runs++) {
        if (code || job->result->status != EXPWALK_UNRELIABLE || job->vouched >= 0 ||
            ew_job_first_miss(job) < 0)
            break;
        job->aim = next_aim(job);
        if (job->aim == 0)
            break;
        start_again(job);
        code = solve(job);
    }
    job->aim = 1;
    return code;
}
