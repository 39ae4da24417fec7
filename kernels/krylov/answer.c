#include "krylov/answer.h"

#include <float.h>
#include <math.h>

#include "krylov/vectors.h"

bool ew_answer_is_final(const ew_job *job, ew_answer answer)
{
    long double error = answer.truncation + answer.rounding;
    /* Relative to the least that the true value can be; what rounds to 0 is met anyway. */
    long double allowed = job->aim * job->options.rtol * (fabsl(answer.value) - error);
    allowed = fmaxl(fmaxl(allowed, job->options.eps), DBL_TRUE_MIN / 4.0L);
    if (job->options.full_precision && answer.truncation > DBL_EPSILON * fabsl(answer.value))
        allowed = DBL_TRUE_MIN / 4.0L;
    return error <= allowed || answer.truncation <= answer.rounding / 16;
}

void ew_answer_store(ew_job *job, int32_t k, ew_answer answer)
{
    long double error = answer.truncation + answer.rounding;
    bool in_range = fabsl(answer.value) <= DBL_MAX;
    bool overflow =
        job->op->symmetric && !job->question.source && fabsl(answer.value) - error > DBL_MAX;
    job->result->values[k] = in_range ? (double)answer.value : overflow ? INFINITY : 0;
    job->result->errors[k] = in_range && error <= DBL_MAX ? (double)error : INFINITY;
}

double ew_rounding_share(const ew_space *space, ew_direction start, const double *targets,
                         int count, double rightmost, double s)
{
    double local = (double)(space->w_sum / space->w_norm) * start.peak *
                   exp(s * fmax(0, space->row_growth - rightmost));
    return fmin(1, fmax(local, sqrt(ew_dot(count, targets, targets))));
}

bool ew_can_start(ew_job *job, ew_direction start)
{
    ew_job_region(job, "setup", false);
    ew_job_ready(job);
    for (int32_t k = 0; start.scale == 0 && k < job->question.times; k++)
        job->result->errors[k] = 0;
    return isfinite(start.scale) && start.scale != 0;
}

void ew_answer_report(const ew_job *job, ew_answer answer, double done)
{
    done = fmin(done, 0.9);
    ew_job_progress(job, fabsl(answer.value) <= DBL_MAX ? (double)answer.value : 0,
                    (double)(answer.truncation + answer.rounding),
                    (ew_now() - job->started) * (1 - done) / done);
}
