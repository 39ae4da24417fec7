#include "krylov/arnoldi.h"

#include <math.h>
#include <string.h>

#include "krylov/vectors.h"

enum {
    MAX_SWEEPS = 3,
    ROTATION_BUFFER = 8192 /* numbers; at least the most vectors kept */
};

static double *vector(const ew_arnoldi *a, int j, ew_chunk chunk)
{
    return a->vectors + j * a->space->stride + chunk.first;
}

void ew_arnoldi_start(ew_arnoldi *a, double target)
{
    a->kept = a->size = 0;
    a->targets[0] = target;
    memset(a->h, 0, (size_t)a->room * (size_t)a->room * sizeof *a->h);
}

/* Which earlier vectors a pass subtracts from the next one, and which it then measures it against:
 * the last two, those that the recurrence needs, or none. */
typedef enum {
    NONE,
    RECENT,
    NEEDED
} selection;

static bool is_selected(const ew_arnoldi *a, selection which, int j)
{
    bool recent = j + 2 >= a->size;
    return which != NONE && (recent || (which == NEEDED && (!a->symmetric || j < a->kept)));
}

typedef struct {
    const ew_arnoldi *a;
    bool multiply;
    selection subtract, measure;
    const double *weights;
} sweep;

/* Returns a dot product for each earlier vector, then the next one's sum of squares. */
static void sweep_chunk(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const sweep *s = context;
    const ew_arnoldi *a = s->a;
    double *next = vector(a, a->size, chunk);
    if (s->multiply) {
        ew_space_product(space, a->vectors + (a->size - 1) * space->stride, chunk, next);
        ew_blend(chunk.count, space->job->question.time, next, 0, next);
    }
    for (int j = 0; j < a->size; j++)
        if (is_selected(a, s->subtract, j))
            ew_add(chunk.count, -s->weights[j], vector(a, j, chunk), next);
    for (int j = 0; j < a->size; j++)
        sums[j] =
            is_selected(a, s->measure, j) ? ew_dot(chunk.count, vector(a, j, chunk), next) : 0;
    sums[a->size] = ew_dot(chunk.count, next, next);
}

/* Subtracts what the last sweep measured, enters it in H, and returns the sum of squares left. */
static double subtract(ew_arnoldi *a, selection measured, selection measure)
{
    double *weights = memcpy(a->sums + a->room, a->sums, (size_t)a->size * sizeof *a->sums);
    ew_add(a->size, 1, weights, a->h + (ptrdiff_t)(a->size - 1) * a->room);
    ew_space_sweep(a->space, sweep_chunk, &(sweep){a, false, measured, measure, weights},
                   a->size + 1, a->sums);
    return a->sums[a->size];
}

/* Classical Gram-Schmidt. The last two vectors hold most of a product and go first, which
 * usually saves repeating the sweep over all of them. */
static double orthogonalise(ew_arnoldi *a)
{
    double before = subtract(a, RECENT, NEEDED), after = subtract(a, NEEDED, NONE);
    for (int sweeps = 1; sweeps < MAX_SWEEPS && after < before / 4; sweeps++) {
        before = subtract(a, NONE, NEEDED);
        after = subtract(a, NEEDED, NONE);
    }
    return after;
}

typedef struct {
    const ew_arnoldi *a;
    double factor;
} normalising;

static void normalise(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const normalising *n = context;
    double *next = vector(n->a, n->a->size, chunk);
    ew_blend(chunk.count, n->factor, next, 0, next);
    sums[0] = ew_space_target(space, next, chunk);
}

double ew_arnoldi_step(ew_arnoldi *a)
{
    const ew_space *space = a->space;
    a->size++;
    ew_job_region(space->job, "product", true);
    ew_space_sweep(space, sweep_chunk, &(sweep){a, true, NONE, RECENT, NULL}, a->size + 1, a->sums);
    ew_job_region(space->job, "product", false);
    space->job->result->products++;
    ew_job_region(space->job, "orthogonalise", true);
    double squares = orthogonalise(a);
    double length = ew_space_length(space, a->vectors + a->size * space->stride, squares);
    if (a->size == space->size && length <= 1e-14 * space->norm + 1e-14)
        length = 0;
    if (length > 0)
        ew_space_sweep(space, normalise, &(normalising){a, 1 / length}, 1, a->targets + a->size);
    ew_job_region(space->job, "orthogonalise", false);
    a->h[(ptrdiff_t)(a->size - 1) * a->room + a->size] = length;
    return length;
}

typedef struct {
    const ew_arnoldi *a;
    const double *q;
    int kept;
} rotating;

static void rotate(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    (void)space, (void)sums;
    const rotating *r = context;
    const ew_arnoldi *a = r->a;
    double buffer[ROTATION_BUFFER];
    int most = ROTATION_BUFFER / (r->kept + 1);
    for (int done = 0; done < chunk.count; done += most) {
        ew_chunk part = {chunk.first + done, chunk.count - done < most ? chunk.count - done : most};
        for (int j = 0; j < a->size; j++)
            for (ptrdiff_t k = 0; k < r->kept; k++)
                ew_blend(part.count, r->q[k * a->size + j], vector(a, j, part), j > 0,
                         buffer + k * most);
        for (int k = 0; k <= r->kept; k++)
            memmove(vector(a, k, part),
                    k < r->kept ? buffer + (ptrdiff_t)k * most : vector(a, a->size, part),
                    (size_t)part.count * sizeof *buffer);
    }
}

void ew_arnoldi_restart(ew_arnoldi *a, const ew_schur *schur, int kept)
{
    int size = a->size;
    double length = a->h[(ptrdiff_t)(size - 1) * a->room + size];
    ew_job_region(a->space->job, "orthogonalise", true);
    ew_space_sweep(a->space, rotate, &(rotating){a, schur->q, kept}, 0, NULL);
    ew_job_region(a->space->job, "orthogonalise", false);
    for (ptrdiff_t k = 0; k < kept; k++)
        a->sums[k] = ew_dot(size, a->targets, schur->q + k * size);
    a->sums[kept] = a->targets[size];
    ew_arnoldi_start(a, 0);
    memcpy(a->targets, a->sums, (size_t)(kept + 1) * sizeof *a->sums);
    for (ptrdiff_t k = 0; k < kept; k++) {
        memcpy(a->h + k * a->room, schur->t + k * size, (size_t)kept * sizeof *a->h);
        a->h[k * a->room + kept] = length * schur->q[k * size + size - 1];
    }
    a->kept = a->size = kept;
}
