/* Both walkers against the exact moments of each level. */
#include "tests/kernels/cases.h"

#include <string.h>

enum {
    LEVELS = 4,
    SAMPLES = 40000
};

/* A = generator + diag(potential), where `absolute` is the generator without signs. */
typedef struct {
    int n;
    double generator[MOST_ROWS * MOST_ROWS], absolute[MOST_ROWS * MOST_ROWS];
    double potential[MOST_ROWS];
} splitting;

static splitting split(const test_system *system, double sign)
{
    int n = system->n;
    splitting parts = {.n = n};
    for (int i = 0; i < n; i++) {
        double rate = 0;
        for (int j = 0; j < n; j++) {
            parts.generator[i * n + j] = sign * system->a[i * n + j];
            parts.absolute[i * n + j] = fabs(system->a[i * n + j]);
            rate += j == i ? 0 : fabs(system->a[i * n + j]);
        }
        parts.generator[i * n + i] = parts.absolute[i * n + i] = -rate;
        parts.potential[i] = sign * system->a[i * n + i] + rate;
    }
    return parts;
}

/* The mean over the starts of P_l^fine P_{l-1}^coarse, for fine + coarse equal to 1 or 2. */
static double exact_moment(const splitting *parts, const double *u, double t, int l, int fine,
                           int coarse)
{
    int n = parts->n, steps = 1 << l;
    double h = t / steps, v[MOST_ROWS], mean = 0;
    for (int i = 0; i < n; i++)
        v[i] = pow(u[i], fine + coarse);
    for (int point = steps; point >= 0; point--) {
        double weight = (point % steps ? 1 : 0.5) * h * (fine + (point % 2 ? 0 : 2 * coarse));
        for (int i = 0; i < n; i++)
            v[i] *= exp(weight * parts->potential[i]);
        if (point > 0)
            dense_solve(n, fine + coarse == 2 ? parts->absolute : parts->generator, h, v, NULL, 0,
                        v);
    }
    for (int i = 0; i < n; i++)
        mean += v[i] / n;
    return mean;
}

static void check_level(const expwalk_level *level, const splitting *parts, const double *u,
                        double t)
{
    double mean = exact_moment(parts, u, t, level->l, 1, 0);
    double square = exact_moment(parts, u, t, level->l, 2, 0);
    assert_near(level->mean_fine, mean,
                4.5 * sqrt((square - mean * mean) / (double)level->samples));
    if (level->difference) {
        mean -= exact_moment(parts, u, t, level->l, 0, 1);
        square += exact_moment(parts, u, t, level->l, 0, 2) -
                  2 * exact_moment(parts, u, t, level->l, 1, 1);
    }
    double variance = square - mean * mean;
    assert_near(level->mean, mean, 4.5 * sqrt(variance / (double)level->samples));
    assert_near(level->variance, variance,
                5 * variance * sqrt(level->kurtosis / (double)level->samples));
}

static expwalk_result *must_sample(const expwalk_operator *op, const expwalk_question *question,
                                   const expwalk_options *options, int32_t count, uint64_t samples)
{
    expwalk_result *result;
    expwalk_error error;
    require(!expwalk_levels(op, question, options, count, samples, &result, &error), "%s",
            error.message);
    assert_int_equal(result->level_count, count);
    return result;
}

static void check_moments(const test_system *system, double t, int32_t times, int32_t l0)
{
    splitting parts = split(system, t < 0 ? -1 : 1);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.time = t;
    question.times = times;
    question.u.values = system->u;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.l0 = l0;
    options.threads = 1;
    for (options.walker = EXPWALK_EVENT; options.walker <= EXPWALK_STEPPED; options.walker++) {
        expwalk_result *result =
            must_sample(system->dense.op, &question, &options, LEVELS, SAMPLES);
        for (int32_t i = 0; i < LEVELS; i++) {
            assert_int_equal(expwalk_result_level(result, i)->samples, SAMPLES);
            check_level(expwalk_result_level(result, i), &parts, system->u, fabs(t));
        }
        expwalk_result_free(result);
    }
}

