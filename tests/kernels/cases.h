/* Small random systems with their dense answers, and the groups of tests that use them. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include "tests/support/unit.h"

#include <stdbool.h>

#include "tests/support/dense.h"

enum {
    MOST_ROWS = 40,
    MOST_TERMS = 3,
    METHOD_COUNT = 7
};

typedef enum {
    SIGNED,        /* any signs, nonsymmetric, with an absorbing row */
    SYMMETRIC,     /* any signs */
    PATTERN,       /* 0/1, symmetric, with no diagonal */
    PATTERN_LOOPS, /* 0/1, nonsymmetric, with some diagonal */
    STENCIL,       /* a box with a sign and a size of its own along each axis */
    FAMILY_COUNT
} family;

typedef struct {
    int n;
    double a[MOST_ROWS * MOST_ROWS], u[MOST_ROWS], weights[MOST_ROWS];
    double source[MOST_TERMS * MOST_ROWS];
    dense_operator dense;
} test_system;

/* Free it with dense_operator_free(&system->dense). */
void test_system_make(test_system *system, family kind, uint64_t seed);

/* The question's answer at time number k, from a dense exponential; fills x with all of it. */
double test_system_answer(const test_system *system, const expwalk_question *question, int32_t k,
                          double *x);

/* How far the result is from that answer; for a whole vector, in the 2-norm. */
double test_system_distance(const test_system *system, const expwalk_question *question,
                            const expwalk_result *result, int32_t k);

/* Each kernel with each of its walkers, on one thread. */
expwalk_options test_method_options(int method);

/* expwalk_solve, which must not fail. */
expwalk_result *must_solve(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options);

int run_random_tests(void);
int run_level_tests(void);
int run_kernel_tests(void);
int run_trust_tests(void);
int run_markov_tests(void);
int run_family_tests(void);
int run_locality_tests(void);
int run_interface_tests(void);

#endif
