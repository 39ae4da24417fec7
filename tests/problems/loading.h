/* Loading a spec in a test. */
#ifndef TESTS_LOADING_H
#define TESTS_LOADING_H

#include "tests/support/unit.h"

#include <string.h>

#include "harness/problems/problem.h"

static inline problem load_spec(const char *name)
{
    problem loaded;
    expwalk_error error = {0};
    require(problem_load(&(problem_request){.name = name}, &loaded, &error), "%s", error.message);
    return loaded;
}

/* a_ij of a stored matrix. */
static inline double entry_of(const sparse_matrix *a, int32_t i, int32_t j)
{
    for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++)
        if (a->columns[k] == j)
            return a->values ? a->values[k] : 1;
    return 0;
}

static inline void assert_rows_sorted(const sparse_matrix *a)
{
    for (int32_t i = 0; i < a->n; i++)
        for (int32_t k = a->row_start[i], before = -1; k < a->row_start[i + 1]; k++) {
            require(a->columns[k] > before && a->columns[k] < a->n, "row %d is out of order", i);
            before = a->columns[k];
        }
}

#endif
