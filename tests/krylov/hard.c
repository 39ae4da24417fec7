/* Small problems that defeat a plain Krylov method, and the edges of the range. */
#include "tests/krylov/suite.h"

enum {
    N = 48
};

static expwalk_question entry_question(int entry, double time, const double *u)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.entry = entry;
    question.time = time;
    question.u.values = u;
    return question;
}

/* By the kernel's own choice of method, and by short restarts. */
static void check_both_ways(const double *a, expwalk_question question, double rtol)
{
    expwalk_options options = tested_options(rtol);
    check_against_dense(N, a, &question, &options);
    options.restart = 6;
    options.deflate = 2;
    check_against_dense(N, a, &question, &options);
}

static void set_bands(double *a, double below, double diagonal, double above)
{
    memset(a, 0, sizeof(double[N][N]));
    for (int i = 0; i < N; i++) {
        a[i * N + i] = diagonal;
        if (i > 0) {
            a[i * N + i - 1] = below;
            a[(i - 1) * N + i] = above;
        }
    }
}

static void set_cluster(double *a, int first, int end, double weight)
{
    for (int i = first; i < end; i++)
        for (int j = first; j < end; j++)
            a[i * N + j] = i == j ? 0 : weight;
}

/* The answer for a small matrix, which must converge. */
static double value_of(int n, const double *a, expwalk_question question, double rtol)
{
    dense_operator dense = dense_operator_new(n, a);
    expwalk_options options = tested_options(rtol);
    expwalk_result *result = solve(dense.op, &question, &options);
    require(result->status == EXPWALK_CONVERGED, "%s: %s", result->method, result->message);
    double value = result->value;
    expwalk_result_free(result);
    dense_operator_free(&dense);
    return value;
}

static expwalk_code failure_of(int n, const double *a, expwalk_question question)
{
    dense_operator dense = dense_operator_new(n, a);
    expwalk_options options = tested_options(1e-6);
    expwalk_result *result;
    expwalk_code code = expwalk_solve(dense.op, &question, &options, &result, NULL);
    expwalk_result_free(result);
    dense_operator_free(&dense);
    return code;
}

static void distant_nonzero(void **state)
{
    (void)state;
    double a[N * N], u[N] = {[N - 1] = 1};
    set_bands(a, 1, 0, 1);
    check_both_ways(a, entry_question(0, 8, u), 1e-9);
    /* One step along a directed path for each power of A. */
    set_bands(a, 0, 0, 1);
    assert_near(value_of(N, a, entry_question(0, 1, u), 1e-9) * tgamma(N), 1, 1e-9);
}

static void distant_cluster(void **state)
{
    (void)state;
    double a[N * N], u[N] = {1};
    for (int directed = 0; directed < 2; directed++) {
        set_bands(a, 1, 0, directed ? 0.5 : 1);
        set_cluster(a, 12, 22, 12);
        check_both_ways(a, entry_question(0, 1, u), 1e-3);
        check_both_ways(a, entry_question(0, 1, NULL), 1e-3);
        check_both_ways(a, entry_question(N - 1, 1, NULL), 1e-3);
    }
}

static void entry_beside_an_overflowing_component(void **state)
{
    (void)state;
    double a[16] = {0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 900, 0, 0, 900, 0};
    assert_near(value_of(4, a, entry_question(0, 1, NULL), 1e-9), exp(1), 1e-12);
    assert_int_equal(failure_of(4, a, entry_question(2, 1, NULL)), EXPWALK_EOVERFLOW);
    assert_int_equal(failure_of(4, a, (expwalk_question)EXPWALK_QUESTION_INIT), EXPWALK_EOVERFLOW);
}

static void overflow_of_a_directed_graph(void **state)
{
    (void)state;
    double a[N * N];
    set_bands(a, 1, 0, 0.5);
    set_cluster(a, 0, 10, 1);
    assert_int_equal(failure_of(N, a, entry_question(0, 3000, NULL)), EXPWALK_EOVERFLOW);
}

static void stiff_and_non_normal(void **state)
{
    (void)state;
    double a[N * N];
    set_bands(a, 300, -400, 100);
    check_both_ways(a, entry_question(N / 2, 1, NULL), 1e-8);
    set_bands(a, 0, -20, 60);
    check_both_ways(a, entry_question(0, 1, NULL), 1e-8);
    check_both_ways(a, entry_question(N - 2, 1, NULL), 1e-8);
}

static void long_oscillation(void **state)
{
    (void)state;
    double a[N * N];
    set_bands(a, 1, 0, -1);
    expwalk_question question = entry_question(7, 200, NULL);
    question.times = 2;
    check_both_ways(a, question, 1e-9);
    question.target = EXPWALK_VECTOR;
    check_both_ways(a, question, 1e-9);
}

/* D exp(tB) D^-1 u for a rotation B. */
static void badly_scaled_unknowns(void **state)
{
    (void)state;
    for (int digits = 3; digits < 30; digits += 3) {
        double d = pow(10, digits), a[4] = {0, d, -1 / d, 0};
        assert_near(value_of(2, a, entry_question(1, 2, NULL), 1e-9), cos(2) - sin(2) / d, 1e-9);
    }
}

