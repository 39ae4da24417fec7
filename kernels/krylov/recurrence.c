#include "krylov/recurrence.h"

#include <math.h>

#include "krylov/plan.h"
#include "krylov/vectors.h"

double *ew_recurrence_vector(const ew_recurrence *r, int j)
{
    if ((j == 0 && r->from_ones) || (j == 1 && r->by_degrees))
        return NULL;
    return r->vectors + r->space->stride * (j < r->stored ? j : r->stored + (j - r->stored) % 2);
}

static void target_of_ones(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    (void)context;
    sums[0] = ew_space_target(space, space->ones, chunk);
}

ew_direction ew_recurrence_start(ew_recurrence *r)
{
    const ew_space *space = r->space;
    ew_direction start;
    if (r->from_ones) {
        double length = r->lengths[0] = sqrt((double)space->n), target;
        ew_space_sweep(space, target_of_ones, NULL, 1, &target);
        start = (ew_direction){(long double)space->job->question.u.constant * length, 1 / length,
                               target / length};
        const ew_job *job = space->job;
        /* At a shorter time the vector's squares could underflow, which needs a look at it. */
        r->by_degrees =
            job->op->kind == EW_SPARSE && !job->op->values && fabs(job->question.time) > 1e-100;
        r->slope = job->question.time / length;
    } else {
        start = ew_initial_direction(space, r->vectors);
        r->lengths[0] = 1;
    }
    r->targets[0] = start.target;
    return start;
}

/* From vector j, and j - 1, to j + 1. */
typedef struct {
    const ew_recurrence *r;
    int j;
    double of_product, of_previous, of_current;
    const double *weights; /* for ew_recurrence_replay */
} step;

/* A chunk of vector j, computed into `spare` if it is not stored. */
static const double *rows_of(const ew_recurrence *r, int j, ew_chunk chunk, double *spare)
{
    if (j != 1 || !r->by_degrees)
        return ew_space_rows(r->space, ew_recurrence_vector(r, j), chunk);
    ew_space_product(r->space, NULL, chunk, spare);
    ew_blend(chunk.count, r->offset, r->space->ones, r->slope, spare);
    return spare;
}

static void multiply(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const step *s = context;
    const ew_recurrence *r = s->r;
    double spare[EW_CHUNK], *stored = ew_recurrence_vector(r, s->j + 1);
    double *next = stored ? stored + chunk.first : spare;
    bool in_place = s->j > 0 && stored == ew_recurrence_vector(r, s->j - 1);
    double *product = in_place ? spare : next;
    if (s->j == 1 && r->by_degrees)
        ew_product_of_degrees(space->job->op, r->slope, r->offset, (int32_t)chunk.first,
                              chunk.count, product);
    else
        ew_space_product(space, ew_recurrence_vector(r, s->j), chunk, product);
    if (in_place)
        ew_blend(chunk.count, s->of_product, product, s->of_previous, next);
    else
        ew_blend(chunk.count, s->of_previous,
                 s->j ? rows_of(r, s->j - 1, chunk, spare) : space->ones, s->of_product, next);
    if (sums)
        sums[0] = ew_dot(chunk.count, next, rows_of(r, s->j, chunk, spare));
}

static void orthogonalise(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const step *s = context;
    double spare[EW_CHUNK], *stored = ew_recurrence_vector(s->r, s->j + 1);
    if (stored)
        ew_add(chunk.count, s->of_current, rows_of(s->r, s->j, chunk, spare), stored + chunk.first);
    const double *next = rows_of(s->r, s->j + 1, chunk, spare);
    sums[0] = ew_dot(chunk.count, next, next);
    sums[1] = ew_space_target(space, next, chunk);
}

static step step_from(const ew_recurrence *r, int j)
{
    return (step){.r = r,
                  .j = j,
                  .of_product = r->space->job->question.time / r->lengths[j],
                  .of_previous = j ? -r->lengths[j] / r->lengths[j - 1] : 0};
}

void ew_recurrence_step(ew_recurrence *r, int j)
{
    const ew_space *space = r->space;
    double length = r->lengths[j], sums[2];
    step s = step_from(r, j);
    ew_job_region(space->job, "product", true);
    ew_product_prepare(space->job->op, ew_recurrence_vector(r, j));
    ew_space_sweep(space, multiply, &s, 1, sums);
    ew_job_region(space->job, "product", false);
    space->job->result->products++;
    ew_job_spend(space->job, ew_lanczos_step_work(space->job->op) +
                                 (j <= r->stored ? ew_touch_work(space->job->op) : 0));
    r->diagonal[j] = sums[0] / length;
    s.of_current = -r->diagonal[j] / length;
    if (j == 0)
        r->offset = s.of_current;
    ew_job_region(space->job, "orthogonalise", true);
    ew_space_sweep(space, orthogonalise, &s, 2, sums);
    ew_job_region(space->job, "orthogonalise", false);
    const double *next = ew_recurrence_vector(r, j + 1);
    r->lengths[j + 1] = next ? ew_space_length(space, next, sums[0]) : sqrt(sums[0]);
    r->targets[j + 1] = r->lengths[j + 1] > 0 ? sums[1] / r->lengths[j + 1] : 0;
}

static void replay(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    (void)sums;
    const step *s = context;
    double *next = ew_recurrence_vector(s->r, s->j + 1) + chunk.first;
    multiply(space, s, chunk, NULL);
    ew_add(chunk.count, s->of_current, ew_recurrence_vector(s->r, s->j) + chunk.first, next);
    for (int32_t k = 0; k < space->job->question.times; k++)
        ew_add(chunk.count, s->weights[k], next,
               space->job->result->vector + k * space->n + chunk.first);
}

void ew_recurrence_replay(const ew_recurrence *r, int j, const double *weights)
{
    ew_job *job = r->space->job;
    step s = step_from(r, j);
    s.of_current = -r->diagonal[j] / r->lengths[j];
    s.weights = weights;
    ew_job_region(job, "product", true);
    ew_product_prepare(job->op, ew_recurrence_vector(r, j));
    ew_space_sweep(r->space, replay, &s, 0, NULL);
    ew_job_region(job, "product", false);
    job->result->products++;
    ew_job_spend(job, ew_lanczos_replay_work(job));
}
