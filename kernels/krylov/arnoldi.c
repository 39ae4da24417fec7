#include "krylov/arnoldi.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "krylov/vectors.h"

#define MAX_CANCELLATION 1e-4 /* of the squares, in a single pass */
#define LENGTH_SLACK 1e-6     /* in a basis vector's squares */

enum {
    MAX_SWEEPS = 12 /* enough to take a vector within the span down to underflow */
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

/* Which earlier vectors a pass subtracts from the next one, or measures it against. */
typedef enum {
    NONE,
    RECENT, /* the last two */
    NEEDED  /* all, or for a symmetric matrix the kept ones and the last two */
} selection;

/* The vectors before `head` and those from `tail` on. */
typedef struct {
    int head, tail;
} ends;

static ends select_ends(const ew_arnoldi *a, selection which)
{
    if (which == NONE)
        return (ends){0, a->size};
    int head = which == RECENT ? 0 : a->symmetric ? a->kept : a->size;
    return (ends){head, a->size - 2 > head ? a->size - 2 : head};
}

/* The steps of one pass over the next vector, in this order. */
typedef struct {
    const ew_arnoldi *a;
    bool multiply;
    selection subtract;
    double factor;
    selection measure;
} sweep;

/* Returns minus the dot product with each earlier vector, the sum of squares, and the target. */
static void sweep_chunk(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    const sweep *s = context;
    const ew_arnoldi *a = s->a;
    double *next = vector(a, a->size, chunk);
    if (s->multiply)
        ew_space_product(space, a->vectors + (a->size - 1) * space->stride, chunk, next);
    ends taken = select_ends(a, s->subtract), measured = select_ends(a, s->measure);
    ew_add_many(chunk.count, taken.head, a->sums, vector(a, 0, chunk), space->stride, next);
    ew_add_many(chunk.count, a->size - taken.tail, a->sums + taken.tail,
                vector(a, taken.tail, chunk), space->stride, next);
    if (s->factor != 1)
        ew_blend(chunk.count, s->factor, next, 0, next);
    for (int j = 0; j < a->size; j++) {
        bool wanted = j < measured.head || j >= measured.tail;
        sums[j] = wanted ? -ew_dot(chunk.count, vector(a, j, chunk), next) : 0;
    }
    sums[a->size] = ew_dot(chunk.count, next, next);
    sums[a->size + 1] = s->measure == NONE ? ew_space_target(space, next, chunk) : 0;
}

/* Enters in H what the pass subtracts, which the one before measured. Returns the squares left. */
static double run_sweep(ew_arnoldi *a, sweep s)
{
    if (s.subtract != NONE)
        ew_add(a->size, -1, a->sums, a->h + (ptrdiff_t)(a->size - 1) * a->room);
    ew_space_sweep(a->space, sweep_chunk, &s, a->size + 2, a->sums);
    return a->sums[a->size];
}

/* Normalises the next vector, whose squares are known, and returns its former length. */
static double normalise(ew_arnoldi *a, double squares)
{
    double length = ew_space_length(a->space, a->vectors + a->size * a->space->stride, squares);
    if (length > 0)
        run_sweep(a, (sweep){a, false, NONE, 1 / length, NONE});
    return length;
}

/* Classical Gram-Schmidt, repeated while it cancels much. Returns the next vector's length. */
static double orthogonalise_fully(ew_arnoldi *a, selection measured)
{
    double before = run_sweep(a, (sweep){a, false, measured, 1, NEEDED});
    double after = run_sweep(a, (sweep){a, false, NEEDED, 1, NONE});
    for (int sweeps = 1; sweeps < MAX_SWEEPS && after < before / 4; sweeps++) {
        before = run_sweep(a, (sweep){a, false, NONE, 1, NEEDED});
        after = run_sweep(a, (sweep){a, false, NEEDED, 1, NONE});
    }
    double length = normalise(a, after);
    /* What is orthogonal to the whole space is rounding. */
    return a->size == a->space->size && length <= DBL_EPSILON * a->space->norm ? 0 : length;
}

/* A single pass, which takes the length from Pythagoras. The error bounds do not need the
 * orthogonality that this loses. */
static double orthogonalise_once(ew_arnoldi *a)
{
    double before = a->sums[a->size], left = before - ew_dot(a->size, a->sums, a->sums);
    if (!(left > MAX_CANCELLATION * before) || sqrt(left) <= EW_UNDERFLOW_LENGTH)
        return orthogonalise_fully(a, NEEDED);
    double length = sqrt(left), squares = run_sweep(a, (sweep){a, false, NEEDED, 1 / length, NONE});
    return fabs(squares - 1) > LENGTH_SLACK ? length * normalise(a, squares) : length;
}

double ew_arnoldi_step(ew_arnoldi *a)
{
    ew_job *job = a->space->job;
    /* In a long basis the last two vectors, which hold most of a product, are taken out first:
     * that usually saves repeating the sweep over all of them. */
    bool once = a->room < a->space->size && (a->symmetric || a->room <= EW_ARNOLDI_SHORT);
    a->size++;
    ew_job_region(job, "product", true);
    ew_product_prepare(job->op, a->vectors + (a->size - 1) * a->space->stride);
    run_sweep(a, (sweep){a, true, NONE, job->question.time, once ? NEEDED : RECENT});
    ew_job_region(job, "product", false);
    job->result->products++;
    ew_job_region(job, "orthogonalise", true);
    double length = once ? orthogonalise_once(a) : orthogonalise_fully(a, RECENT);
    ew_job_region(job, "orthogonalise", false);
    a->targets[a->size] = a->sums[a->size + 1];
    a->h[(ptrdiff_t)(a->size - 1) * a->room + a->size] = length;
    return length;
}
