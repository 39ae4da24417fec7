#include "krylov/survey.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "krylov/vectors.h"

#define SAFE_TO_SQUARE 1e100

/* The greatest of the last values that the chunks returned in a sweep of this width. */
static double greatest_sum(const ew_space *space, int width)
{
    double most = -INFINITY;
    for (int64_t c = 0; c * EW_CHUNK < space->size; c++)
        most = fmax(most, space->partial_sums[(c + 1) * width - 1]);
    return most;
}

typedef struct {
    double *v, factor;
    bool fill; /* with y(0) first */
} scaling;

static void fill_start(const ew_space *space, ew_chunk chunk, double *v)
{
    const expwalk_vector u = space->job->question.u;
    int64_t i = chunk.first, end = i + chunk.count;
    for (; i < end && i < space->n; i++)
        v[i] = ew_vector_at(&u, (int32_t)i);
    for (; i < end; i++)
        v[i] = i == space->n ? (double)space->source_size : 0;
}

/* Returns the sum of squares and the largest entry. */
static void measure(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const scaling *s = context;
    if (s->fill)
        fill_start(space, chunk, s->v);
    sums[0] = ew_dot(chunk.count, s->v + chunk.first, s->v + chunk.first);
    sums[1] = ew_peak(chunk.count, s->v + chunk.first);
}

/* Returns the sum of squares and the target. */
static void rescale(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const scaling *s = context;
    double *v = s->v + chunk.first;
    ew_blend(chunk.count, s->factor, v, 0, v);
    sums[0] = ew_dot(chunk.count, v, v);
    sums[1] = ew_space_target(space, v, chunk);
}

static ew_direction normalise(const ew_space *space, double *v, bool fill)
{
    double sums[2], coarse = 1;
    ew_space_sweep(space, measure, &(scaling){v, 1, fill}, 2, sums);
    double peak = greatest_sum(space, 2);
    if (isnan(sums[0]) || isinf(peak) || peak == 0)
        return (ew_direction){sums[0], 0, 0};
    if (peak < 1 / SAFE_TO_SQUARE || peak > SAFE_TO_SQUARE) {
        coarse = ldexp(1, -ilogb(fmax(peak, DBL_MIN)));
        ew_space_sweep(space, rescale, &(scaling){v, coarse, false}, 2, sums);
    }
    double length = sqrt(sums[0]);
    ew_space_sweep(space, rescale, &(scaling){v, 1 / length, false}, 2, sums);
    return (ew_direction){(long double)length / coarse, peak * coarse / length, sums[1]};
}

ew_direction ew_normalise(const ew_space *space, double *v)
{
    return normalise(space, v, false);
}

ew_direction ew_initial_direction(const ew_space *space, double *v)
{
    return normalise(space, v, true);
}

static bool can_fill(const ew_space *space, const double *v, int64_t i)
{
    const expwalk_operator *op = space->job->op;
    const expwalk_question *q = &space->job->question;
    if (op->kind != EW_SPARSE)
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

double ew_least_entry(const ew_space *space, const double *v)
{
    double unused;
    ew_space_sweep(space, find_least, v, 1, &unused);
    double least = -greatest_sum(space, 1);
    return isfinite(least) ? least : 0;
}

bool ew_target_is_start(const ew_job *job)
{
    const expwalk_question *q = &job->question;
    if (q->target == EXPWALK_VECTOR)
        return false;
    if ((q->target == EXPWALK_MEAN || q->target == EXPWALK_SUM) && ew_vector_is_constant(&q->u))
        return true;
    double first_u = 0, first_w = 0;
    for (int32_t i = 0; i < job->op->n; i++) {
        double u = ew_vector_at(&q->u, i), w = ew_job_weight(job, i);
        if (first_w == 0) {
            first_u = u;
            first_w = w;
        }
        if ((u == 0) != (w == 0) || (long double)u * first_w != (long double)first_u * w)
            return false;
    }
    return true;
}

void ew_bound_growth(ew_space *space, double *rows, double *columns)
{
    const expwalk_operator *op = space->job->op;
    double t = space->job->question.time;
    if (op->kind == EW_BLOCK) {
        space->growth = fabs(t) * op->block.growth[t < 0];
        space->sum_growth = fmin(space->growth, space->row_growth);
    } else if (!op->symmetric) {
        memset(columns, 0, (size_t)op->n * sizeof *columns);
        for (int32_t i = 0; i < op->n; i++) {
            double row = 0;
            for (int32_t k = op->row_start[i]; k < op->row_start[i + 1]; k++) {
                double a = t * ew_entry_value(op, k), term = op->columns[k] == i ? a : fabs(a);
                row += term;
                columns[op->columns[k]] += term;
            }
            rows[i] = row;
        }
        double by_columns = space->growth = -INFINITY;
        for (int32_t i = 0; i < op->n; i++) {
            double mean = rows[i] / 2 + columns[i] / 2;
            space->growth = mean > space->growth ? mean : space->growth;
            by_columns = columns[i] > by_columns ? columns[i] : by_columns;
        }
        space->sum_growth = fmin(space->row_growth, by_columns);
    }
    if (space->size > space->n) {
        space->growth = fmax(space->growth, 0) + 1.5;
        space->sum_growth = fmax(space->sum_growth, 0) + 2;
        space->row_growth = fmax(space->row_growth, 0) + 1;
    }
}
