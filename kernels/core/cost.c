#include "core/cost.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Prices, in nominal nanoseconds. */
static const double stencil_row = 0.9, sparse_row = 1.0, sparse_entry = 0.8;
static const double called_row = 10, call = 1000; /* a guess, for a caller's product */
static const double block_lane = 0.15; /* of a plain product, for each double of a block's row */
static const double cache_miss = 6;    /* at most, for an entry far from the diagonal */
static const double cached_read = 0.2; /* of a number; twice that from memory */
static const double loop_start = 20, first_touch = 2;

enum {
    NEAR_ROWS = 1 << 15, /* x stays in cache this far from the diagonal */
    SAMPLED_ROWS = 64
};

/* The share of entries that lie far from the diagonal, judged from a few rows. */
static double far_share(const expwalk_operator *op)
{
    double far = 0, seen = 1;
    for (int64_t sample = 0; sample < SAMPLED_ROWS; sample++) {
        int32_t i = (int32_t)((2 * sample + 1) * op->n / SAMPLED_ROWS / 2);
        int64_t first = op->row_start[i];
        for (int64_t k = first; k < op->row_start[i + 1] && k < first + SAMPLED_ROWS; k++) {
            far += abs(op->columns[k] - i) > NEAR_ROWS;
            seen++;
        }
    }
    return far / seen;
}

static double plain_product_work(const expwalk_operator *op)
{
    if (op->kind == EW_CALLBACK)
        return called_row * op->n + call;
    if (op->kind == EW_STENCIL)
        return stencil_row * op->n;
    /* Far entries miss more and more of the caches as x outgrows them. */
    double miss = op->n > 5e5 ? fmin(cache_miss, 1.4 * log(op->n / 3e5)) * far_share(op) : 0;
    return sparse_row * op->n +
           ((op->is_complex ? 1.5 : 1) * sparse_entry + miss) * (double)op->entries;
}

double ew_product_work(const expwalk_operator *op)
{
    if (op->kind != EW_BLOCK)
        return plain_product_work(op);
    return plain_product_work(op->block.base) * (1 + block_lane * op->block.width) +
           ew_vector_work(op);
}

double ew_vector_work(const expwalk_operator *op)
{
    return (op->n > 1e6 ? 2 : 1) * cached_read * op->n + loop_start;
}

double ew_touch_work(const expwalk_operator *op)
{
    return first_touch * op->n;
}

double ew_matrix_norm(const ew_job *job)
{
    const ew_potentials *potentials = job->op->potentials;
    return fabs(job->question.time) * fmax(potentials[0].most, potentials[1].most);
}

/* An absolute tolerance is taken to be on an answer of about u's size. */
double ew_log_accuracy(const ew_job *job)
{
    const expwalk_question *q = &job->question;
    double size = q->target == EXPWALK_SUM      ? job->op->n
                  : q->target == EXPWALK_VECTOR ? sqrt(job->op->n)
                                                : 1;
    double accuracy = -log(fmax(job->options.rtol, job->options.eps / size));
    /* An entry is a small part of the norm, and the least is taken to be a thousandth of most. */
    if (q->target == EXPWALK_ENTRY || q->target == EXPWALK_WEIGHTS || ew_job_by_entry(job))
        accuracy += log(job->op->n) / 2;
    if (ew_job_by_entry(job))
        accuracy = fmin(accuracy + log(1e3), log(size / job->options.eps));
    return fmin(fmax(accuracy, 1), 40);
}

double ew_log_truncation(const ew_job *job)
{
    return fmax(ew_log_accuracy(job), job->options.full_precision ? -log(DBL_EPSILON) : 0);
}

double ew_bytes_with(const ew_job *job, double vectors)
{
    if (job->question.target == EXPWALK_VECTOR)
        vectors += job->question.times;
    return 8.0 * vectors * ((double)job->op->n + job->question.source_terms);
}
