/* A generated matrix, filled row by row in the order of its columns. */
#ifndef HARNESS_ROWS_H
#define HARNESS_ROWS_H

#include "harness/problems/problem.h"

/* Makes room for n rows with at most `entries` in all, and a vector. There are no rows yet. */
bool rows_reserve(sparse_matrix *matrix, double n, double entries, expwalk_error *error);

/* Makes the problem's u an array of n zeros. */
bool rows_reserve_u(problem *built, int32_t n, expwalk_error *error);

/* Appends an empty row. */
void rows_begin(sparse_matrix *matrix);

/* Appends an entry to the last row, unless it is zero. */
void rows_add(sparse_matrix *matrix, int32_t column, double value);

#endif
