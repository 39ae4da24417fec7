#include "core/job.h"

#include <math.h>
#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_THREADS = 4096
};

typedef struct {
    expwalk_result shown;
    expwalk_level levels[EXPWALK_MAX_LEVEL + 1];
} result_storage;

static expwalk_code check_finite(const double *values, int64_t count, const char *name,
                                 expwalk_error *error)
{
    for (int64_t i = 0; values && i < count; i++)
        if (!isfinite(values[i]))
            return ew_fail(error, EXPWALK_EINPUT, "%s[%lld] is not finite", name, (long long)i);
    return EXPWALK_OK;
}

static expwalk_code check_question(const expwalk_question *q, int32_t n, expwalk_error *error)
{
    if (!isfinite(q->time))
        return ew_fail(error, EXPWALK_EINPUT, "the time is not finite");
    if (q->times < 1 || q->times > EXPWALK_MAX_TIMES)
        return ew_fail(error, EXPWALK_EINPUT, "times is %d, not in 1 to %d", q->times,
                       EXPWALK_MAX_TIMES);
    if ((unsigned)q->target > EXPWALK_VECTOR)
        return ew_fail(error, EXPWALK_EINPUT, "unknown target %d", (int)q->target);
    if (q->target == EXPWALK_ENTRY && (q->entry < 0 || q->entry >= n))
        return ew_fail(error, EXPWALK_EINPUT, "entry %d is not in 0 to %d", q->entry, n - 1);
    if (q->target == EXPWALK_WEIGHTS && !q->weights)
        return ew_fail(error, EXPWALK_EINPUT, "the target needs weights");
    if (q->source_terms < 0 || q->source_terms > EXPWALK_MAX_SOURCE_TERMS)
        return ew_fail(error, EXPWALK_EINPUT, "the source has %d terms; the limit is %d",
                       q->source_terms, EXPWALK_MAX_SOURCE_TERMS);
    if ((q->source_terms > 0) != (q->source != NULL) || (q->source && q->source_at))
        return ew_fail(error, EXPWALK_EINPUT,
                       "give source with source_terms, or source_at, or neither");
    if (check_finite(&q->u.constant, 1, "u", error) || check_finite(q->u.values, n, "u", error) ||
        check_finite(q->target == EXPWALK_WEIGHTS ? q->weights : NULL, n, "weights", error) ||
        check_finite(q->source, (int64_t)n * q->source_terms, "source", error))
        return EXPWALK_EINPUT;
    return EXPWALK_OK;
}

static expwalk_code complete_options(expwalk_options *o, expwalk_error *error)
{
    if (!(o->eps >= 0 && o->rtol >= 0 && isfinite(o->eps + o->rtol)))
        return ew_fail(error, EXPWALK_EINPUT, "a tolerance is negative or not finite");
    if ((unsigned)o->walker > EXPWALK_STEPPED)
        return ew_fail(error, EXPWALK_EINPUT, "unknown walker %d", (int)o->walker);
    if (o->l0 > EXPWALK_MAX_LEVEL)
        return ew_fail(error, EXPWALK_EINPUT, "l0 is %d; the finest level is %d", o->l0,
                       EXPWALK_MAX_LEVEL);
    if (o->threads < 0 || o->threads > MAX_THREADS)
        return ew_fail(error, EXPWALK_EINPUT, "threads is %d, not in 0 to %d", o->threads,
                       MAX_THREADS);
    if (o->restart < 0 || !(o->max_seconds >= 0))
        return ew_fail(error, EXPWALK_EINPUT, "restart and max_seconds cannot be negative");
    if (o->eps == 0 && o->rtol == 0)
        o->rtol = 1e-3;
    if (o->threads == 0)
        o->threads = omp_get_max_threads();
    return EXPWALK_OK;
}

void ew_job_reset(ew_job *job)
{
    expwalk_result *result = job->result;
    job->work = 0;
    job->vouched = -1;
    *result = (expwalk_result){.kernel = "",
                               .isa = "",
                               .status = EXPWALK_UNRELIABLE,
                               .times = job->question.times,
                               .values = result->values,
                               .errors = result->errors,
                               .vector = result->vector,
                               .threads = job->options.threads,
                               .ranks = job->ranks.size};
    for (int32_t k = 0; k < result->times; k++) {
        result->values[k] = 0;
        result->errors[k] = INFINITY;
    }
}

static expwalk_code allocate_result(ew_job *job)
{
    result_storage *storage = ew_allocate_zeroed(1, sizeof *storage, job->error);
    if (!storage)
        return EXPWALK_EMEMORY;
    expwalk_result *result = job->result = &storage->shown;
    job->levels = storage->levels;
    size_t times = (size_t)job->question.times;
    result->values = ew_allocate_zeroed(2 * times, sizeof(double), job->error);
    if (!result->values)
        return EXPWALK_EMEMORY;
    result->errors = result->values + times;
    ew_job_reset(job);
    if (job->question.target != EXPWALK_VECTOR)
        return EXPWALK_OK;
    size_t count = times * (size_t)job->op->n;
    if (ew_job_fits(job, (double)count * sizeof(double)))
        return EXPWALK_EMEMORY;
    result->vector = ew_allocate(count, sizeof(double), job->error);
    return result->vector ? EXPWALK_OK : EXPWALK_EMEMORY;
}

