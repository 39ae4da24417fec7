#include "dense/state.h"

#include <float.h>

#include "core/cost.h"

expwalk_code ew_state_prepare(ew_job *job)
{
    const expwalk_question *q = &job->question;
    for (int32_t i = 0; q->u.at && i < job->op->n; i++)
        if (!isfinite(ew_vector_at(&q->u, i)))
            return ew_fail(job->error, EXPWALK_EINPUT, "u[%d] is not finite", i);
    if (job->result->vector)
        memset(job->result->vector, 0, (size_t)q->times * (size_t)job->op->n * sizeof(double));
    return EXPWALK_OK;
}

static long double entry_error(const ew_state *state, int32_t i)
{
    long double sampled = state->errors[0] ? hypotl(state->errors[0][i], state->errors[1][i]) : 0;
    return state->relative * fabsl(state->x[i]) + state->absolute + sampled;
}

/* Squares that overflow belong to no answer that a double could hold, and are scaled back. */
static long double norm_of(const ew_state *state, int32_t n, long double *error)
{
    long double peak = LDBL_MIN, squares = 0, errors = 0;
    for (int32_t i = 0; i < n; i++)
        peak = fabsl(state->x[i]) > peak ? fabsl(state->x[i]) : peak;
    peak = fmaxl(peak, 1);
    for (int32_t i = 0; i < n; i++) {
        long double x = state->x[i] / peak, e = entry_error(state, i) / peak;
        squares += x * x;
        errors += e * e;
    }
    *error = peak * sqrtl(errors);
    return peak * sqrtl(squares);
}

static long double weighted_sum(const ew_job *job, const ew_state *state, long double *error)
{
    const expwalk_question *q = &job->question;
    int32_t first = q->target == EXPWALK_ENTRY ? q->entry : 0;
    int32_t end = q->target == EXPWALK_ENTRY ? first + 1 : job->op->n;
    long double value = 0, lost = 0, size = 0, weights = 0, samples[EW_SHADOWS] = {0};
    for (int32_t i = first; i < end; i++) {
        long double w = q->target == EXPWALK_WEIGHTS ? q->weights[i] : 1;
        if (w == 0)
            continue;
        long double term = w * state->x[i] - lost, sum = value + term; /* Kahan's summation */
        lost = isfinite(sum) ? (sum - value) - term : 0;
        value = sum;
        size += fabsl(w * state->x[i]);
        weights += fabsl(w);
        for (int shadow = 0; state->errors[0] && shadow < EW_SHADOWS; shadow++)
            samples[shadow] += w * state->errors[shadow][i];
    }
    long double divisor = q->target == EXPWALK_MEAN ? job->op->n : 1;
    *error = ((state->relative + 2 * LDBL_EPSILON) * size + state->absolute * weights +
              hypotl(samples[0], samples[1])) /
             divisor;
    return value / divisor;
}

long double ew_state_value(const ew_job *job, const ew_state *state, long double *error)
{
    long double value = job->question.target == EXPWALK_VECTOR ? norm_of(state, job->op->n, error)
                                                               : weighted_sum(job, state, error);
    *error += DBL_EPSILON / 2 * fabsl(value);
    return value;
}

void ew_state_store(ew_job *job, int32_t k, const ew_state *state)
{
    long double error, value = ew_state_value(job, state, &error);
    bool in_range = fabsl(value) <= DBL_MAX, all_met = in_range;
    job->result->values[k] = in_range                         ? (double)value
                             : fabsl(value) - error > DBL_MAX ? INFINITY
                                                              : 0;
    job->result->errors[k] = in_range && error <= DBL_MAX ? (double)error : INFINITY;
    if (!job->result->vector)
        return;
    double *x = job->result->vector + (size_t)k * (size_t)job->op->n;
    for (int32_t i = 0; i < job->op->n; i++) {
        x[i] = in_range ? (double)state->x[i] : 0;
        all_met = all_met && ew_job_by_entry(job) &&
                  ew_job_entry_is_met(job, x[i],
                                      (double)entry_error(state, i) + DBL_EPSILON / 2 * fabs(x[i]));
    }
    ew_job_vouch(job, k, all_met);
}

static bool is_below_rounding(const ew_job *job, int32_t k)
{
    double value = fabs(job->result->values[k]), least = value - job->result->errors[k];
    return least > 0 && !ew_job_entry_is_met(job, value, DBL_EPSILON / 2 * least);
}

bool ew_state_needs_more(const ew_job *job)
{
    int32_t k = ew_job_first_miss(job);
    return k >= 0 && !ew_job_overflowed(job) && !ew_job_stopped(job) && !is_below_rounding(job, k);
}

void ew_state_conclude(ew_job *job)
{
    int32_t k = ew_job_first_miss(job);
    if (k >= 0 && ew_job_stopped(job) && !ew_job_overflowed(job))
        ew_job_conclude(job, EXPWALK_BUDGET, "stopped before the tolerance was met");
    else if (k < 0 || ew_job_entry_is_met(job, job->result->values[k], job->result->errors[k]))
        ew_job_converge(job);
    else if (is_below_rounding(job, k))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the tolerance is below what rounding allows here; ask for an rtol of "
                        "%.0e or more",
                        2 * job->result->errors[k] / fabs(job->result->values[k]));
    else if (isfinite(job->result->errors[k]))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rounding may reach %.1e, as the answer is tiny beside the terms that "
                        "make it up or the matrix is very stiff (|tA| is up to %.1e); give an "
                        "absolute tolerance, eps, above that, or shorten the time",
                        job->result->errors[k], ew_matrix_norm(job));
    else
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "|tA| is up to %.1e, and rounding or overflow would swamp the answer; "
                        "shorten the time",
                        ew_matrix_norm(job));
}
