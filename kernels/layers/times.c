#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "layers/layers.h"

/* A time that is a smaller share of the longest gets a run of its own. */
static const double least_share = 1e-100;

typedef struct {
    double time;
    int32_t place; /* in the caller's list */
} request;

static int by_time(const void *a, const void *b)
{
    double s = ((const request *)a)->time, t = ((const request *)b)->time;
    return (s < 0) != (t < 0) ? (s < 0) - (t < 0) : (fabs(s) > fabs(t)) - (fabs(s) < fabs(t));
}

/* Whether a run to time t passes s. */
static bool passes(double t, double s)
{
    return s == t || (s / t >= least_share && s / t <= 1);
}

/* One time, or times that are equally spaced, need no list. */
static bool is_even(const expwalk_question *q)
{
    for (int32_t k = 0; k < q->times; k++)
        if (q->at[k] != q->time * ((k + 1.0) / q->times))
            return false;
    return true;
}

static bool applies(const ew_job *job)
{
    const expwalk_question *q = &job->question;
    for (int32_t k = 0; q->at && k + 1 < q->times; k++)
        if (!passes(q->time, q->at[k]) || !(ew_job_time(job, k) < ew_job_time(job, k + 1)))
            return true;
    return q->at && is_even(q);
}

static void copy_answers(const ew_job *job, int32_t to, const expwalk_result *inner, int32_t from)
{
    const expwalk_result *result = job->result;
    size_t columns = (size_t)result->columns, bytes = columns * sizeof(double);
    size_t length = (size_t)job->op->n * (result->is_complex ? 2 : 1);
    size_t i = (size_t)to * columns, j = (size_t)from * columns;
    memcpy(result->values + i, inner->values + j, bytes);
    memcpy(result->values_imag + i, inner->values_imag + j, bytes);
    memcpy(result->errors + i, inner->errors + j, bytes);
    if (result->vector)
        memcpy(result->vector + i * length, inner->vector + j * length, bytes * length);
}

/* Times whose shares of the longest round to the same number count as one. */
static expwalk_code run(ew_job *job, const request *requests, int32_t count, double *times)
{
    expwalk_question question = job->question;
    double t = question.time = requests[count - 1].time;
    question.at = times;
    question.times = 0;
    for (int32_t i = 0; i < count; i++) {
        question.times += i == 0 || (t != 0 && requests[i].time / t > requests[i - 1].time / t);
        times[question.times - 1] = requests[i].time;
    }
    if (is_even(&question))
        question.at = NULL;
    expwalk_result *inner;
    expwalk_code code = ew_job_ask(job, job->op, &question, &job->options, &inner);
    for (int32_t i = 0, k = 0; !code && i < count; i++) {
        k += fabs(requests[i].time) > fabs(times[k]);
        copy_answers(job, requests[i].place, inner, k);
    }
    expwalk_result_free(inner);
    return code;
}

/* Shorter runs come first, so that the result describes a long one. */
static expwalk_code run_all(ew_job *job, request *requests, double *times)
{
    int32_t count = job->question.times;
    for (int32_t k = 0; k < count; k++)
        requests[k] = (request){job->question.at[k], k};
    qsort(requests, (size_t)count, sizeof *requests, by_time);
    expwalk_code code = EXPWALK_OK;
    for (int32_t first = 0, end = 0; !code && first < count; first = end) {
        while (end < count && passes(requests[end].time, requests[first].time))
            end++;
        code = run(job, requests + first, end - first, times);
    }
    return code;
}

static expwalk_code solve(ew_job *job)
{
    size_t count = (size_t)job->question.times;
    request *requests = ew_allocate(count, sizeof *requests, job->error);
    double *times = ew_allocate(count, sizeof *times, job->error);
    expwalk_code code =
        ew_ranks_agree(&job->ranks, requests && times ? EXPWALK_OK : EXPWALK_EMEMORY, job->error);
    if (!code && requests && times)
        code = run_all(job, requests, times);
    free(requests);
    free(times);
    return code;
}

const ew_layer ew_times = {applies, solve};
