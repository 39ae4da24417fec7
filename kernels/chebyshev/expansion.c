#include "chebyshev/expansion.h"

#include <stdlib.h>
#include <string.h>

#include "core/cost.h"
#include "krylov/vectors.h"
#include "operator/product.h"

static const double faint = 1e-250; /* a smaller sum of squares may have underflowed */

static void add_to(ew_sum *sum, double term)
{
    *sum = ew_sum_plus(*sum, term);
}

/* Zero only if all of x is. */
static double squares(int32_t count, const double *x)
{
    double sum = ew_dot(count, x, x);
    return sum < faint && ew_peak(count, x) > 0 ? faint : sum;
}

static void add_squares(const void *vector, const ew_piece *piece)
{
    add_to(piece->sums, squares(piece->count, (const double *)vector + piece->first));
}

static double norm_of(ew_wavefront *w, const double *vector)
{
    ew_wavefront_visit(w, add_squares, vector);
    return sqrt(ew_wavefront_total(w, w->k, 0));
}

/* The piece's part of w^T p_k, but for the factor of weight_of. If the moments are doubled, w is u
 * and T_2k = 2 T_k T_k - T_0, T_2k-1 = 2 T_k T_k-1 - T_1. */
static void add_moments(const ew_expansion *e, const ew_piece *piece)
{
    const expwalk_question *q = &e->job->question;
    if (e->doubles) {
        add_to(piece->sums, ew_dot(piece->count, piece->p, piece->p));
        add_to(piece->sums + 1, ew_dot(piece->count, piece->p, piece->before));
    } else if (q->target == EXPWALK_ENTRY) {
        if (q->entry >= piece->first && q->entry - piece->first < piece->count)
            add_to(piece->sums, piece->p[q->entry - piece->first]);
    } else {
        const double *w = q->target == EXPWALK_WEIGHTS ? q->weights + piece->first : e->ones;
        add_to(piece->sums, ew_dot(piece->count, piece->p, w));
    }
}

static double weight_of(const ew_expansion *e)
{
    const expwalk_question *q = &e->job->question;
    double weight = q->target == EXPWALK_MEAN ? 1.0 / e->job->op->n : 1;
    return e->doubles && q->target != EXPWALK_WEIGHTS ? weight / q->u.constant : weight;
}

static void load_start(const void *context, const ew_piece *piece)
{
    const ew_expansion *e = context;
    const expwalk_vector u = e->job->question.u;
    for (int32_t i = 0; i < piece->count; i++)
        piece->p[i] = ew_vector_at(&u, piece->first + i);
    if (!e->job->result->vector)
        add_moments(e, piece);
    add_to(piece->sums + 1, squares(piece->count, piece->p));
}

static expwalk_code check_callback(const ew_job *job)
{
    for (int32_t i = 0; i < job->op->n; i++)
        if (!isfinite(ew_vector_at(&job->question.u, i)))
            return ew_fail(job->error, EXPWALK_EINPUT, "u[%d] is not finite", i);
    return EXPWALK_OK;
}

static expwalk_code measure(ew_expansion *e, ew_series_sizes *sizes)
{
    const expwalk_question *q = &e->job->question;
    ew_wavefront *w = &e->wavefront;
    ptrdiff_t n = e->job->op->n;
    ew_wavefront_visit(w, load_start, e);
    e->moments[0] = ew_wavefront_total(w, 0, 0);
    *sizes = (ew_series_sizes){.u = sqrt(ew_wavefront_total(w, 0, 1)),
                               .longest_dot = w->grid.width / 16 + 40};
    sizes->weights = q->target == EXPWALK_WEIGHTS ? norm_of(w, q->weights)
                     : q->target == EXPWALK_SUM   ? sqrt((double)n)
                     : q->target == EXPWALK_MEAN  ? 1 / sqrt((double)n)
                                                  : 1;
    for (int j = 0; j < q->source_terms; j++)
        sizes->source[j] = norm_of(w, q->source + j * n);
    return isfinite(sizes->u) ? EXPWALK_OK : check_callback(e->job);
}

expwalk_code ew_expansion_open(ew_expansion *e, ew_job *job, ew_series_sizes *sizes)
{
    ew_segment segment = ew_segment_of(job);
    *e = (ew_expansion){job, segment, ew_wavefront_plan(job->op, job->options.threads),
                        .degree = -1, .doubles = ew_chebyshev_doubles(job, segment)};
    int32_t width = e->wavefront.grid.width;
    double bytes =
        ew_bytes_with(job, 0) + ew_wavefront_bytes(&e->wavefront) + ew_series_bytes(job, segment);
    if (ew_job_fits(job, bytes) || ew_wavefront_allocate(&e->wavefront, job->error))
        return EXPWALK_EMEMORY;
    double spare = job->options.max_bytes ? (double)job->options.max_bytes - bytes : INFINITY;
    if (ew_chebyshev_slices(job))
        e->wavefront.grid.slices = ew_slices_make(job->op, spare, e->wavefront.threads);
    e->ones = ew_allocate((size_t)width, sizeof *e->ones, job->error);
    if (!e->ones)
        return EXPWALK_EMEMORY;
    for (int32_t i = 0; i < width; i++)
        e->ones[i] = 1;
    return measure(e, sizes);
}

