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
#include <stdlib.h>
#include <string.h>

#include "core/cost.h"
#include "layers/layers.h"
#include "layers/packing.h"
#include "operator/callback.h"

/* One number is taken to be this much smaller than is typical of random weights. */
static const double number_margin = 10;
static const double least_rtol = 1e-10; /* below which a guess at the tolerance is not asked for */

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

static size_t answer_index(const ew_job *job, int32_t k, int32_t column)
{
    return (size_t)k * (size_t)job->question.columns + (size_t)column;
}

static double modulus_at(const ew_job *job, size_t j)
{
    return hypot(job->result->values[j], job->result->values_imag[j]);
}

static bool column_is_met(const ew_job *job, int32_t column)
{
    for (int32_t k = 0; k < job->question.times; k++) {
        size_t j = answer_index(job, k, column);
        if (!ew_job_entry_is_met(job, modulus_at(job, j), job->result->errors[j]))
            return false;
    }
    return true;
}

/* ew_job_ask, leaving the status of this answer alone, and the memory that the layer holds. */
static expwalk_code ask(ew_job *job, const expwalk_operator *op, const expwalk_question *question,
                        expwalk_options options, double held, expwalk_result **inner)
{
    *inner = NULL;
    held += ew_job_vector_bytes(job);
    if (ew_ranks_agree(&job->ranks, ew_job_fits(job, held + 1), job->error))
        return EXPWALK_EMEMORY;
    options.max_bytes -= options.max_bytes ? (size_t)held : 0;
    job->asked = 0;
    return ew_job_ask(job, op, question, &options, inner);
}

/* The tolerance for a whole vector of `count` columns. exp(-iHt) is summed to working precision,
 * which costs few more terms and keeps the norm. */
static expwalk_options vector_options(const solver *s, int32_t count, bool skew, bool finest)
{
    const ew_job *job = s->job;
    expwalk_options options = job->options;
    double share = ew_job_by_entry(job) ? 1 : count > 1 ? 0.25 / sqrt(count) : 0.99;
    double guess = job->result->vector ? 1 : 1 / (number_margin * sqrt(job->op->n));
    bool guessed = guess == 1 || (!finest && options.rtol * guess >= least_rtol);
    options.full_precision |= skew || finest || (!guessed && options.rtol > 0);
    options.rtol *= share * (guessed ? guess : 1);
    options.eps *= M_SQRT1_2 / fmax(ew_weights_norm(job), 1e-300);
    options.each_entry = ew_job_by_entry(job);
    options.deterministic = true;
    return options;
}

/* Krylov cannot scale by a time of 0, so the block's factor is 0 instead. */
static void pass_no_time(expwalk_question *question)
{
    question->time = 1;
    question->source = NULL;
    question->source_terms = 0;
}

static expwalk_code ask_vector(solver *s, const expwalk_operator *op, int32_t first, int32_t count,
                               bool finest)
{
    ew_packing packing;
    expwalk_result *inner = NULL;
    expwalk_code code = ew_packing_open(&packing, s->job, first, count);
    if (!code) {
        if (s->job->question.time == 0 && op->kind == EW_BLOCK)
            pass_no_time(&packing.question);
        expwalk_options options =
            vector_options(s, count, op->skew && ew_job_is_complex(s->job), finest);
        options.eps = fmin(options.eps * packing.least_scale, 1e300);
        code = ask(s->job, op, &packing.question, options, ew_packing_bytes(s->job, packing.width),
                   &inner);
    }
    if (!code)
        ew_packing_read(&packing, inner, op->block.shift[1]);
    expwalk_result_free(inner);
    ew_packing_close(&packing);
    return code;
}

static expwalk_code ask_block(solver *s, int32_t first, int32_t count, bool finest)
{
    ew_job *job = s->job;
    ew_staging staging = {0};
    expwalk_operator block = s->block;
    ew_block_set_width(&block, count * (ew_job_is_complex(job) ? 2 : 1));
    if (s->base->kind != EW_CALLBACK)
        return ask_vector(s, &block, first, count, finest);
    block.block.staging = &staging;
    staging.y = ew_allocate((size_t)block.n, sizeof *staging.y, job->error);
    expwalk_code code =
        ew_ranks_agree(&job->ranks, staging.y ? EXPWALK_OK : EXPWALK_EMEMORY, job->error);
    if (!code)
        code = ask_vector(s, &block, first, count, finest);
    free(staging.y);
    if (staging.code && job->error)
        *job->error = staging.error;
    return ew_ranks_agree(&job->ranks, staging.code ? staging.code : code, job->error);
}

