#include "krylov/krylov.h"

#include <math.h>
#include <stdio.h>

#include "krylov/methods.h"

static bool is_met(const ew_job *job)
{
    const expwalk_result *result = job->result;
    for (int32_t k = 0; k < result->times; k++)
        if (!(result->errors[k] <= ew_job_tolerance(job, result->values[k])))
            return false;
    return true;
}

expwalk_code ew_krylov(ew_job *job)
{
    if (job->question.source_at)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "krylov needs a polynomial source; for source_at use a sampling kernel");
    for (int32_t k = 0; k < job->question.times; k++)
        job->result->errors[k] = INFINITY;
    ew_job_ready(job);
    snprintf(job->result->method, sizeof job->result->method, "Taylor steps");
    expwalk_code code = ew_taylor(job);
    if (is_met(job))
        job->result->status = EXPWALK_CONVERGED;
    else if (ew_job_stopped(job))
        ew_job_conclude(job, EXPWALK_BUDGET, "stopped before the tolerance was met");
    else
        ew_job_conclude(job, EXPWALK_UNRELIABLE, "rounding exceeds the tolerance; loosen it");
    return code;
}

ew_krylov_forecast ew_krylov_predict(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    double norm = fabs(job->question.time) * fmax(op->potentials[0].most, op->potentials[1].most);
    double product = op->kind == EW_STENCIL ? 2.0 * op->n : 2.0 * op->n + (double)op->entries;
    return (ew_krylov_forecast){(2 + 3 * sqrt(norm)) * product, 16.0 * op->n};
}
