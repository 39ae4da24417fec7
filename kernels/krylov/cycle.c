/* Restarted Arnoldi (Eiermann and Ernst 2006), with each cycle's correction by quadrature (Frommer,
 * Guettel and Schweitzer 2014), and deflation (Eiermann, Ernst and Guettel 2011) by a thick restart
 * in Krylov-Schur form (Stewart 2001). */
#include "krylov/cycle.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/vectors.h"

enum {
    WORK_A_ROW = 8,
    ROTATION_ROWS = 256,   /* of all vectors at a time, to stay in cache */
    ROTATION_BUFFER = 8192 /* numbers; at least the most vectors kept */
};

void ew_cycle_start(ew_cycle *c, double target)
{
    const ew_space *space = c->arnoldi.space;
    ew_arnoldi_start(&c->arnoldi, target);
    c->index = c->history.count = 0;
    c->log_gain = c->history.log_gain = 0;
    c->exclusion = ew_exclusion_new();
    if (ew_exclusion_helps(space, &c->history))
        ew_exclusion_note(&c->exclusion, &c->history, ew_least_entry(space, c->arnoldi.vectors));
}

bool ew_cycle_step(ew_cycle *c)
{
    double length = ew_arnoldi_step(&c->arnoldi);
    c->log_gain += logl(length);
    return length > EW_UNDERFLOW_LENGTH;
}

static void copy_roots(ew_polynomial *to, int place, const ew_polynomial *from, int first, int end)
{
    size_t bytes = (size_t)(end - first) * sizeof(double);
    memcpy(to->real + place, from->real + first, bytes);
    memcpy(to->imaginary + place, from->imaginary + first, bytes);
    to->count = place + end - first;
}

bool ew_cycle_find_ritz_values(ew_cycle *c)
{
    const ew_arnoldi *a = &c->arnoldi;
    int size = c->ritz.count = c->contour.size = a->size;
    for (ptrdiff_t j = 0; j < size; j++) {
        double *column = memcpy(c->t + j * size, a->h + j * a->room, (size_t)size * sizeof *a->h);
        if (!isfinite(ew_dot(size, column, column)))
            return false;
    }
    lapack_int unused;
    if (LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', 'N', NULL, size, c->t, size, &unused,
                           c->ritz.real, c->ritz.imaginary, c->q, size, c->work, WORK_A_ROW * size,
                           NULL))
        return false;
    /* The kept Ritz values end the history, and this cycle's replace them. */
    copy_roots(&c->residual, 0, &c->history, 0, c->history.count - a->kept);
    copy_roots(&c->residual, c->residual.count, &c->ritz, 0, size);
    c->residual.log_gain = c->history.log_gain + c->log_gain;
    c->rate = ew_exclusion_rate(&c->exclusion, a->space, &c->residual);
    return true;
}

/* x = (z - T)^-1 x, where T has blocks of two rows for its conjugate pairs. */
static void substitute(const ew_cycle *c, double complex z, double complex *x)
{
    ptrdiff_t size = c->ritz.count;
    for (ptrdiff_t end = size; end > 0;) {
        ptrdiff_t j = end - 1, first = j > 0 && c->t[(j - 1) * size + j] != 0 ? j - 1 : j;
        const double *right = c->t + j * size, *left = c->t + first * size;
        if (first == j) {
            x[j] *= ew_reciprocal(z - right[j]);
        } else {
            double complex a = z - left[first], d = z - right[j], upper = x[first];
            double complex inverse = ew_reciprocal(a * d - right[first] * left[j]);
            x[first] = (d * upper + right[first] * x[j]) * inverse;
            x[j] = (a * x[j] + left[j] * upper) * inverse;
        }
        for (ptrdiff_t column = first; column < end; column++) {
            double complex known = x[column];
            for (ptrdiff_t i = 0; i < first; i++)
                x[i] += c->t[column * size + i] * known;
        }
        end = first;
    }
}

/* The contour's `solve`, in the Schur vectors' coordinates. Random signs gauge the inverse. */
static double resolvent(const void *context, double complex z, double complex *x)
{
    const ew_cycle *c = context;
    int size = c->ritz.count;
    double complex *signs = (double complex *)c->work;
    for (int j = 0; j < size; j++) {
        x[j] = c->q[(ptrdiff_t)j * size + c->arnoldi.kept];
        signs[j] = (uint32_t)j * 2654435761U >> 31 ? 1 : -1;
    }
    substitute(c, z, x);
    substitute(c, z, signs);
    return sqrt(ew_dot(2 * size, c->work, c->work));
}

ew_integral ew_cycle_correction(ew_cycle *c, double s)
{
    int size = c->ritz.count;
    ew_integral integral = ew_contour_integrate(&c->contour, s, c->arnoldi.space->norm);
    for (ptrdiff_t j = 0; j < size; j++)
        ew_blend(size, c->contour.y[j], c->q + j * size, j > 0, c->coordinates);
    ew_job_spend(c->arnoldi.space->job, integral.work);
    return integral;
}

/* Moves the `wanted` rightmost Ritz values to the front, with one more if it completes a conjugate
 * pair. Returns their number, which is 0 if they cannot be told from the others. */