static void walkers_match_exact_moments(void **state)
{
    (void)state;
    for (int trial = 0; trial < 3 * FAMILY_COUNT; trial++) {
        test_system system;
        test_system_make(&system, (family)(trial % FAMILY_COUNT), (uint64_t)trial);
        int variant = trial / FAMILY_COUNT;
        check_moments(&system, variant == 1 ? -0.6 : 0.7, variant == 2 ? 2 : 1, variant == 2);
        dense_operator_free(&system.dense);
    }
}

/* Long leaps between the walls, and many moves at them. */
static void leaps_match_exact_moments(void **state)
{
    (void)state;
    test_system system = {.n = MOST_ROWS};
    expwalk_stencil stencil = {sizeof stencil, {1, MOST_ROWS, 1}, -24, {0, 12, 0}};
    assert_int_equal(expwalk_operator_stencil(&stencil, &system.dense.op, NULL), EXPWALK_OK);
    for (int i = 0; i < MOST_ROWS; i++) {
        system.a[i * MOST_ROWS + i] = -24;
        if (i > 0)
            system.a[i * MOST_ROWS + i - 1] = system.a[(i - 1) * MOST_ROWS + i] = 12;
        system.u[i] = i % 2 + 0.1 * i;
    }
    check_moments(&system, 1, 1, 1);
    dense_operator_free(&system.dense);
}

/* x' = ax + f: one state, so no randomness, and P_l is Simpson's rule itself. */
static void source_follows_simpsons_rule(void **state)
{
    (void)state;
    static const double source[] = {2, -3};
    for (int trial = 0; trial < 12; trial++) {
        double a = trial % 3 * 1.5 - 1.5;
        dense_operator dense = dense_operator_new(1, &a);
        expwalk_question question = EXPWALK_QUESTION_INIT;
        question.source = source;
        question.source_terms = 1 + trial % 2;
        expwalk_options options = EXPWALK_OPTIONS_INIT;
        options.walker = trial < 6 ? EXPWALK_EVENT : EXPWALK_STEPPED;
        options.l0 = 1;
        expwalk_result *result = must_sample(dense.op, &question, &options, LEVELS, 10);
        double below = 0;
        for (int32_t i = 0; i < LEVELS; i++) {
            int steps = 2 << i;
            double sum = exp(a), h = 1.0 / steps;
            for (int n = 0; n <= steps; n++)
                sum += h / 3 *
                       (n % steps == 0 ? 1
                        : n % 2        ? 4
                                       : 2) *
                       exp(a * n * h) * (source[0] + trial % 2 * source[1] * (1 - n * h));
            assert_near(expwalk_result_level(result, i)->mean, sum - below, 1e-13);
            below = sum;
        }
        expwalk_result_free(result);
        dense_operator_free(&dense);
    }
}

/* The exact E[P_l] with a constant source: a signed Strang step between Simpson's points. */
static double exact_forced_mean(const test_system *system, const splitting *parts, int l)
{
    int n = system->n, steps = 1 << l;
    double h = 1.0 / steps, v[MOST_ROWS];
    memcpy(v, system->u, sizeof v);
    for (int point = steps;; point--) {
        for (int i = 0; i < n; i++)
            v[i] += h / 3 * (point % steps == 0 ? 1 : point % 2 ? 4 : 2) * system->source[i];
        if (point == 0)
            return v[0];
        for (int half = 0; half < 2; half++) {
            for (int i = 0; i < n; i++)
                v[i] *= exp(h / 2 * parts->potential[i]);
            if (half == 0)
                dense_solve(n, parts->generator, h, v, NULL, 0, v);
        }
    }
}

