#include "krylov/survey.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "krylov/vectors.h"

/* The greatest of the single values that the chunks of the last sweep returned. */
static double greatest_sum(const ew_space *space)
{
    double most = -INFINITY;
    for (int64_t c = 0; c * EW_CHUNK < space->size; c++)
        most = fmax(most, space->partial_sums[c]);
    return most;
}

static void find_peak(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const double *v = ew_space_rows(space, context, chunk);
    double peak = 0;
#pragma omp simd reduction(max : peak)
    for (int i = 0; i < chunk.count; i++)
        peak = fabs(v[i]) > peak ? fabs(v[i]) : peak;
    sums[0] = peak;
}

typedef struct {
    double *v, factor;
} scaling;

static void rescale(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const scaling *s = context;
    double *v = s->v + chunk.first;
    ew_blend(chunk.count, s->factor, v, 0, v);
    sums[0] = ew_dot(chunk.count, v, v);
    sums[1] = ew_space_target(space, v, chunk);
}

ew_direction ew_normalise(const ew_space *space, double *v)
{
    double sums[2];
    ew_space_sweep(space, find_peak, v, 1, sums);
    double peak = greatest_sum(space);
    if (isinf(peak))
        return (ew_direction){INFINITY, 1, 0};
    scaling coarse = {v, ldexp(1, -ilogb(fmax(peak, DBL_MIN)))};
    ew_space_sweep(space, rescale, &coarse, 2, sums);
    double length = sqrt(sums[0]);
    if (length == 0)
        return (ew_direction){0, 0, 0};
    ew_space_sweep(space, rescale, &(scaling){v, 1 / length}, 2, sums);
    return (ew_direction){(long double)length / coarse.factor, peak * coarse.factor / length,
                          sums[1]};
}

static void fill_start(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    (void)sums;
    double *v = ((const scaling *)context)->v;
    for (int64_t i = chunk.first; i < chunk.first + chunk.count; i++)
        if (i < space->n)
            v[i] = ew_vector_at(&space->job->question.u, (int32_t)i);
        else
            v[i] = i == space->n ? (double)space->source_size : 0;
}

ew_direction ew_initial_direction(const ew_space *space, double *v)
{
    ew_space_sweep(space, fill_start, &(scaling){v, 1}, 0, NULL);
    return ew_normalise(space, v);
}

static bool can_fill(const ew_space *space, const double *v, int64_t i)
{
    const expwalk_operator *op = space->job->op;
    const expwalk_question *q = &space->job->question;
    if (op->kind == EW_STENCIL)
        return true;
    for (int32_t k = op->row_start[i]; k < op->row_start[i + 1]; k++)
        if (v[op->columns[k]] != 0)
            return true;
    for (int k = 0; k < q->source_terms; k++)
        if (q->source[k * space->n + i] != 0)
            return true;
    return false;
}

static void find_least(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const double *v = context;
    double least = INFINITY;
    for (int64_t i = chunk.first; i < chunk.first + chunk.count && i < space->n; i++)
        if (fabs(v[i]) < least && (v[i] != 0 || can_fill(space, v, i)))
            least = fabs(v[i]);
    sums[0] = -least;
}

double ew_coverage(const ew_space *space, const double *v)
{
    double unused;
    ew_space_sweep(space, find_least, v, 1, &unused);
    double least = -greatest_sum(space);
    return isfinite(least) ? least : 0;
}

static double weight_at(const expwalk_question *q, int32_t i)
{
    if (q->target == EXPWALK_WEIGHTS)
        return q->weights[i];
    return q->target != EXPWALK_ENTRY || i == q->entry;
}

bool ew_target_is_start(const ew_job *job)
{
    const expwalk_question *q = &job->question;
    if (q->target == EXPWALK_VECTOR)
        return false;
    if ((q->target == EXPWALK_MEAN || q->target == EXPWALK_SUM) && ew_vector_is_constant(&q->u))
        return true;
    double ratio = 0;
    for (int32_t i = 0; i < job->op->n; i++) {
        double u = ew_vector_at(&q->u, i), w = weight_at(q, i);
        if (ratio == 0 && w != 0)
            ratio = u / w;
        if (u != ratio * w || (ratio == 0 && w != 0))
            return false;
    }
    return true;
}

void ew_bound_growth(ew_space *space, double *scratch)
{
    const expwalk_operator *op = space->job->op;
    double t = space->job->question.time;
    if (!op->symmetric) {
        memset(scratch, 0, (size_t)op->n * sizeof *scratch);
        for (int32_t i = 0; i < op->n; i++)
            for (int32_t k = op->row_start[i]; k < op->row_start[i + 1]; k++) {
                double a = t * ew_entry_value(op, k);
                double half = (op->columns[k] == i ? a : fabs(a)) / 2;
                scratch[i] += half;
                scratch[op->columns[k]] += half;
            }
        space->growth = -INFINITY;
        for (int32_t i = 0; i < op->n; i++)
            space->growth = scratch[i] > space->growth ? scratch[i] : space->growth;
    }
    if (space->size > space->n) {
        space->growth = fmax(space->growth, 0) + 1.5;
        space->row_growth = fmax(space->row_growth, 0) + 1;
    }
}
