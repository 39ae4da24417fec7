/* Complex numbers, several columns and a caller's product, as real questions of one column.
 *
 * A complex matrix acts on the real and imaginary parts as a real one of twice the size, which is
 * symmetric if it is Hermitian, and skew if it is -i times that. Each way below is taken only for
 * the columns that still miss their tolerance:
 *
 *   1. together: one whole vector of a block (see operator/block.h), which shares each product
 *      among its columns, unless the forecast for single columns is less;
 *   2. alone, on real rows, which every kernel takes. Without rows, a block of one column;
 *   3. for one complex number, its two parts: a kernel can resolve them however small they are. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/cost.h"
#include "layers/columns.h"
#include "layers/layers.h"
#include "layers/packing.h"
#include "operator/callback.h"

/* Real rows are made only to see their forecast if the block's is this many products or more. */
static const double products_worth_rows = 1000, work_worth_rows = 3e6;

typedef struct {
    ew_job *job;
    double factor[2];
    expwalk_operator probed;      /* a caller's product, with its bounds */
    const expwalk_operator *base; /* stored rows, or that */
    expwalk_operator block;
    const expwalk_operator *rows; /* real ones for one column, once they are made */
    expwalk_operator *own_base, *own_rows;
    expwalk_status status;
    char message[sizeof((expwalk_result *)0)->message]; /* of the first column that missed */
} solver;

static bool applies(const ew_job *job)
{
    return ew_job_is_complex(job) || job->question.columns > 1 || job->op->kind == EW_CALLBACK;
}

static expwalk_code make_rows(solver *s)
{
    ew_job *job = s->job;
    if (s->rows)
        return EXPWALK_OK;
    double bytes = 48.0 * (double)s->base->entries + 8.0 * s->base->n;
    expwalk_code code = ew_job_fits(job, bytes);
    code = code ? code : ew_block_store(s->base, s->factor, &s->own_rows, job->error);
    code = ew_ranks_agree(&job->ranks, code, job->error);
    s->rows = code ? NULL : s->own_rows;
    return code;
}

/* Whether the last run leaves the column unsettled, with time to go on. */
static bool needs_more(const ew_job *job, int32_t column)
{
    expwalk_status status = job->result->status;
    return status != EXPWALK_BUDGET && (!ew_column_is_met(job, column) ||
                                        (ew_job_by_entry(job) && status != EXPWALK_CONVERGED));
}

/* `tried` says that it has already been a block of its own. */
static expwalk_code solve_alone(solver *s, int32_t column, bool tried)
{
    ew_job *job = s->job;
    expwalk_code code = EXPWALK_OK;
    if (s->base->kind == EW_CALLBACK) {
        code = tried ? code : ew_ask_block(job, s->base, s->block, column, 1, false);
        bool again = !code && !job->result->vector && needs_more(job, column) &&
                     job->result->status == EXPWALK_CONVERGED;
        return again ? ew_ask_block(job, s->base, s->block, column, 1, true) : code;
    }
    if (!ew_job_is_complex(job))
        return ew_ask_real_column(job, column);
    code = make_rows(s);
    if (s->rows && (job->result->vector || !tried))
        code = ew_ask_vector(job, s->rows, column, 1, false);
    if (!code && !job->result->vector && needs_more(job, column))
        code = ew_ask_parts(job, s->rows, column);
    return code == EXPWALK_EMEMORY && tried ? EXPWALK_OK : code;
}

/* For one column of this operator, as the named kernel sees it. */
static double forecast_on(const solver *s, const expwalk_operator *op, int32_t count)
{
    ew_job job = *s->job;
    job.op = op;
    job.question.columns = 1;
    if (op != s->job->op) {
        job.options =
            ew_vector_options(s->job, count, op->skew && ew_job_is_complex(s->job), false);
        job.question.target = EXPWALK_VECTOR;
        job.question.is_complex = false;
        job.question.factor_imag = 0;
        job.question.u = (expwalk_vector){.values = s->factor}; /* not read */
    }
    return job.named->forecast(&job).work / count;
}

/* The ranks' memory may differ, so the first one's counts. */
static int32_t widest_count(const ew_job *job, int32_t left)
{
    int parts = ew_job_is_complex(job) ? 2 : 1;
    int32_t count = ew_job_by_entry(job) ? 1 : EW_WIDEST_BLOCK / parts;
    double room = job->options.max_bytes ? (double)job->options.max_bytes : INFINITY;
    while (count > 1 && (count > left || (int64_t)job->op->n * count * parts >= INT32_MAX ||
                         (8.0 + job->question.times) * ew_packing_bytes(job, count * parts) > room))
        count /= 2;
    ew_ranks_broadcast(&job->ranks, &count, sizeof count);
    return count;
}

