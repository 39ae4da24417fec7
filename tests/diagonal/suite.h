/* Matrices for the tests of the diagonal and the logarithm, and their truths. */
#ifndef TESTS_DIAGONAL_SUITE_H
#define TESTS_DIAGONAL_SUITE_H

#include "tests/support/unit.h"

#include <stdbool.h>

#include "tests/support/dense.h"

typedef struct {
    int n;
    double *a;
    dense_operator dense; /* once it is sealed */
} matrix;

typedef enum {
    NETWORK,   /* 0/1, with several components */
    HUBS,      /* weighted */
    LAPLACIAN, /* with rates over two orders */
    SIGNED,
    DIRECTED,
    GENERAL,
    FAMILIES
} family;

matrix matrix_new(int n);
void matrix_join(matrix *m, int i, int j, double weight);
void matrix_clique(matrix *m, int first, int count);
const expwalk_operator *matrix_seal(matrix *m);
void matrix_free(matrix *m);

/* Sealed. */
matrix matrix_random(family kind, int n, uint64_t seed);

/* A sealed clique of so many rows, whose last starts a path of `tail` more. */
matrix matrix_lollipop(int clique, int tail);

/* exp(tA)_ii */
double true_entry(const matrix *m, double t, int i);

/* log x(t) for t > 0, where neither u nor A has a negative entry; by a series in long double. */
void true_logs(const matrix *m, double t, const double *u, double *logs);

expwalk_question question_for(expwalk_target target, double t);
expwalk_options options_for(const char *kernel, double rtol);

/* expwalk_solve, which must not fail; which must also converge; and which must fail so. */
expwalk_result *solved(const expwalk_operator *op, expwalk_question question,
                       expwalk_options options);
expwalk_result *converged(const expwalk_operator *op, expwalk_question question,
                          expwalk_options options);
void refused(const expwalk_operator *op, expwalk_question question, expwalk_options options,
             expwalk_code code, const char *words);

/* The matrix as a caller's product. */
expwalk_operator *as_product(matrix *m);

int run_entry_tests(void);
int run_logarithm_tests(void);
int run_interface_tests(void);

#endif
