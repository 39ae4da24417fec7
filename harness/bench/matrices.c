#include <stdlib.h>

#include "harness/bench/cases.h"

enum {
    ROWS = 1 << 24,
    MEAN_DEGREE = 4
};

static uint32_t scramble(uint64_t z)
{
    z = (z ^ z >> 29) * 0xbf58476d1ce4e5b9;
    return (uint32_t)((z ^ z >> 32) * 0x94d049bb133111eb >> 40);
}

/* Row i has 3 to 5 entries, one in each of as many ranges of columns. */
static void fill_row(sparse_matrix *a, int32_t i)
{
    int32_t count = MEAN_DEGREE - 1 + i % 3, width = ROWS / count, first = a->row_start[i];
    int32_t own = i / width < count ? i / width : count - 1;
    double sum = 0;
    for (int32_t k = 0; k < count; k++) {
        uint32_t random = scramble(0x9e3779b97f4a7c15 * (uint64_t)(first + k + 1));
        a->columns[first + k] = k * width + (int32_t)(random % (uint32_t)width);
        if (a->values && k != own)
            sum += a->values[first + k] = 1 + (random & 3) / 4.0;
    }
    if (a->values) {
        a->columns[first + own] = i;
        a->values[first + own] = -sum;
    }
    a->row_start[i + 1] = first + count;
}

static bool make_sparse(sparse_matrix *a, bool weighted)
{
    size_t room = (size_t)ROWS * MEAN_DEGREE + 2;
    *a = (sparse_matrix){.n = ROWS,
                         .row_start = expwalk_allocate(ROWS + 1, sizeof(int32_t)),
                         .columns = expwalk_allocate(room, sizeof(int32_t)),
                         .values = weighted ? expwalk_allocate(room, sizeof(double)) : NULL};
    if (!a->row_start || !a->columns || (weighted && !a->values))
        return false;
    a->row_start[0] = 0;
    for (int32_t i = 0; i < ROWS; i++)
        fill_row(a, i);
    return true;
}

bool bench_matrix_open(bench_matrix *matrix, int kind)
{
    expwalk_error error;
    *matrix = (bench_matrix){.loaded.question = EXPWALK_QUESTION_INIT};
    bool made = kind == STENCIL ? problem_load(&(problem_request){.name = "heat:nx=256"},
                                               &matrix->loaded, &error)
                                : make_sparse(&matrix->loaded.matrix, kind == TABLE);
    return made && problem_operator(&matrix->loaded, &matrix->op, &error);
}

void bench_matrix_close(bench_matrix *matrix)
{
    expwalk_operator_free(matrix->op);
    problem_free(&matrix->loaded);
}