/* Makes the block, unless single columns on real rows are the only way or the cheaper one. */
static expwalk_code plan(solver *s, bool *together)
{
    ew_job *job = s->job;
    bool is_complex = ew_job_is_complex(job), called = s->base->kind == EW_CALLBACK;
    int32_t count = widest_count(job, job->question.columns);
    *together = called || (job->named->takes_blocks && s->base->kind != EW_STENCIL &&
                           !ew_job_by_entry(job) && (is_complex || count > 1));
    if (!*together)
        return EXPWALK_OK;
    const double *factor = job->question.time == 0 ? (const double[2]){0} : s->factor;
    expwalk_code code =
        ew_block_of(s->base, factor, is_complex, !job->question.source, &s->block, job->error);
    if ((code = ew_ranks_agree(&job->ranks, code, job->error)) || called)
        return code;
    ew_block_set_width(&s->block, count * (is_complex ? 2 : 1));
    double work = forecast_on(s, &s->block, count);
    ew_ranks_broadcast(&job->ranks, &work, sizeof work);
    double cheap = work_worth_rows + products_worth_rows * ew_product_work(s->base);
    if (!is_complex || (work * job->question.columns > cheap && !make_rows(s)))
        *together = work <= forecast_on(s, is_complex ? s->rows : job->op, 1);
    ew_ranks_broadcast(&job->ranks, together, sizeof *together);
    return EXPWALK_OK;
}

/* A complex question on a stencil stores its rows. */
static expwalk_code prepare_base(solver *s)
{
    ew_job *job = s->job;
    s->base = job->op;
    if (ew_job_is_complex(job) && job->op->n >= INT32_MAX / 2)
        return ew_fail(job->error, EXPWALK_EINPUT, "a complex question needs under 2^30 rows");
    if (job->op->kind == EW_CALLBACK) {
        s->probed = *job->op;
        s->base = &s->probed;
        return ew_callback_probe(&s->probed.callback.product, &job->result->products, job->error);
    }
    if (job->op->kind != EW_STENCIL || !ew_job_is_complex(job))
        return EXPWALK_OK;
    expwalk_code code = ew_job_fits(job, 12.0 * (double)job->op->entries);
    if (!code)
        code = ew_operator_own(ew_operator_rows(job->op, false, job->error), true, &s->own_base,
                               job->error);
    s->base = s->own_base ? s->own_base : job->op;
    return code;
}

/* Keeps the verdict on the first column that misses. */
static void judge(solver *s, int32_t column)
{
    ew_job *job = s->job;
    expwalk_result *result = job->result;
    bool vouched = result->status == EXPWALK_CONVERGED;
    bool by_norm = !ew_job_by_entry(job) && !job->named->shown.sampled;
    if (s->status != EXPWALK_CONVERGED || (ew_column_is_met(job, column) && (vouched || by_norm)))
        return;
    s->status = vouched ? EXPWALK_UNRELIABLE : result->status;
    snprintf(s->message, sizeof s->message, "%s",
             vouched ? "rounding misses the tolerance, as the answer is tiny beside the norm of "
                       "x(t); give an absolute tolerance, eps"
                     : result->message);
}

/* The columns from `first` on, for which no time is left. */
static void leave_out(solver *s, int32_t first)
{
    const ew_job *job = s->job;
    size_t bytes = (size_t)ew_job_vector_bytes(job) / ew_job_answers(job);
    for (int32_t k = 0; job->result->vector && k < job->question.times; k++)
        memset((char *)job->result->vector + ew_answer_index(job, k, first) * bytes, 0,
               (size_t)(job->question.columns - first) * bytes);
    judge(s, first);
}

static expwalk_code solve_columns(solver *s, bool together)
{
    ew_job *job = s->job;
    bool plain = !ew_job_is_complex(job) && s->base->kind != EW_CALLBACK;
    for (int32_t first = 0, count; first < job->question.columns; first += count) {
        if (first > 0 && job->result->status == EXPWALK_BUDGET) {
            leave_out(s, first);
            break;
        }
        count = together ? widest_count(job, job->question.columns - first) : 1;
        bool blocked = together && (count > 1 || !plain);
        expwalk_code code =
            blocked ? ew_ask_block(job, s->base, s->block, first, count, false) : EXPWALK_OK;
        /* Scaled to norm 1, a small column may overflow although its answer does not. */
        if (code == EXPWALK_EOVERFLOW && count > 1) {
            code = EXPWALK_OK;
            blocked = false;
        }
        for (int32_t column = first; !code && column < first + count; column++) {
            if (!blocked || needs_more(job, column))
                code = solve_alone(s, column, blocked && count == 1);
            judge(s, column);
        }
        if (code)
            return code;
    }
    return EXPWALK_OK;
}

static expwalk_code solve(ew_job *job)
{
    solver s = {
        job, {job->question.factor, job->question.factor_imag}, .status = EXPWALK_CONVERGED};
    bool together = false;
    expwalk_code code = ew_ranks_agree(&job->ranks, prepare_base(&s), job->error);
    code = code ? code : plan(&s, &together);
    code = code ? code : solve_columns(&s, together);
    if (s.status != EXPWALK_CONVERGED || job->result->status != EXPWALK_CONVERGED)
        ew_job_conclude(job, s.status, "%s", s.message);
    expwalk_operator_free(s.own_base);
    expwalk_operator_free(s.own_rows);
    return code;
}

const ew_layer ew_blocks = {applies, solve};
