#ifndef TESTS_DENSE_SUITE_H
#define TESTS_DENSE_SUITE_H

#include "tests/krylov/suite.h"

int run_stiff_tests(void);
int run_entry_tests(void);

/* Requires a converged whole vector, each of whose entries is within rtol of `want`. Returns it. */
expwalk_result *check_entries(const expwalk_operator *op, double t, const double *u,
                              const long double *want, expwalk_options options);

#endif