static expwalk_question real_column(const ew_job *job, int32_t column)
{
    expwalk_question question = job->question;
    question.columns = 1;
    question.u.values += (size_t)column * (size_t)job->op->n;
    return question;
}

static expwalk_code ask_real_column(solver *s, int32_t column)
{
    ew_job *job = s->job;
    expwalk_result *inner, *result = job->result;
    expwalk_question question = real_column(job, column);
    expwalk_code code = ask(job, job->op, &question, job->options, 0, &inner);
    size_t n = (size_t)job->op->n;
    for (int32_t k = 0; !code && k < question.times; k++) {
        size_t j = answer_index(job, k, column);
        if (inner->errors[k] > result->errors[j] && inner->status != EXPWALK_CONVERGED)
            continue;
        result->values[j] = inner->values[k];
        result->errors[j] = inner->errors[k];
        if (result->vector)
            memcpy(result->vector + j * n, inner->vector + (size_t)k * n, n * sizeof(double));
    }
    expwalk_result_free(inner);
    return code;
}

/* What is known of the modulus spares a part that is nearly 0 a tolerance relative to itself. */
static expwalk_options part_options(const ew_job *job, int32_t column)
{
    expwalk_options options = job->options;
    double least = INFINITY;
    for (int32_t k = 0; k < job->question.times; k++) {
        size_t j = answer_index(job, k, column);
        least = fmin(least, modulus_at(job, j) - job->result->errors[j]);
    }
    options.eps = fmax(options.eps, options.rtol * fmax(least, 0)) / 2;
    options.rtol /= 2;
    options.deterministic = true;
    return options;
}

static expwalk_code ask_parts(solver *s, int32_t column)
{
    ew_job *job = s->job;
    ew_packing packing;
    expwalk_result *parts[2] = {NULL, NULL}, *result = job->result;
    expwalk_code code = ew_packing_open(&packing, job, column, 1);
    for (int imaginary = 0; !code && imaginary < 2; imaginary++) {
        ew_packing_ask_part(&packing, imaginary);
        code = ask(job, s->rows, &packing.question, part_options(job, column),
                   ew_packing_bytes(job, 2), &parts[imaginary]);
    }
    for (int32_t k = 0; !code && k < job->question.times; k++) {
        size_t j = answer_index(job, k, column);
        double error = hypot(parts[0]->errors[k], parts[1]->errors[k]);
        if (error > result->errors[j])
            continue;
        result->values[j] = parts[0]->values[k];
        result->values_imag[j] = parts[1]->values[k];
        result->errors[j] = error;
    }
    expwalk_result_free(parts[0]);
    expwalk_result_free(parts[1]);
    ew_packing_close(&packing);
    return code;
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
    return status != EXPWALK_BUDGET &&
           (!column_is_met(job, column) || (ew_job_by_entry(job) && status != EXPWALK_CONVERGED));
}

/* `tried` says that it has already been a block of its own. */
static expwalk_code solve_alone(solver *s, int32_t column, bool tried)
{
    ew_job *job = s->job;
    expwalk_code code = EXPWALK_OK;
    if (s->base->kind == EW_CALLBACK) {
        code = tried ? code : ask_block(s, column, 1, false);
        bool again = !code && !job->result->vector && needs_more(job, column) &&
                     job->result->status == EXPWALK_CONVERGED;
        return again ? ask_block(s, column, 1, true) : code;
    }
    if (!ew_job_is_complex(job))
        return ask_real_column(s, column);
    code = make_rows(s);
    if (s->rows && (job->result->vector || !tried))
        code = ask_vector(s, s->rows, column, 1, false);
    if (!code && !job->result->vector && needs_more(job, column))
        code = ask_parts(s, column);
    return code == EXPWALK_EMEMORY && tried ? EXPWALK_OK : code;
}

/* For one column of this operator, as the named kernel sees it. */
static double forecast_on(const solver *s, const expwalk_operator *op, int32_t count)
{
    ew_job job = *s->job;
    job.op = op;
    job.question.columns = 1;
    if (op != s->job->op) {
        job.options = vector_options(s, count, op->skew && ew_job_is_complex(s->job), false);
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
    if (s->status != EXPWALK_CONVERGED || (column_is_met(job, column) && (vouched || by_norm)))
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
        memset((char *)job->result->vector + answer_index(job, k, first) * bytes, 0,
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
        expwalk_code code = blocked ? ask_block(s, first, count, false) : EXPWALK_OK;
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
