#include "krylov/space.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/vectors.h"

static int64_t chunk_count(const ew_space *space)
{
    return (space->size + EW_CHUNK - 1) / EW_CHUNK;
}

/* The chunk's rows that lie before row `end`. */
static int rows_before(ew_chunk chunk, int64_t end)
{
    int64_t count = end - chunk.first;
    return count < 0 ? 0 : count < chunk.count ? (int)count : chunk.count;
}

static long double norm_of(const double *v, int64_t n, long double *absolute_sum)
{
    long double squares = 0, sum = 0;
    for (int64_t i = 0; i < n; i++) {
        squares += (long double)v[i] * v[i];
        sum += fabs(v[i]);
    }
    *absolute_sum = sum;
    return sqrtl(squares);
}

static void measure_target(ew_space *space)
{
    const expwalk_question *q = &space->job->question;
    space->w_norm = space->w_sum = 1;
    if (q->target == EXPWALK_WEIGHTS) {
        space->w_norm = norm_of(q->weights, space->n, &space->w_sum);
    } else if (q->target == EXPWALK_VECTOR) {
        space->w_sum = sqrtl(space->n);
    } else if (q->target != EXPWALK_ENTRY) {
        space->w_sum = q->target == EXPWALK_SUM ? space->n : 1;
        space->w_norm = space->w_sum / sqrtl(space->n);
    }
}

/* Scales the added unknowns so that their columns of M have a norm of at most 1. */
static void measure_source(ew_space *space)
{
    const expwalk_question *q = &space->job->question;
    long double norms[EXPWALK_MAX_SOURCE_TERMS], unused;
    for (int k = 0; k < q->source_terms; k++) {
        norms[k] = norm_of(q->source + k * space->n, space->n, &unused);
        space->source_size += fabsl(powl(q->time, k + 1)) * norms[k];
    }
    for (int k = 0; k < q->source_terms; k++)
        if (norms[k] > 0)
            space->source_scales[k] = (double)(powl(q->time, k) / space->source_size);
}

expwalk_code ew_space_open(ew_space *space, ew_job *job, int width)
{
    const expwalk_operator *op = job->op;
    double t = job->question.time;
    *space = (ew_space){.job = job,
                        .n = op->n,
                        .size = (int64_t)op->n + job->question.source_terms,
                        .threads = ew_product_threads(op, job->options.threads),
                        .norm = fabs(t) * fmax(op->potentials[0].most, op->potentials[1].most),
                        .row_growth = fabs(t) * op->potentials[t < 0].most};
    /* An odd number of cache lines keeps the vectors from competing for the same cache sets. */
    space->stride = ((space->size + 7) / 8 | 1) * 8;
    space->growth = space->sum_growth = op->symmetric ? space->row_growth : INFINITY;
    for (int i = 0; i < EW_CHUNK; i++)
        space->ones[i] = 1;
    measure_target(space);
    measure_source(space);
    space->partial_sums =
        ew_allocate((size_t)chunk_count(space), (size_t)width * sizeof(double), job->error);
    return space->partial_sums ? EXPWALK_OK : EXPWALK_EMEMORY;
}

void ew_space_close(ew_space *space)
{
    free(space->partial_sums);
}

static void visit(const ew_space *space, ew_pass *pass, const void *context, int width, int64_t c)
{
    ew_chunk chunk = {c * EW_CHUNK, EW_CHUNK};
    chunk.count = rows_before(chunk, space->size);
    pass(space, context, chunk, space->partial_sums + c * width);
}

void ew_space_sweep(const ew_space *space, ew_pass *pass, const void *context, int width,
                    double *sums)
{
    int64_t chunks = chunk_count(space);
    if (space->threads == 1) {
        for (int64_t c = 0; c < chunks; c++)
            visit(space, pass, context, width, c);
    } else {
#pragma omp parallel for schedule(guided) num_threads(space->threads)
        for (int64_t c = 0; c < chunks; c++)
            visit(space, pass, context, width, c);
    }
    for (int j = 0; j < width; j++) {
        long double sum = 0;
        for (int64_t c = 0; c < chunks; c++)
            sum += space->partial_sums[c * width + j];
        sums[j] = (double)sum;
    }
}

void ew_space_product(const ew_space *space, const double *v, ew_chunk chunk, double *y)
{
    const expwalk_question *q = &space->job->question;
    int count = rows_before(chunk, space->n);
    if (count > 0)
        ew_product_rows(space->job->op, v, (int32_t)chunk.first, count, y);
    for (int k = 0; count > 0 && k < q->source_terms; k++)
        ew_add(count, space->source_scales[k] * v[space->n + k],
               q->source + k * space->n + chunk.first, y);
    for (int i = count; i < chunk.count; i++)
        y[i] = chunk.first + i > space->n ? v[chunk.first + i - 1] / q->time : 0;
}

double ew_space_target(const ew_space *space, const double *rows, ew_chunk chunk)
{
    const expwalk_question *q = &space->job->question;
    int count = rows_before(chunk, space->n);
    int64_t place = q->entry - chunk.first;
    if (q->target == EXPWALK_VECTOR || count == 0)
        return 0;
    if (q->target == EXPWALK_ENTRY)
        return place >= 0 && place < count ? rows[place] : 0;
    if (q->target != EXPWALK_WEIGHTS)
        return ew_dot(count, space->ones, rows) / sqrt((double)space->n);
    double unit[EW_CHUNK];
    ew_blend(count, (double)(1 / space->w_norm), q->weights + chunk.first, 0, unit);
    return ew_dot(count, unit, rows);
}

double ew_space_length(const ew_space *space, const double *v, double squares)
{
    if (!(sqrt(squares) <= EW_UNDERFLOW_LENGTH))
        return sqrt(squares);
    for (int64_t i = 0; i < space->size; i++)
        if (v[i] != 0)
            return EW_UNDERFLOW_LENGTH;
    return 0;
}

typedef struct {
    ew_combination combination;
    ew_update update;
    double unit; /* about 1 / the result's norm, so that the squares stay in range */
} combining;

static void combine(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const combining *c = context;
    int count = rows_before(chunk, c->update.rows);
    double rows[EW_CHUNK], *x = c->update.x + chunk.first;
    memset(rows, 0, (size_t)count * sizeof *rows);
    ew_add_many(count, c->combination.count, c->combination.weights,
                c->combination.basis + chunk.first, space->stride, rows);
    /* In two halves, since the scale alone may be out of range. */
    double root = (double)sqrtl(c->update.scale);
    ew_blend(count, root, rows, 0, rows);
    ew_blend(count, root, rows, 0, rows);
    if (!c->update.fresh)
        ew_add(count, 1, x, rows);
    if (c->update.keep && count > 0)
        memcpy(x, rows, (size_t)count * sizeof *x);
    ew_blend(count, c->unit, rows, 0, rows);
    sums[0] = ew_dot(count, rows, rows);
}

long double ew_space_combine(const ew_space *space, ew_combination combination, ew_update update)
{
    combining context = {combination, update,
                         (double)(1 / fminl(fmaxl(update.guess, DBL_MIN), 1 / DBL_MIN))};
    double squares;
    ew_space_sweep(space, combine, &context, 1, &squares);
    return sqrtl(squares) / context.unit;
}
