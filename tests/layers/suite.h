/* Complex systems, as rows and as products, with their answers in complex long double. */
#ifndef TESTS_LAYERS_SUITE_H
#define TESTS_LAYERS_SUITE_H

#include "tests/support/unit.h"

#include <complex.h>
#include <stdbool.h>

#include "tests/support/dense.h"

typedef struct {
    int n;
    bool is_complex;
    double complex *a; /* row by row */
    int32_t *row_start, *columns;
    double *values;
    int calls, widest, failing_call; /* of the product; it fails at that call, unless that is 0 */
} test_matrix;

/* A matrix of zeros. */
test_matrix matrix_new(int n, bool is_complex);
void matrix_free(test_matrix *m);

expwalk_operator *matrix_rows(test_matrix *m);
expwalk_product matrix_product(test_matrix *m, expwalk_symmetry symmetry);
expwalk_operator *operator_of(expwalk_product product);

/* x = x(t) for x' = factor A x + f, from x = u, by Taylor steps. f may be NULL. */
void matrix_evolve(const test_matrix *m, double complex factor, double t, const double complex *f,
                   long double complex *x);

/* The call must not fail, or must fail with this code and these words. */
expwalk_result *answer(const expwalk_operator *op, const expwalk_question *question,
                       const expwalk_options *options);
void refused(const expwalk_operator *op, const expwalk_question *question,
             const expwalk_options *options, expwalk_code code, const char *words);

int run_random_tests(void);
int run_edge_tests(void);

#endif