static void forced_levels_fall_fourfold(void **state)
{
    (void)state;
    test_system system;
    test_system_make(&system, SIGNED, 3);
    splitting parts = split(&system, 1);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.u.values = system.u;
    question.source = system.source;
    question.source_terms = 1;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.l0 = 1;
    for (options.walker = EXPWALK_EVENT; options.walker <= EXPWALK_STEPPED; options.walker++) {
        expwalk_result *result = must_sample(system.dense.op, &question, &options, 5, 100000);
        double means[5];
        for (int32_t i = 1; i < 5; i++) {
            const expwalk_level *level = expwalk_result_level(result, i);
            means[i] =
                exact_forced_mean(&system, &parts, i + 1) - exact_forced_mean(&system, &parts, i);
            assert_near(level->mean, means[i], 4.5 * sqrt(level->variance / 1e5));
        }
        const expwalk_level *below = expwalk_result_level(result, 3),
                            *top = expwalk_result_level(result, 4);
        assert_near(means[3] / means[4], 4, 0.3);
        assert_near(below->variance / top->variance, 4, 0.4);
        assert_near(top->cost / below->cost, options.walker == EXPWALK_EVENT ? 1 : 2, 0.2);
        expwalk_result_free(result);
    }
    dense_operator_free(&system.dense);
}

/* With so many samples on so coarse a level, the error is all bias. */
static void the_bias_is_measured(void **state)
{
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        test_system system = {.n = 2, .a = {-20, 20, 0, -1}, .u = {1, 0.5}, .source = {3, 0}};
        system.dense = dense_operator_new(system.n, system.a);
        splitting parts = split(&system, 1);
        expwalk_question question = EXPWALK_QUESTION_INIT;
        question.target = EXPWALK_ENTRY;
        question.u.values = system.u;
        question.source = system.source;
        question.source_terms = 1 + trial % 2; /* a second term of zeros takes the other route */
        expwalk_options options = EXPWALK_OPTIONS_INIT;
        options.walker = trial < 2 ? EXPWALK_EVENT : EXPWALK_STEPPED;
        options.l0 = 1;
        expwalk_result *result = must_sample(system.dense.op, &question, &options, 1, 100000);
        double x[2], truth = test_system_answer(&system, &question, 0, x);
        double bias = fabs(exact_forced_mean(&system, &parts, 1) - truth);
        assert_near(result->error, bias, 0.01 * bias);
        expwalk_result_free(result);
        dense_operator_free(&system.dense);
    }
}

/* The limit of the levels' second moments, whose splitting error at level 9 is some 1e-7. */
static void the_second_moment_operator_gives_the_limit(void **state)
{
    (void)state;
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        test_system system;
        test_system_make(&system, kind, 5);
        splitting parts = split(&system, 1);
        double squares[MOST_ROWS], truth = exact_moment(&parts, system.u, 0.5, 9, 2, 0);
        for (int i = 0; i < system.n; i++)
            squares[i] = system.u[i] * system.u[i];
        expwalk_operator *moment;
        assert_int_equal(expwalk_operator_second_moment(system.dense.op, &moment, NULL), 0);
        expwalk_question question = EXPWALK_QUESTION_INIT;
        question.time = 0.5;
        question.u.values = squares;
        expwalk_options options = EXPWALK_OPTIONS_INIT;
        options.rtol = 1e-9;
        expwalk_result *result = must_solve(moment, &question, &options);
        assert_near(result->value, truth, 1e-5 * truth);
        expwalk_result_free(result);
        expwalk_operator_free(moment);
        dense_operator_free(&system.dense);
    }
}

int run_level_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walkers_match_exact_moments),
        cmocka_unit_test(leaps_match_exact_moments),
        cmocka_unit_test(source_follows_simpsons_rule),
        cmocka_unit_test(forced_levels_fall_fourfold),
        cmocka_unit_test(the_bias_is_measured),
        cmocka_unit_test(the_second_moment_operator_gives_the_limit),
    };
    return cmocka_run_group_tests_name("levels", tests, NULL, NULL);
}
