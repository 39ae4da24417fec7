#include <math.h>

#include "layers/layers.h"

static bool applies(const ew_job *job)
{
    return job->question.factor != 1 && job->question.factor_imag == 0 && !job->op->is_complex;
}

/* Scaling the times leaves the matrix exact, so that rows which sum to 0 still do. A source,
 * though, keeps its own clock. */
static expwalk_code scale_times(ew_job *job, expwalk_question question, double factor)
{
    double at[EXPWALK_MAX_TIMES];
    for (int32_t k = 0; k < question.times; k++) {
        at[k] = factor * ew_job_time_at(job, k);
        if (!isfinite(at[k]))
            return ew_fail(job->error, EXPWALK_EINPUT, "the time times the factor is not finite");
    }
    question.time *= factor;
    question.at = question.at ? at : NULL;
    return ew_job_pass(job, job->op, &question);
}

static expwalk_code solve(ew_job *job)
{
    expwalk_question question = job->question;
    question.factor = 1;
    if (!question.source && !question.source_at)
        return scale_times(job, question, job->question.factor);
    expwalk_operator *scaled = NULL;
    expwalk_code code = ew_operator_affine(job->op, job->question.factor, 0, &scaled, job->error);
    code = ew_ranks_agree(&job->ranks, code, job->error);
    if (!code)
        code = ew_job_pass(job, scaled, &question);
    expwalk_operator_free(scaled);
    return code;
}

const ew_layer ew_real_factor = {applies, solve};
