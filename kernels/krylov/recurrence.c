#include "krylov/recurrence.h"

#include <math.h>

#include "krylov/vectors.h"

double *ew_recurrence_vector(const ew_recurrence *r, int j)
{
    if (j == 0 && r->from_ones)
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
    } else {
        start = ew_initial_direction(space, r->vectors);
        r->lengths[0] = 1;
    }
    r->targets[0] = start.target;
    return start;
}

typedef struct {
    const double *previous, *current;
    double *next; /* may be `previous` */
    double of_product, of_previous, of_current;
} step;

static void multiply(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const step *s = context;
    double product[EW_CHUNK], *next = s->next + chunk.first;
    if (s->previous == s->next) {
        ew_space_product(space, s->current, chunk, product);
        ew_blend(chunk.count, s->of_product, product, s->of_previous, next);
    } else {
        ew_space_product(space, s->current, chunk, next);
        ew_blend(chunk.count, s->of_previous, ew_space_rows(space, s->previous, chunk),
                 s->of_product, next);
    }
    sums[0] = ew_dot(chunk.count, next, ew_space_rows(space, s->current, chunk));
}

static void orthogonalise(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const step *s = context;
    double *next = s->next + chunk.first;
    ew_add(chunk.count, s->of_current, ew_space_rows(space, s->current, chunk), next);
    sums[0] = ew_dot(chunk.count, next, next);
    sums[1] = ew_space_target(space, next, chunk);
}

void ew_recurrence_step(ew_recurrence *r, int j)
{
    const ew_space *space = r->space;
    double length = r->lengths[j], sums[2];
    step s = {.previous = j ? ew_recurrence_vector(r, j - 1) : NULL,
              .current = ew_recurrence_vector(r, j),
              .next = ew_recurrence_vector(r, j + 1),
              .of_product = space->job->question.time / length,
              .of_previous = j ? -length / r->lengths[j - 1] : 0};
    ew_job_region(space->job, "product", true);
    ew_space_sweep(space, multiply, &s, 1, sums);
    ew_job_region(space->job, "product", false);
    space->job->result->products++;
    r->diagonal[j] = sums[0] / length;
    s.of_current = -r->diagonal[j] / length;
    ew_job_region(space->job, "orthogonalise", true);
    ew_space_sweep(space, orthogonalise, &s, 2, sums);
    ew_job_region(space->job, "orthogonalise", false);
    r->lengths[j + 1] = ew_space_length(space, s.next, sums[0]);
    r->targets[j + 1] = r->lengths[j + 1] > 0 ? sums[1] / r->lengths[j + 1] : 0;
}
