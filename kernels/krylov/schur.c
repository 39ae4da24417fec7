#include "krylov/schur.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/vectors.h"

enum {
    WORK_A_ROW = 8
};

expwalk_code ew_schur_open(ew_schur *schur, int room, expwalk_error *error)
{
    size_t rows = (size_t)room;
    *schur = (ew_schur){.t = ew_allocate(rows, (2 * rows + 4 + WORK_A_ROW) * sizeof(double), error),
                        .chosen = ew_allocate(rows, sizeof(lapack_logical), error)};
    if (!schur->t || !schur->chosen)
        return EXPWALK_EMEMORY;
    schur->q = schur->t + rows * rows;
    schur->values.real = schur->q + rows * rows;
    schur->values.imaginary = schur->values.real + rows;
    schur->probe = (double complex *)(schur->values.imaginary + rows);
    schur->work = schur->values.imaginary + 3 * rows;
    return EXPWALK_OK;
}

void ew_schur_close(ew_schur *schur)
{
    free(schur->t);
    free(schur->chosen);
}

bool ew_schur_factor(ew_schur *schur, const double *h, int height, int size)
{
    schur->size = schur->values.count = size;
    for (ptrdiff_t j = 0; j < size; j++) {
        memcpy(schur->t + j * size, h + j * height, (size_t)size * sizeof *h);
        if (!isfinite(ew_dot(size, h + j * height, h + j * height)))
            return false;
    }
    lapack_int unused;
    return !LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', 'N', NULL, size, schur->t, size, &unused,
                               schur->values.real, schur->values.imaginary, schur->q, size,
                               schur->work, WORK_A_ROW * size, NULL);
}

/* x = (z - T)^-1 x, where T has blocks of two rows for its conjugate pairs. */
static void substitute(const ew_schur *schur, double complex z, double complex *x)
{
    ptrdiff_t size = schur->size;
    for (ptrdiff_t end = size; end > 0;) {
        ptrdiff_t j = end - 1, first = j > 0 && schur->t[(j - 1) * size + j] != 0 ? j - 1 : j;
        const double *right = schur->t + j * size, *left = schur->t + first * size;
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
                x[i] += schur->t[column * size + i] * known;
        }
        end = first;
    }
}

double ew_schur_solve(const void *context, double complex z, double complex *x)
{
    const ew_schur *schur = context;
    for (int j = 0; j < schur->size; j++) {
        x[j] = schur->q[(ptrdiff_t)j * schur->size + schur->start];
        schur->probe[j] = (uint32_t)j * 2654435761U >> 31 ? 1 : -1;
    }
    substitute(schur, z, x);
    substitute(schur, z, schur->probe);
    const double *parts = (const double *)schur->probe;
    return sqrt(ew_dot(2 * schur->size, parts, parts));
}

void ew_schur_expand(const ew_schur *schur, const double *x, double *y)
{
    for (ptrdiff_t j = 0; j < schur->size; j++)
        ew_blend(schur->size, x[j], schur->q + j * schur->size, j > 0, y);
}

int ew_schur_select(ew_schur *schur, int wanted)
{
    int size = schur->size;
    lapack_logical *chosen = schur->chosen;
    const double *real = schur->values.real;
    if (wanted == 0)
        return 0;
    for (int j = 0; j < size; j++) {
        int ahead = 0;
        for (int i = 0; i < size; i++)
            ahead += real[i] > real[j] || (real[i] == real[j] && i < j);
        chosen[j] = ahead < wanted;
    }
    lapack_int kept, integer_work;
    double condition, separation;
    if (LAPACKE_dtrsen_work(LAPACK_COL_MAJOR, 'N', 'V', chosen, size, schur->t, size, schur->q,
                            size, schur->values.real, schur->values.imaginary, &kept, &condition,
                            &separation, schur->work, size, &integer_work, 1))
        return 0;
    /* Swaps may join two close real values into a pair across the cut. */
    return kept < size && schur->t[(ptrdiff_t)(kept - 1) * size + kept] != 0 ? 0 : (int)kept;
}
