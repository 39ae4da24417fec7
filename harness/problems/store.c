/* A matrix-free problem as stored rows. */
#include <stdlib.h>

#include "harness/common/memory.h"
#include "harness/problems/problem.h"

static double stencil_entries(const expwalk_stencil *stencil, double n)
{
    double entries = n;
    for (int axis = 0; axis < 3; axis++)
        entries += 2 * (n - n / stencil->points[axis]);
    return entries;
}

static void append_entry(sparse_matrix *matrix, int32_t row, int32_t column, double value)
{
    int32_t slot = matrix->row_start[row + 1]++;
    matrix->columns[slot] = column;
    matrix->values[slot] = value;
}

static void fill_rows(const expwalk_stencil *stencil, sparse_matrix *matrix)
{
    const int32_t *points = stencil->points, stride[3] = {1, points[0], points[0] * points[1]};
    matrix->row_start[0] = 0;
    for (int32_t i = 0; i < matrix->n; i++) {
        int32_t at[3] = {i % points[0], i / stride[1] % points[1], i / stride[2]};
        matrix->row_start[i + 1] = matrix->row_start[i];
        for (int axis = 2; axis >= 0; axis--)
            if (at[axis] > 0)
                append_entry(matrix, i, i - stride[axis], stencil->neighbour[axis]);
        append_entry(matrix, i, i, stencil->centre);
        for (int axis = 0; axis < 3; axis++)
            if (at[axis] + 1 < points[axis])
                append_entry(matrix, i, i + stride[axis], stencil->neighbour[axis]);
    }
}

static bool store_u(problem *loaded, int32_t n, expwalk_error *error)
{
    expwalk_vector *u = &loaded->question.u;
    if (!u->at)
        return true;
    loaded->u = expwalk_allocate(n, sizeof *loaded->u);
    if (!loaded->u)
        return fail_memory(error);
    for (int32_t i = 0; i < n; i++)
        loaded->u[i] = u->at(u->context, i);
    *u = (expwalk_vector){.values = loaded->u};
    free(loaded->u_context);
    loaded->u_context = NULL;
    return true;
}

bool problem_store(problem *loaded, expwalk_error *error)
{
    if (!loaded->matrix_free)
        return true;
    sparse_matrix *matrix = &loaded->matrix;
    int32_t n = problem_rows(loaded);
    double entries = stencil_entries(&loaded->stencil, n);
    if (entries > INT32_MAX)
        return fail(error, "the stored stencil would have %.3g entries; the limit is 2^31 - 1",
                    entries);
    if (!memory_check(12 * (entries + n), "storing the stencil", error) ||
        !store_u(loaded, n, error))
        return false;
    matrix->n = n;
    matrix->symmetric = true;
    matrix->row_start = expwalk_allocate((size_t)n + 1, sizeof *matrix->row_start);
    matrix->columns = expwalk_allocate((size_t)entries, sizeof *matrix->columns);
    matrix->values = expwalk_allocate((size_t)entries, sizeof *matrix->values);
    if (!matrix->row_start || !matrix->columns || !matrix->values)
        return fail_memory(error);
    fill_rows(&loaded->stencil, matrix);
    loaded->matrix_free = false;
    return true;
}
