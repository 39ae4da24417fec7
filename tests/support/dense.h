/* Independent truth for small systems: dense matrices, row by row, and a Taylor series in
 * extended precision. */
#ifndef TESTS_DENSE_H
#define TESTS_DENSE_H

#include "expwalk.h"

/* Uniform on [0, 1), advancing *seed. */
double test_uniform(uint64_t *seed);

/* x(t) for x' = ax + f(s), x(0) = u, where f(s) sums source[k * n ...] s^k / k! over k < terms.
 * x may be u. */
void dense_solve(int n, const double *a, double t, const double *u, const double *source, int terms,
                 double *x);

/* An operator on the nonzero entries of a, with the arrays that it borrows. */
typedef struct {
    expwalk_operator *op;
    int32_t *row_start, *columns;
    double *values;
} dense_operator;

dense_operator dense_operator_new(int n, const double *a);
void dense_operator_free(dense_operator *dense);

#endif
