/* One call of the library, as a kernel sees it. */
#ifndef EW_JOB_H
#define EW_JOB_H

#include "base/ranks.h"
#include "operator/operator.h"

typedef struct ew_kernel ew_kernel;
typedef __typeof__(expwalk_solve) ew_solver;

/* The question and options are checked, complete and finite; options.threads is positive.
 * A kernel fills result->values[], errors[] and, for a whole vector, vector[] (allocated but not
 * initialised), and calls ew_job_ready between set-up and solve. The status is `unreliable` until
 * the kernel ends with ew_job_converge or ew_job_conclude. */
typedef struct {
    const expwalk_operator *op;
    expwalk_question question;
    expwalk_options options;
    expwalk_result *result;
    expwalk_level *levels; /* room for EXPWALK_MAX_LEVEL + 1 */
    expwalk_error *error;
    ew_ranks ranks;
    double started; /* ew_now() at the call */
    /* See cost.h. A kernel counts what it does with ew_job_spend, and so is stopped beyond
     * most_work. It may spend ahead what it knows that it would need, and stop at once. */
    double work, most_work;
    const ew_kernel *deterministic; /* for a kernel that has an inner problem to solve */
    const ew_kernel *named;         /* by the caller */
    ew_solver *solve;               /* expwalk_solve itself: see ew_job_ask */
    int32_t asked;                  /* answers that it has given */
    /* For options.each_entry: the share of rtol that the norm's error aims at, and the number of
     * leading times that a kernel has vouched for entry by entry, or -1 if it knows only the norm.
     */
    double aim;
    int32_t vouched;
} ew_job;

/* Checks the arguments and allocates the result. Fails on all ranks or on none. */
expwalk_code ew_job_open(ew_job *job, const expwalk_operator *op, const expwalk_question *question,
                         const expwalk_options *options, expwalk_error *error);

/* Hands over the result if `code` is EXPWALK_OK and the values are finite, else frees it. */
expwalk_code ew_job_close(ew_job *job, expwalk_code code, expwalk_result **result);

/* Clears the result for another kernel. */
void ew_job_reset(ew_job *job);

/* Takes over all of another result but its answers: status, message, kernel, levels and counts. */
void ew_job_adopt(ew_job *job, const expwalk_result *other);

/* For a layer: solves another question in the time that is left, and adopts its result, adding up
 * the counts. The first status that is not `converged` stays; a layer that has made up for it sets
 * the status again. The caller frees *inner. */
expwalk_code ew_job_ask(ew_job *job, const expwalk_operator *op, const expwalk_question *question,
                        const expwalk_options *options, expwalk_result **inner);

/* The same for a question whose answers have the job's shape, and become the job's. */
expwalk_code ew_job_pass(ew_job *job, const expwalk_operator *op, const expwalk_question *question);

/* How many values the result has. */
static inline size_t ew_job_answers(const ew_job *job)
{
    return (size_t)job->question.times * (size_t)job->question.columns;
}

/* Of the result's vectors. */
double ew_job_vector_bytes(const ew_job *job);

static inline bool ew_job_is_complex(const ew_job *job)
{
    return job->op->is_complex || job->question.is_complex || job->question.factor_imag != 0;
}

/* EXPWALK_EOVERFLOW, with its message. */
expwalk_code ew_job_overflow(const ew_job *job);

/* Marks the end of set-up. */
void ew_job_ready(ew_job *job);

/* The error that a kernel aims at, for an answer of this size. */
double ew_job_tolerance(const ew_job *job, double value);

/* The truncation error that it aims at: that, or less with options.full_precision. */
double ew_job_truncation(const ew_job *job, double value);

/* Whether time is up, or the caller has interrupted or its product failed. Safe on any thread. */
bool ew_job_interrupted(const ew_job *job);

/* That, or the work is spent. The kernel then ends with the status `budget`. */
bool ew_job_stopped(const ew_job *job);

/* On the calling thread, outside parallel regions. */
static inline void ew_job_spend(ew_job *job, double work)
{
    job->work += work;
}

/* The k-th time asked for, as a share of t. For a kernel these are positive, and rise to 1. */
static inline double ew_job_time(const ew_job *job, int32_t k)
{
    const expwalk_question *q = &job->question;
    return q->at ? q->at[k] / q->time : (k + 1.0) / q->times;
}

/* The k-th time itself. */
static inline double ew_job_time_at(const ew_job *job, int32_t k)
{
    return job->question.at ? job->question.at[k] : job->question.time * ew_job_time(job, k);
}

/* Entry i of w, where the target is w^T x; 1 for a whole vector. */
static inline double ew_job_weight(const ew_job *job, int32_t i)
{
    const expwalk_question *q = &job->question;
    if (q->target == EXPWALK_WEIGHTS)
        return q->weights[i];
    return q->target == EXPWALK_MEAN ? 1.0 / job->op->n
                                     : q->target != EXPWALK_ENTRY || i == q->entry;
}

/* Whether a value is infinite, which is how a kernel may report an overflow. */
bool ew_job_overflowed(const ew_job *job);

/* Appends to result->method. */
__attribute__((format(printf, 2, 3))) void ew_job_name_method(ew_job *job, const char *format, ...);

/* EXPWALK_EMEMORY, naming the need, if `bytes` exceed options.max_bytes. */
expwalk_code ew_job_fits(const ew_job *job, double bytes);

/* With options.each_entry, a whole vector is judged entry by entry. An entry's error is taken to be
 * the norm's, unless the kernel knows better: it then tests each entry, and gives its verdicts in
 * the order of the times. */
static inline bool ew_job_by_entry(const ew_job *job)
{
    return job->options.each_entry && job->question.target == EXPWALK_VECTOR;
}
bool ew_job_entry_is_met(const ew_job *job, double value, double error);
void ew_job_vouch(ew_job *job, int32_t k, bool all_met);

/* Whether x_i is 0, starts so, and is fed by nothing but the zeros of x. If that holds for all the
 * zeros of x, they are exact. */
bool ew_is_unfed(const expwalk_operator *op, const expwalk_question *q, const double *x, int32_t i);

/* Calls a kernel, and again with a smaller aim if it met its own but missed a small entry's. */
expwalk_code ew_job_run(ew_job *job, expwalk_code (*solve)(ew_job *job));

/* The first time whose error misses the tolerance, or -1. */
int32_t ew_job_first_miss(const ew_job *job);

/* Sets the status to `converged`, unless the errors miss the tolerance. Keeps a remark. */
void ew_job_converge(ew_job *job);

/* Sets the message alone. */
__attribute__((format(printf, 2, 3))) void ew_job_remark(ew_job *job, const char *format, ...);

/* Ends without converging: sets the status, and the message that says why. */
__attribute__((format(printf, 3, 4))) void ew_job_conclude(ew_job *job, expwalk_status status,
                                                           const char *format, ...);

/* The caller's hooks, if any. Call them on the calling thread only. */
void ew_job_progress(const ew_job *job, double value, double error, double seconds_left);
void ew_job_region(const ew_job *job, const char *name, bool begin);

#endif
