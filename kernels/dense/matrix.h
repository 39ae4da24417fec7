/* Matrices in double or double-double, by rows, on a pattern that products do not fill. */
#ifndef EW_MATRIX_H
#define EW_MATRIX_H

#include "base/base.h"
#include "dense/pair.h"

/* Row i has the places start[i] to start[i + 1] - 1. A vector is one full row. */
typedef struct {
    int32_t rows, width;
    int32_t *start;
    int32_t *columns; /* NULL if the rows are full */
    int32_t longest;  /* row */
    double terms;     /* multiplications in a product with a square matrix of this pattern */
} ew_pattern;

typedef struct {
    int32_t row, column;
    ew_pair value;
} ew_element;

/* The places that some power of a matrix with these elements can fill; or all places, if BLAS
 * would be faster on those. Free it after a failure too. */
expwalk_code ew_pattern_close(ew_pattern *pattern, int32_t size, const ew_element *elements,
                              size_t count, expwalk_error *error);
void ew_pattern_free(ew_pattern *pattern);

static inline int32_t ew_pattern_column(const ew_pattern *pattern, int32_t row, int32_t place)
{
    return pattern->columns ? pattern->columns[place] : place - pattern->start[row];
}

int32_t ew_pattern_place(const ew_pattern *pattern, int32_t row, int32_t column);

typedef struct {
    const ew_pattern *pattern;
    double *high, *low; /* `low` is NULL in double precision */
} ew_matrix;

static inline ew_pair ew_matrix_at(ew_matrix a, int32_t place)
{
    return (ew_pair){a.high[place], a.low ? a.low[place] : 0};
}

static inline void ew_matrix_add(ew_matrix a, int32_t place, ew_pair term)
{
    ew_pair sum = ew_pair_plus(ew_matrix_at(a, place), term);
    sum = ew_two_sum(sum.high, sum.low);
    a.high[place] = sum.high;
    if (a.low)
        a.low[place] = sum.low;
}

/* Sets the places of these elements to factor times their values. */
void ew_matrix_set(ew_matrix a, const ew_element *elements, size_t count, ew_pair factor);

/* c += ab, where b is square and c has a's pattern. `scratch` holds two full rows. */
void ew_matrix_add_product(ew_matrix c, ew_matrix a, ew_matrix b, double *scratch, int threads);

/* The work of so many multiplications in such a product; see core/cost.h. */
double ew_matrix_work(double terms, bool full, bool pairs);

#endif