static int select_rightmost(ew_cycle *c, int wanted)
{
    int size = c->ritz.count;
    lapack_logical *chosen = c->chosen;
    const double *real = c->ritz.real;
    for (int j = 0; j < size; j++) {
        int ahead = 0;
        for (int i = 0; i < size; i++)
            ahead += real[i] > real[j] || (real[i] == real[j] && i < j);
        chosen[j] = ahead < wanted;
    }
    lapack_int kept, integer_work;
    double condition, separation;
    if (LAPACKE_dtrsen_work(LAPACK_COL_MAJOR, 'N', 'V', chosen, size, c->t, size, c->q, size,
                            c->ritz.real, c->ritz.imaginary, &kept, &condition, &separation,
                            c->work, size, &integer_work, 1))
        return 0;
    /* Swaps may join two close real values into a pair across the cut. */
    return kept < size && c->t[(ptrdiff_t)(kept - 1) * size + kept] != 0 ? 0 : (int)kept;
}

typedef struct {
    const ew_arnoldi *a;
    const double *q;
    int kept;
} rotating;

/* The first vectors become V times the first columns of Q, and the next vector follows them. */
static void rotate(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    (void)sums;
    const rotating *r = context;
    const ew_arnoldi *a = r->a;
    double buffer[ROTATION_BUFFER];
    int most = ROTATION_BUFFER / (r->kept + 1);
    most = most < ROTATION_ROWS ? most : ROTATION_ROWS;
    for (int done = 0; done < chunk.count; done += most) {
        int count = chunk.count - done < most ? chunk.count - done : most;
        double *v = a->vectors + chunk.first + done;
        for (ptrdiff_t k = 0; k < r->kept; k++)
            ew_add_many(count, a->size, r->q + k * a->size, v, space->stride,
                        memset(buffer + k * most, 0, (size_t)count * sizeof *buffer));
        for (int k = 0; k <= r->kept; k++)
            memmove(v + k * space->stride,
                    k < r->kept ? buffer + (ptrdiff_t)k * most : v + a->size * space->stride,
                    (size_t)count * sizeof *buffer);
    }
}

void ew_cycle_restart(ew_cycle *c, int wanted)
{
    ew_arnoldi *a = &c->arnoldi;
    const ew_space *space = a->space;
    int size = a->size, kept = wanted ? select_rightmost(c, wanted) : 0;
    if (ew_exclusion_helps(space, &c->residual))
        ew_exclusion_note(&c->exclusion, &c->residual,
                          ew_least_entry(space, a->vectors + size * space->stride));
    /* The history gains this cycle's Ritz values, with the kept ones last. */
    copy_roots(&c->history, c->residual.count - size, &c->ritz, kept, size);
    copy_roots(&c->history, c->history.count, &c->ritz, 0, kept);
    c->history.log_gain = c->residual.log_gain;
    c->log_gain = 0;
    c->index++;

    ew_job_region(space->job, "orthogonalise", true);
    ew_space_sweep(space, rotate, &(rotating){a, c->q, kept}, 0, NULL);
    ew_job_region(space->job, "orthogonalise", false);
    for (ptrdiff_t k = 0; k < kept; k++)
        c->work[k] = ew_dot(size, a->targets, c->q + k * size);
    c->work[kept] = a->targets[size];

    /* H becomes the leading block of T, above one row that couples it to the next vector. */
    double length = a->h[(ptrdiff_t)(size - 1) * a->room + size];
    ew_arnoldi_start(a, 0);
    memcpy(a->targets, c->work, (size_t)(kept + 1) * sizeof *c->work);
    for (ptrdiff_t k = 0; k < kept; k++) {
        memcpy(a->h + k * a->room, c->t + k * size, (size_t)kept * sizeof *a->h);
        a->h[k * a->room + kept] = length * c->q[k * size + size - 1];
    }
    a->kept = a->size = kept;
}

static double *take(double **memory, size_t count)
{
    *memory += count;
    return *memory - count;
}

expwalk_code ew_cycle_open(ew_cycle *c, const ew_space *space, int room, double *vectors)
{
    const ew_job *job = space->job;
    size_t rows = (size_t)room, roots = EW_MAX_ROOTS + 2 * rows;
    double *memory =
        ew_allocate(rows * (3 * rows + 10 + WORK_A_ROW) + 4 * roots, sizeof *memory, job->error);
    bool symmetric = job->op->symmetric && !job->question.source && room < space->size;
    *c = (ew_cycle){{space, room, .symmetric = symmetric, .vectors = vectors},
                    .contour = {&c->history, &c->ritz, .solve = resolvent, .context = c},
                    .work = memory,
                    .chosen = ew_allocate(rows, sizeof(lapack_logical), job->error)};
    if (!memory || !c->chosen)
        return EXPWALK_EMEMORY;
    take(&memory, WORK_A_ROW * rows);
    c->contour.x = (double complex *)take(&memory, 2 * rows);
    c->contour.y = take(&memory, 2 * rows);
    c->coordinates = take(&memory, rows);
    c->arnoldi.targets = take(&memory, rows);
    c->arnoldi.sums = take(&memory, 2 * rows);
    c->arnoldi.h = take(&memory, rows * rows);
    c->t = take(&memory, rows * rows);
    c->q = take(&memory, rows * rows);
    c->ritz.real = take(&memory, rows);
    c->ritz.imaginary = take(&memory, rows);
    c->history.real = take(&memory, roots);
    c->history.imaginary = take(&memory, roots);
    c->residual.real = take(&memory, roots);
    c->residual.imaginary = take(&memory, roots);
    return EXPWALK_OK;
}

void ew_cycle_close(ew_cycle *c)
{
    free(c->work);
    free(c->chosen);
}
