/* What the tests of `krylov`, `dense` and `taylor` share. */
#ifndef TESTS_KRYLOV_SUITE_H
#define TESTS_KRYLOV_SUITE_H

#include "tests/support/unit.h"

#include <stdbool.h>
#include <string.h>

#include "tests/support/dense.h"

int run_random_tests(void);
int run_hard_tests(void);
int run_large_tests(void);

extern const char *tested_kernel;
expwalk_options tested_options(double rtol);

/* Fails the test if the call does. */
expwalk_result *solve(const expwalk_operator *op, const expwalk_question *question,
                      const expwalk_options *options);

/* Requires a converged answer whose error is within both the tolerance and a few times the
 * estimate, at every time, against the dense solution. */
void check_against_dense(int n, const double *a, const expwalk_question *question,
                         const expwalk_options *options);

#endif
