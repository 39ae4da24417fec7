#include "core/job.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/checks.h"

typedef struct {
    expwalk_result shown;
    expwalk_level levels[EXPWALK_MAX_LEVEL + 1];
} result_storage;

void ew_job_reset(ew_job *job)
{
    expwalk_result *result = job->result;
    job->work = 0;
    job->asked = 0;
    job->vouched = -1;
    *result = (expwalk_result){.kernel = "",
                               .isa = "",
                               .status = EXPWALK_UNRELIABLE,
                               .times = job->question.times,
                               .values = result->values,
                               .errors = result->errors,
                               .vector = result->vector,
                               .threads = job->options.threads,
                               .ranks = job->ranks.size,
                               .columns = job->question.columns,
                               .is_complex = ew_job_is_complex(job),
                               .values_imag = result->values_imag};
    for (size_t k = 0; k < ew_job_answers(job); k++) {
        result->values[k] = result->values_imag[k] = 0;
        result->errors[k] = INFINITY;
    }
}

double ew_job_vector_bytes(const ew_job *job)
{
    if (job->question.target != EXPWALK_VECTOR && job->question.target != EXPWALK_DIAGONAL)
        return 0;
    return (ew_job_is_complex(job) ? 16.0 : 8.0) * (double)ew_job_answers(job) * job->op->n;
}

static expwalk_code allocate_result(ew_job *job)
{
    result_storage *storage = ew_allocate_zeroed(1, sizeof *storage, job->error);
    if (!storage)
        return EXPWALK_EMEMORY;
    expwalk_result *result = job->result = &storage->shown;
    job->levels = storage->levels;
    size_t answers = ew_job_answers(job);
    result->values = ew_allocate(3 * answers, sizeof(double), job->error);
    if (!result->values)
        return EXPWALK_EMEMORY;
    result->errors = result->values + answers;
    result->values_imag = result->errors + answers;
    ew_job_reset(job);
    double bytes = ew_job_vector_bytes(job);
    if (bytes == 0)
        return EXPWALK_OK;
    if (ew_job_fits(job, bytes))
        return EXPWALK_EMEMORY;
    result->vector = ew_allocate((size_t)fmin(bytes, 0x1p63), 1, job->error);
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
             !ew_complete_question(&job->question, op->n, error) &&
             !ew_complete_options(&job->options, error))
        code = allocate_result(job);
    return ew_ranks_agree(&job->ranks, code, error);
}

expwalk_code ew_job_overflow(const ew_job *job)
{
    return ew_fail(
        job->error, EXPWALK_EOVERFLOW,
        "overflow: the answer is beyond double precision; ask for its logarithm (--log), "
        "shorten the time, or subtract a multiple of the identity from the matrix");
}

expwalk_code ew_job_close(ew_job *job, expwalk_code code, expwalk_result **result)
{
    expwalk_result *own = job->result;
    if (!code && ew_job_overflowed(job))
        code = ew_job_overflow(job);
    for (size_t k = 0; !code && k < ew_job_answers(job); k++)
        if (isnan(own->errors[k]))
            own->errors[k] = INFINITY;
    if (code) {
        expwalk_result_free(own);
        *result = NULL;
        return code;
    }
    if (own->status != EXPWALK_CONVERGED && !own->message[0])
        ew_job_remark(job, "the kernel did not vouch for its answer");
    size_t last = ew_job_answers(job) - 1;
    own->value = own->values[last];
    own->value_imag = own->values_imag[last];
    own->error = own->errors[last];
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

expwalk_code ew_job_ask(ew_job *job, const expwalk_operator *op, const expwalk_question *question,
                        const expwalk_options *options, expwalk_result **inner)
{
    expwalk_options left = *options;
    if (job->options.max_seconds > 0)
        left.max_seconds = fmax(job->options.max_seconds - (ew_now() - job->started), DBL_MIN);
    expwalk_code code = job->solve(op, question, &left, inner, job->error);
    if (code)
        return code;
    expwalk_result before = *job->result;
    ew_job_adopt(job, *inner);
    if (job->asked++ && before.status != EXPWALK_CONVERGED)
        ew_job_conclude(job, before.status, "%s", before.message);
    job->result->products += before.products;
    job->result->cycles += before.cycles;
    job->result->setup_seconds += before.setup_seconds;
    return EXPWALK_OK;
}

expwalk_code ew_job_pass(ew_job *job, const expwalk_operator *op, const expwalk_question *question)
{
    expwalk_result *inner, *result = job->result;
    expwalk_code code = ew_job_ask(job, op, question, &job->options, &inner);
    if (code)
        return code;
    memcpy(result->values, inner->values, 3 * ew_job_answers(job) * sizeof(double));
    double *unused = result->vector;
    result->vector = inner->vector;
    inner->vector = unused;
    expwalk_result_free(inner);
    return EXPWALK_OK;
}

void ew_job_adopt(ew_job *job, const expwalk_result *other)
{
    expwalk_result *result = job->result, own = *result;
    for (int32_t i = 0; i < other->level_count; i++)
        job->levels[i] = *expwalk_result_level(other, i);
    *result = *other;
    result->times = own.times;
    result->columns = own.columns;
    result->is_complex = own.is_complex;
    result->values = own.values;
    result->values_imag = own.values_imag;
    result->errors = own.errors;
    result->vector = own.vector;
}

void ew_job_ready(ew_job *job)
{
    job->result->setup_seconds = ew_now() - job->started;
}

double ew_job_tolerance(const ew_job *job, double value)
{
    return fmax(job->options.eps, job->aim * job->options.rtol * fabs(value));
}

double ew_job_truncation(const ew_job *job, double value)
{
    double tolerance = ew_job_tolerance(job, value);
    return job->options.full_precision ? fmin(tolerance, DBL_EPSILON * fabs(value)) : tolerance;
}

bool ew_job_interrupted(const ew_job *job)
{
    const expwalk_options *options = &job->options;
    const ew_staging *staging = job->op->block.staging;
    return (options->interrupt && *options->interrupt) || (staging && staging->code) ||
           (options->max_seconds > 0 && ew_now() - job->started >= options->max_seconds);
}

bool ew_job_stopped(const ew_job *job)
{
    return job->work > job->most_work || ew_job_interrupted(job);
}

bool ew_job_overflowed(const ew_job *job)
{
    const expwalk_result *result = job->result;
    for (size_t k = 0; k < ew_job_answers(job); k++)
        if (!isfinite(result->values_imag[k]) ||
            !(isfinite(result->values[k]) || (job->question.logarithm && result->values[k] < 0)))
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
