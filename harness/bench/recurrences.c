/* Chebyshev's recurrence on the heat equation's matrix. It starts from the eigenvector of
 * cos(angle), so that step k multiplies the start by cos(k angle). */
#include <math.h>
#include <stdlib.h>

#include "chebyshev/wavefront.h"
#include "harness/bench/cases.h"

typedef struct {
    bench_matrix matrix;
    ew_wavefront wavefront;
    int32_t side;
    double angle;
} recurrences;

/* Stored rows and columns change sign at random, which keeps the eigenvalues and makes the rows
 * differ, as they do with variable coefficients. */
static double sign_of(const recurrences *own, int32_t i)
{
    uint64_t z = 0x9e3779b97f4a7c15 * (uint64_t)i;
    return own->matrix.loaded.matrix_free || (z ^ z >> 29) * 0xbf58476d1ce4e5b9 >> 63 ? 1 : -1;
}

static double start_at(const recurrences *own, int32_t i)
{
    double value = sign_of(own, i);
    for (int axis = 0; axis < 3; axis++, i /= own->side)
        value *= sin(own->angle * (i % own->side + 1));
    return value;
}

static void load_start(const void *context, const ew_piece *piece)
{
    for (int32_t i = 0; i < piece->count; i++)
        piece->p[i] = start_at(context, piece->first + i);
}

static void read_middle(const void *context, const ew_piece *piece)
{
    int32_t place = ((const recurrences *)context)->matrix.op->n / 2 - piece->first;
    if (place >= 0 && place < piece->count)
        piece->sums->rounded = piece->p[place];
}

static bool make_matrix(recurrences *own, bool stored)
{
    expwalk_error error;
    problem *loaded = &own->matrix.loaded;
    problem_request request = {.name = stored ? "heat:nx=128" : "heat:nx=256"};
    own->side = stored ? 127 : 255;
    own->angle = M_PI / (own->side + 1);
    if (!problem_load(&request, loaded, &error) || (stored && !problem_store(loaded, &error)))
        return false;
    sparse_matrix *a = &loaded->matrix;
    for (int32_t i = 0; stored && i < a->n; i++)
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++)
            a->values[k] *= sign_of(own, i) * sign_of(own, a->columns[k]);
    return problem_operator(loaded, &own->matrix.op, &error);
}

static bool make_wavefront(recurrences *own, int kind)
{
    const expwalk_operator *op = own->matrix.op;
    ew_wavefront *w = &own->wavefront;
    *w = ew_wavefront_plan(op, 1);
    w->step = (ew_grid_step){2 / op->max_rate, 2, -1, 1e-30};
    if (kind < WAVEFRONT) {
        w->depth = 1;
        w->tile = w->grid.lines;
    }
    if (kind % WAVEFRONT == SLICES && !(w->grid.slices = ew_slices_make(op, INFINITY, 1)).slices)
        return false;
    if (ew_wavefront_allocate(w, NULL))
        return false;
    ew_wavefront_visit(w, load_start, own);
    return true;
}

void recurrences_close(void *context)
{
    recurrences *own = context;
    ew_wavefront_free(&own->wavefront);
    bench_matrix_close(&own->matrix);
    free(own);
}

void *recurrences_open(int kind)
{
    recurrences *own = calloc(1, sizeof *own);
    if (!own || (make_matrix(own, kind % WAVEFRONT != BOX) && make_wavefront(own, kind)))
        return own;
    recurrences_close(own);
    return NULL;
}

double recurrences_advance(void *context)
{
    recurrences *own = context;
    ew_wavefront *w = &own->wavefront;
    int32_t n = own->matrix.op->n;
    ew_wavefront_advance(w, w->batch, read_middle, own);
    double truth = start_at(own, n / 2) * cos(w->k * own->angle);
    return fabs(ew_wavefront_total(w, w->k, 0) - truth) < 1e-6 ? (double)n * w->batch : 0;
}
