#include "harness/problems/rows.h"

#include <math.h>
#include <string.h>

#include "harness/common/memory.h"

bool rows_reserve(sparse_matrix *matrix, double n, double entries, expwalk_error *error)
{
    if (fmax(n, entries) > INT32_MAX)
        return fail(error, "the stored matrix would have %.3g entries; the limit is 2^31 - 1",
                    entries);
    if (!memory_check(12 * (entries + n), "storing the matrix", error))
        return false;
    matrix->row_start = expwalk_allocate((size_t)n + 1, sizeof *matrix->row_start);
    matrix->columns = expwalk_allocate((size_t)entries, sizeof *matrix->columns);
    matrix->values = expwalk_allocate((size_t)entries, sizeof *matrix->values);
    if (!matrix->row_start || !matrix->columns || !matrix->values)
        return fail_memory(error);
    matrix->n = matrix->row_start[0] = 0;
    return true;
}

bool rows_reserve_u(problem *built, int32_t n, expwalk_error *error)
{
    built->u = expwalk_allocate((size_t)n, sizeof *built->u);
    if (!built->u)
        return fail_memory(error);
    memset(built->u, 0, (size_t)n * sizeof *built->u);
    built->question.u = (expwalk_vector){.values = built->u};
    return true;
}

void rows_begin(sparse_matrix *matrix)
{
    matrix->n++;
    matrix->row_start[matrix->n] = matrix->row_start[matrix->n - 1];
}

void rows_add(sparse_matrix *matrix, int32_t column, double value)
{
    if (value == 0)
        return;
    int32_t slot = matrix->row_start[matrix->n]++;
    matrix->columns[slot] = column;
    matrix->values[slot] = value;
}