void ew_expansion_free(ew_expansion *e)
{
    ew_wavefront_free(&e->wavefront);
    ew_series_free(&e->series);
    free(e->ones);
}

/* Two terms at once halve the passes over x. Lines are short, so a ragged end is not left to a
 * scalar loop: the last whole vector is computed first, and stored last. */
EW_CLONES static void add_pair(int32_t count, const double *c, const double *even,
                               const double *odd, double *restrict x)
{
    double a = c[0], b = c[1], end[EW_GRID_ALIGN];
    ptrdiff_t last = count - EW_GRID_ALIGN;
    if (last < 0) {
        for (int32_t i = 0; i < count; i++)
            x[i] += a * even[i] + b * odd[i];
        return;
    }
#pragma omp simd simdlen(8)
    for (ptrdiff_t i = 0; i < EW_GRID_ALIGN; i++)
        end[i] = x[last + i] + (a * even[last + i] + b * odd[last + i]);
    for (ptrdiff_t first = 0; first < last; first += EW_GRID_ALIGN) {
        __builtin_prefetch(x + count + first, 1);
#pragma omp simd simdlen(8)
        for (ptrdiff_t i = first; i < first + EW_GRID_ALIGN; i++)
            x[i] += a * even[i] + b * odd[i];
    }
    memcpy(x + last, end, sizeof end);
}

static void add_to_vectors(const ew_expansion *e, const ew_piece *piece)
{
    const expwalk_result *result = e->job->result;
    for (ptrdiff_t time = 0; time < result->times; time++) {
        const ew_series_time *at = &e->series.times[time];
        double *x = result->vector + time * e->job->op->n + piece->first;
        if (piece->k == 1)
            memset(x, 0, (size_t)piece->count * sizeof *x);
        if (piece->k <= at->last)
            add_pair(piece->count, at->c + piece->k - 1, piece->before, piece->p, x);
    }
}

static void take_piece(const void *context, const ew_piece *piece)
{
    const ew_expansion *e = context;
    const expwalk_question *q = &e->job->question;
    for (ptrdiff_t j = 0; j < q->source_terms; j++)
        ew_add(piece->count, e->series.forcing[(ptrdiff_t)piece->k * q->source_terms + j],
               q->source + j * e->job->op->n + piece->first, piece->p);
    if (q->target != EXPWALK_VECTOR)
        add_moments(e, piece);
    else if (piece->k % 2)
        add_to_vectors(e, piece);
}

static void take_moment(ew_expansion *e, int32_t degree, double moment)
{
    expwalk_result *result = e->job->result;
    moment *= weight_of(e);
    for (int32_t time = 0; time < result->times; time++)
        if (degree <= e->series.times[time].last)
            result->values[time] += e->series.times[time].c[degree] * moment;
}

static void take_moments(ew_expansion *e, int32_t k)
{
    double sum = ew_wavefront_total(&e->wavefront, k, 0);
    if (k == 1)
        take_moment(e, 0, e->moments[0]);
    if (!e->doubles) {
        take_moment(e, k, sum);
        return;
    }
    double mixed = ew_wavefront_total(&e->wavefront, k, 1);
    if (k == 1)
        e->moments[1] = mixed;
    take_moment(e, 2 * k - 1, 2 * mixed - e->moments[1]);
    take_moment(e, 2 * k, 2 * sum - e->moments[0]);
}

int32_t ew_expansion_products(const ew_expansion *e, int32_t degree)
{
    return e->doubles ? (degree + 1) / 2 : degree;
}

void ew_expansion_advance(ew_expansion *e, int32_t degree)
{
    ew_wavefront *w = &e->wavefront;
    int32_t from = w->k, steps = ew_expansion_products(e, degree) - from;
    int32_t most = from == 0 ? w->batch - 1 : w->batch;
    ew_wavefront_advance(w, steps < most ? steps : most, take_piece, e);
    for (int32_t k = from + 1; !e->job->result->vector && k <= w->k; k++)
        take_moments(e, k);
    e->degree = e->doubles ? 2 * w->k - 1 : w->k;
    e->job->result->products = (uint64_t)w->k;
}

bool ew_expansion_is_bounded(ew_expansion *e)
{
    ew_wavefront *w = &e->wavefront;
    return norm_of(w, w->p[w->k % 2]) <= 1.01 * e->series.most[w->k];
}

void ew_expansion_settle(ew_expansion *e)
{
    expwalk_result *result = e->job->result;
    for (int32_t time = 0; time < result->times; time++) {
        const ew_series_time *at = &e->series.times[time];
        int32_t degree = e->degree < at->last ? e->degree : at->last;
        result->errors[time] = ew_series_tail(&e->series, time, degree) + at->rounding;
        if (result->vector && e->degree > 0)
            result->values[time] =
                norm_of(&e->wavefront, result->vector + (ptrdiff_t)time * e->job->op->n);
    }
}
