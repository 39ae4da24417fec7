/* A matrix-free problem as stored rows. */
#include <stdlib.h>

#include "harness/problems/rows.h"

static double stencil_entries(const expwalk_stencil *stencil, double n)
{
    double entries = n;
    for (int axis = 0; axis < 3; axis++)
        entries += 2 * (n - n / stencil->points[axis]);
    return entries;
}

static void fill_rows(const expwalk_stencil *stencil, int32_t n, sparse_matrix *matrix)
{
    const int32_t *points = stencil->points, stride[3] = {1, points[0], points[0] * points[1]};
    for (int32_t i = 0; i < n; i++) {
        int32_t at[3] = {i % points[0], i / stride[1] % points[1], i / stride[2]};
        rows_begin(matrix);
        for (int axis = 2; axis >= 0; axis--)
            if (at[axis] > 0)
                rows_add(matrix, i - stride[axis], stencil->neighbour[axis]);
        rows_add(matrix, i, stencil->centre);
        for (int axis = 0; axis < 3; axis++)
            if (at[axis] + 1 < points[axis])
                rows_add(matrix, i + stride[axis], stencil->neighbour[axis]);
    }
}

static bool store_u(problem *loaded, int32_t n, expwalk_error *error)
{
    expwalk_vector u = loaded->question.u;
    if (!u.at)
        return true;
    if (!rows_reserve_u(loaded, n, error))
        return false;
    for (int32_t i = 0; i < n; i++)
        loaded->u[i] = u.at(u.context, i);
    free(loaded->u_context);
    loaded->u_context = NULL;
    bool done = !loaded->question.is_complex || complex_widen(&loaded->u, n, n, error);
    problem_link(loaded);
    return done;
}

bool problem_store(problem *loaded, expwalk_error *error)
{
    if (!loaded->matrix_free)
        return true;
    int32_t n = problem_rows(loaded);
    if (!rows_reserve(&loaded->matrix, n, stencil_entries(&loaded->stencil, n), error) ||
        !store_u(loaded, n, error))
        return false;
    fill_rows(&loaded->stencil, n, &loaded->matrix);
    loaded->matrix.symmetric = true;
    loaded->matrix_free = false;
    return true;
}