expwalk_code ew_job_open(ew_job *job, const expwalk_operator *op, const expwalk_question *question,
                         const expwalk_options *options, expwalk_error *error)
{
    *job = (ew_job){.op = op,
                    .question = EXPWALK_QUESTION_INIT,
                    .options = EXPWALK_OPTIONS_INIT,
                    .error = error,
                    .started = ew_now(),
                    .most_work = INFINITY,
                    .aim = 1};
    if ((options && ew_adopt(&job->options, options, "options struct", error)) ||
        ew_ranks_open(&job->ranks, job->options.communicator, error))
        return EXPWALK_EINPUT;
    expwalk_code code = EXPWALK_EINPUT;
    if (!op)
        ew_describe(error, code, "the operator is NULL");
    else if (!ew_adopt(&job->question, question, "question", error) &&
             !check_question(&job->question, op->n, error) &&
             !complete_options(&job->options, error))
        code = allocate_result(job);
    return ew_ranks_agree(&job->ranks, code, error);
}

expwalk_code ew_job_overflow(const ew_job *job)
{
    return ew_fail(job->error, EXPWALK_EOVERFLOW,
                   "overflow: the answer is beyond double precision; shorten the time, or "
                   "subtract a multiple of the identity from the matrix");
}

expwalk_code ew_job_close(ew_job *job, expwalk_code code, expwalk_result **result)
{
    expwalk_result *own = job->result;
    if (!code && ew_job_overflowed(job))
        code = ew_job_overflow(job);
    for (int32_t k = 0; !code && k < own->times; k++)
        if (isnan(own->errors[k]))
            own->errors[k] = INFINITY;
    if (code) {
        expwalk_result_free(own);
        *result = NULL;
        return code;
    }
    if (own->status != EXPWALK_CONVERGED && !own->message[0])
        ew_job_remark(job, "the kernel did not vouch for its answer");
    own->value = own->values[own->times - 1];
    own->error = own->errors[own->times - 1];
    own->solve_seconds = ew_now() - job->started - own->setup_seconds;
    *result = own;
    return EXPWALK_OK;
}

const expwalk_level *expwalk_result_level(const expwalk_result *result, int32_t i)
{
    return i >= 0 && i < result->level_count ? &((const result_storage *)result)->levels[i] : NULL;
}

void expwalk_result_free(expwalk_result *result)
{
    if (!result)
        return;
    free(result->values);
    free(result->vector);
    free(result);
}

void ew_job_ready(ew_job *job)
{
    job->result->setup_seconds = ew_now() - job->started;
}

double ew_job_tolerance(const ew_job *job, double value)
{
    return fmax(job->options.eps, job->aim * job->options.rtol * fabs(value));
}

bool ew_job_interrupted(const ew_job *job)
{
    const expwalk_options *options = &job->options;
    return (options->interrupt && *options->interrupt) ||
           (options->max_seconds > 0 && ew_now() - job->started >= options->max_seconds);
}

bool ew_job_stopped(const ew_job *job)
{
    return job->work > job->most_work || ew_job_interrupted(job);
}

bool ew_job_overflowed(const ew_job *job)
{
    for (int32_t k = 0; k < job->result->times; k++)
        if (!isfinite(job->result->values[k]))
            return true;
    return false;
}

void ew_job_name_method(ew_job *job, const char *format, ...)
{
    char *method = job->result->method, name[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    size_t used = strlen(method);
    snprintf(method + used, sizeof job->result->method - used, "%s%s", used ? "; then " : "", name);
}

expwalk_code ew_job_fits(const ew_job *job, double bytes)
{
    double limit = (double)job->options.max_bytes;
    if (limit == 0 || bytes <= limit)
        return EXPWALK_OK;
    return ew_fail(job->error, EXPWALK_EMEMORY,
                   "too little memory: the kernel needs %.3g GB beside the matrix, and %.3g GB "
                   "are available",
                   bytes / 1e9, limit / 1e9);
}

void ew_job_remark(ew_job *job, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(job->result->message, sizeof job->result->message, format, arguments);
    va_end(arguments);
}

void ew_job_conclude(ew_job *job, expwalk_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    job->result->status = status;
    vsnprintf(job->result->message, sizeof job->result->message, format, arguments);
    va_end(arguments);
}

void ew_job_progress(const ew_job *job, double value, double error, double seconds_left)
{
    if (!job->options.progress)
        return;
    expwalk_progress progress = {job->result->kernel, ew_now() - job->started, seconds_left, value,
                                 error};
    job->options.progress(job->options.context, &progress);
}

void ew_job_region(const ew_job *job, const char *name, bool begin)
{
    if (job->options.region)
        job->options.region(job->options.context, name, begin);
}
