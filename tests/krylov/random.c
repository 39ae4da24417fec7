/* Seeded random systems against the dense solution. */
#include "tests/krylov/suite.h"

enum {
    MOST_ROWS = 48,
    MOST_TERMS = 3,
    CASES = 120
};

typedef enum {
    GENERAL,
    SYMMETRIC,
    SKEW,
    TRIANGULAR
} shape;

static int pick(uint64_t *seed, int count)
{
    return (int)(test_uniform(seed) * count);
}

static void fill(uint64_t *seed, int count, double *values)
{
    for (int i = 0; i < count; i++)
        values[i] = 2 * test_uniform(seed) - 1;
}

static void random_matrix(uint64_t *seed, shape kind, int n, double *a)
{
    double scale = pow(10, 2 * test_uniform(seed) - 1);
    for (int entry = 0; entry < 3 * n; entry++) {
        int i = pick(seed, n), j = pick(seed, n);
        if ((kind == SKEW && i == j) || (kind == TRIANGULAR && i > j))
            continue;
        a[i * n + j] = scale * (2 * test_uniform(seed) - 1);
        if (kind == SYMMETRIC || kind == SKEW)
            a[j * n + i] = kind == SKEW ? -a[i * n + j] : a[i * n + j];
    }
}

static void check_shape(shape kind)
{
    uint64_t seed = 1 + kind;
    for (int trial = 0; trial < CASES; trial++) {
        int n = 1 + pick(&seed, MOST_ROWS);
        double a[MOST_ROWS * MOST_ROWS] = {0}, u[MOST_ROWS], weights[MOST_ROWS];
        double source[MOST_TERMS * MOST_ROWS];
        random_matrix(&seed, kind, n, a);
        fill(&seed, n, u);
        fill(&seed, n, weights);
        fill(&seed, MOST_TERMS * n, source);
        expwalk_question question = EXPWALK_QUESTION_INIT;
        question.target = (expwalk_target)(trial % (EXPWALK_VECTOR + 1));
        question.entry = pick(&seed, n);
        question.weights = pick(&seed, 2) ? weights : u;
        question.time = pick(&seed, 3) ? 1 : -0.75;
        question.times = pick(&seed, 3) ? 1 : 4;
        question.u.values = pick(&seed, 3) ? u : NULL;
        question.u.constant = -2;
        question.source_terms = pick(&seed, 3) ? 0 : 1 + pick(&seed, MOST_TERMS);
        question.source = question.source_terms ? source : NULL;
        expwalk_options options = tested_options(pow(10, -2 - pick(&seed, 9)));
        if (pick(&seed, 2)) {
            options.restart = 1 + pick(&seed, 16);
            options.deflate = pick(&seed, 6) - 1;
        }
        check_against_dense(n, a, &question, &options);
    }
}

static void general_systems(void **state)
{
    (void)state;
    check_shape(GENERAL);
}

static void symmetric_systems(void **state)
{
    (void)state;
    check_shape(SYMMETRIC);
}

static void skew_systems(void **state)
{
    (void)state;
    check_shape(SKEW);
}

static void triangular_systems(void **state)
{
    (void)state;
    check_shape(TRIANGULAR);
}

int run_random_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(general_systems), cmocka_unit_test(symmetric_systems),
        cmocka_unit_test(skew_systems), cmocka_unit_test(triangular_systems)};
    return cmocka_run_group_tests_name("random", tests, NULL, NULL);
}