/* The fast row follows the slow one. */
static void badly_scaled_rows(void **state)
{
    (void)state;
    for (int digits = 3; digits <= 12; digits += 3) {
        double rate = pow(10, digits), a[4] = {-rate, rate, 0, -1};
        assert_near(value_of(2, a, entry_question(0, 1, NULL), 1e-5), rate / (rate - 1) / exp(1),
                    1e-5 / exp(1));
    }
}

static void edges_of_the_range(void **state)
{
    (void)state;
    double a[4] = {-5, 2, 2, -5}, zero[4] = {0}, huge[2] = {1e300, 1e300};
    assert_true(value_of(2, a, entry_question(0, 400, NULL), 1e-9) == 0);
    assert_true(value_of(2, a, entry_question(0, 0, NULL), 1e-9) == 1);
    assert_true(value_of(2, a, entry_question(0, 1, zero), 1e-9) == 0);
    assert_near(value_of(2, zero, entry_question(1, 1, NULL), 1e-9), 1, 1e-9);
    assert_near(value_of(2, a, entry_question(0, 400, huge), 1e-9) / exp(log(1e300) - 1200), 1,
                1e-9);
    assert_int_equal(failure_of(2, a, entry_question(0, -400, NULL)), EXPWALK_EOVERFLOW);
}

static double ramp(void *context, double s, int32_t i)
{
    (void)context;
    return s * i;
}

static double pole(void *context, int32_t i)
{
    (void)context;
    return log(i);
}

static void bad_callbacks_are_refused(void **state)
{
    (void)state;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.u.at = pole;
    assert_int_equal(failure_of(2, (double[]){1, 1, 1, 1}, question), EXPWALK_EINPUT);
    question.u.at = NULL;
    question.source_at = ramp;
    assert_int_equal(failure_of(1, (double[]){1}, question), EXPWALK_EINPUT);
}

static void unreachable_tolerances_are_reported(void **state)
{
    (void)state;
    dense_operator dense = dense_operator_new(2, (double[]){-1, 1, 1, -1});
    expwalk_question question = entry_question(0, 1, (double[]){1, -1});
    expwalk_options options = tested_options(1e-20);
    expwalk_result *result = solve(dense.op, &question, &options);
    assert_int_equal(result->status, EXPWALK_UNRELIABLE);
    assert_near(result->value, exp(-2), 1e-13);
    expwalk_result_free(result);
    /* The sum is 0, which no relative tolerance can confirm. */
    question.target = EXPWALK_SUM;
    options.rtol = 1e-3;
    result = solve(dense.op, &question, &options);
    assert_int_equal(result->status, EXPWALK_UNRELIABLE);
    assert_non_null(strstr(result->message, "absolute tolerance"));
    expwalk_result_free(result);
    dense_operator_free(&dense);
}

/* The answer of `krylov` itself, which must converge without handing over. */
static void check_own_answer(int n, const double *a, expwalk_question question,
                             expwalk_options options, double want)
{
    dense_operator dense = dense_operator_new(n, a);
    expwalk_result *result = solve(dense.op, &question, &options);
    assert_string_equal(result->kernel, "krylov");
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    assert_near(result->value, want, result->error);
    expwalk_result_free(result);
    dense_operator_free(&dense);
}

/* A fast cycle with a drift has Ritz values far from the real axis, and rows that gain. Its
 * stationary law is inversely as the rates. */
static void generator_with_complex_ritz_values(void **state)
{
    (void)state;
    double a[N * N] = {0}, u[N] = {1}, total = 0;
    for (int i = 0; i < N; i++) {
        a[(i + 1) % N * N + i] = 1 + i % 5;
        a[i * N + i] = -(1 + i % 5);
        total += 1.0 / (1 + i % 5);
    }
    expwalk_options options = tested_options(1e-6);
    options.restart = 10;
    check_own_answer(N, a, entry_question(0, 2000, u), options, 1 / total);
}

/* From a point to a point of a rod, only its slowest modes carry rounding for long. */
static void rounding_of_the_lasting_modes(void **state)
{
    (void)state;
    double a[N * N], u[N] = {1}, want = 0, t = 2000;
    set_bands(a, 1, -2, 1);
    for (int k = 1; k <= N; k++) {
        double angle = M_PI * k / (N + 1);
        want += 2 * sin(angle) * sin(2 * angle) * exp(-4 * t * pow(sin(angle / 2), 2)) / (N + 1);
    }
    check_own_answer(N, a, entry_question(1, t, u), tested_options(1e-9), want);
}

int run_hard_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(distant_nonzero),
                                       cmocka_unit_test(distant_cluster),
                                       cmocka_unit_test(entry_beside_an_overflowing_component),
                                       cmocka_unit_test(overflow_of_a_directed_graph),
                                       cmocka_unit_test(stiff_and_non_normal),
                                       cmocka_unit_test(long_oscillation),
                                       cmocka_unit_test(badly_scaled_unknowns),
                                       cmocka_unit_test(badly_scaled_rows),
                                       cmocka_unit_test(edges_of_the_range),
                                       cmocka_unit_test(generator_with_complex_ritz_values),
                                       cmocka_unit_test(rounding_of_the_lasting_modes),
                                       cmocka_unit_test(bad_callbacks_are_refused),
                                       cmocka_unit_test(unreachable_tolerances_are_reported)};
    return cmocka_run_group_tests_name("hard", tests, NULL, NULL);
}
