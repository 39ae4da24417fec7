/* What the tests of the rational kernel share. */
#ifndef TESTS_RATIONAL_SUITE_H
#define TESTS_RATIONAL_SUITE_H

#include "tests/support/unit.h"

#include <stdbool.h>

#include "tests/support/dense.h"

/* The kernel, on one thread. */
expwalk_options rational_options(double rtol);

/* The entry of x(1) from u. */
expwalk_question entry_question(const double *u, int32_t entry);

/* The kernel itself on the whole operator, with no rows dropped. It must not fail. */
expwalk_result *solve_whole(const expwalk_operator *op, const expwalk_question *question,
                            const expwalk_options *options);

/* Solves, and requires a converged answer to be within the tolerance of the truth. Says whether it
 * converged. */
bool converges_to(int n, const double *a, const expwalk_question *question,
                  const expwalk_options *options, double truth);

int run_random_tests(void);
int run_stiff_tests(void);
int run_limit_tests(void);

#endif
