#ifndef TESTS_CHEBYSHEV_SUITE_H
#define TESTS_CHEBYSHEV_SUITE_H

#include "tests/support/unit.h"

#include <stdbool.h>

#include "tests/support/dense.h"

/* The kernel on the whole matrix, with no rows dropped and no other kernel to take over. */
expwalk_code chebyshev_try(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options, expwalk_result **result,
                           expwalk_error *error);
expwalk_result *chebyshev_solve(const expwalk_operator *op, const expwalk_question *question,
                                double rtol, int threads);

/* How far the answer at time k is from that of the true x. */
double distance_from(const double *x, int32_t n, const expwalk_question *question,
                     const expwalk_result *result, int32_t k);

int run_random_tests(void);
int run_box_tests(void);
int run_edge_tests(void);

#endif
