/* Seeded systems with closed forms, at norms that no series could step through. */
#include "tests/dense/suite.h"

enum {
    N = 12,
    LONG = 300,
    CASES = 20
};

static void check_matrix(int n, const double *a, double t, const double *u, const long double *want,
                         double rtol, bool in_double)
{
    dense_operator dense = dense_operator_new(n, a);
    expwalk_result *result = check_entries(dense.op, t, u, want, tested_options(rtol));
    require(!in_double || !strstr(result->method, "double-double"), "%s", result->method);
    expwalk_result_free(result);
    dense_operator_free(&dense);
}

/* Bateman's formula for the last of `count` members. It cancels little if the rates are far apart
 * and the slowest has had time. */
static long double bateman(int count, const double *rates, double t)
{
    long double sum = 0;
    for (int k = 0; k < count; k++) {
        long double term = expl(-(long double)rates[k] * t);
        for (int j = 0; j < count; j++)
            term *=
                (j < count - 1 ? rates[j] : 1) / (j == k ? 1 : (long double)rates[j] - rates[k]);
        sum += term;
    }
    return sum;
}

static void shuffle(uint64_t *seed, int *order)
{
    for (int i = 0; i < N; i++) {
        int j = (int)(test_uniform(seed) * (i + 1));
        order[i] = j < i ? order[j] : i;
        order[j] = i;
    }
}

/* Rates from 1 to 1e33, in any order along the chain and in the matrix. */
static void decay_chains(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < CASES; trial++) {
        int row[N], rank[N];
        double a[N * N] = {0}, u[N] = {0}, rates[N];
        long double want[N];
        shuffle(&seed, row);
        shuffle(&seed, rank);
        for (int k = 0; k < N; k++) {
            rates[k] = pow(1e3, rank[k]) * (1 + test_uniform(&seed));
            a[row[k] * N + row[k]] = -rates[k];
            if (k + 1 < N)
                a[row[k + 1] * N + row[k]] = rates[k];
            want[row[k]] = bateman(k + 1, rates, 1);
        }
        u[row[0]] = 1;
        check_matrix(N, a, 1, u, want, 1e-8, true);
        check_matrix(N, a, 1, u, want, 1e-14, false);
    }
}

/* A fast pair in equilibrium that leaks slowly: x0 <-> x1 -> x2. */
static void fast_cycles_beside_slow_leaks(void **state)
{
    (void)state;
    for (int bits = 30; bits <= 50; bits += 10) {
        double fast = ldexp(1, bits), a[9] = {-fast, fast, 0, fast, -fast - 1, 0, 0, 1, 0};
        long double root = sqrtl((long double)fast * fast + 0.25L);
        long double slow = fast / (fast + 0.5L + root), left = expl(-3 * slow);
        long double x0 = left * (root + 0.5L) / (2 * root), x1 = left * fast / (2 * root);
        check_matrix(3, a, 3, (double[]){1, 0, 0}, (long double[]){x0, x1, 1 - x0 - x1}, 1e-9,
                     true);
    }
}

/* A birth-death chain forgets its start, and its stationary law is a product. The transpose takes
 * every entry to that law's mean of u. */
static void generators_at_long_times(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int trial = 0; trial < CASES; trial++) {
        double a[N * N] = {0}, u[N] = {[N - 1] = 1};
        long double law[N] = {1}, total = 1, want[N];
        int across = trial % 2 ? 1 : N, along = trial % 2 ? N : 1;
        for (int k = 1; k < N; k++) {
            double up = floor(1 + 9 * test_uniform(&seed)),
                   down = floor(1e4 * test_uniform(&seed)) + 1;
            a[k * across + (k - 1) * along] = up;
            a[(k - 1) * across + k * along] = down;
            a[(k - 1) * N + k - 1] -= up;
            a[k * N + k] -= down;
            total += law[k] = law[k - 1] * up / down;
        }
        for (int k = 0; k < N; k++)
            want[k] = law[trial % 2 ? N - 1 : k] / total;
        check_matrix(N, a, pow(10, 4 + 3 * trial), u, want, 1e-9, true);
    }
}

/* Rotations of pairs, mixed by a shear that is exact in floating point. */
static void oscillators(void **state)
{
    (void)state;
    for (int bits = 10; bits <= 50; bits += 10) {
        double t = ldexp(1, bits), shear = 8, w = 3;
        double a[4] = {-shear * w, w * (1 + shear * shear), -w, shear * w};
        long double c = cosl((long double)w * t), s = sinl((long double)w * t);
        check_matrix(2, a, t, (double[]){1, 0}, (long double[]){c - shear * s, -s}, 1e-7, false);
    }
}

/* Rounding alone takes such a rotation to 0 or to infinity, and must not pass for either. */
static void a_lost_phase_is_unreliable(void **state)
{
    (void)state;
    dense_operator dense = dense_operator_new(2, (double[]){0, 1, -1, 0});
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = tested_options(0);
    options.eps = 1e-3;
    for (int digits = 34; digits < 300; digits += 19) {
        question.time = pow(10, digits);
        expwalk_result *result = solve(dense.op, &question, &options);
        assert_int_equal(result->status, EXPWALK_UNRELIABLE);
        expwalk_result_free(result);
    }
    dense_operator_free(&dense);
}

/* A Jordan block gives Poisson's law, down to underflow, from more rows than one thread takes. */
static void poisson_tails_on_any_threads(void **state)
{
    (void)state;
    static double a[LONG * LONG], u[LONG] = {1};
    long double want[LONG];
    for (int i = 0; i < LONG; i++) {
        a[i * LONG + i] = -5;
        if (i > 0)
            a[i * LONG + i - 1] = 5;
        want[i] = i ? want[i - 1] * 5 / i : expl(-5);
    }
    dense_operator dense = dense_operator_new(LONG, a);
    expwalk_options options = tested_options(1e-8);
    expwalk_result *one = check_entries(dense.op, 1, u, want, options);
    for (options.threads = 2; options.threads <= 3; options.threads++) {
        expwalk_result *more = check_entries(dense.op, 1, u, want, options);
        assert_memory_equal(one->vector, more->vector, sizeof u);
        assert_true(one->error == more->error);
        expwalk_result_free(more);
    }
    expwalk_result_free(one);
    dense_operator_free(&dense);
}

/* Many short chains, whose exponential is sparse. */
static void separate_chains(void **state)
{
    (void)state;
    static double a[LONG * LONG], u[LONG];
    long double want[LONG];
    for (int i = 0; i < LONG; i += 3) {
        double rates[3] = {1 + i / 100.0, pow(10, 2 + i / 10.0), 0};
        for (int k = 0; k < 3; k++) {
            a[(i + k) * LONG + i + k] = -rates[k];
            if (k > 0)
                a[(i + k) * LONG + i + k - 1] = rates[k - 1];
            want[i + k] = bateman(k + 1, rates, 1);
        }
        u[i] = 1;
    }
    check_matrix(LONG, a, 1, u, want, 1e-9, true);
    check_matrix(LONG, a, 1, u, want, 1e-14, false);
}

static void factors_beyond_the_range(void **state)
{
    (void)state;
    const double a[4] = {-5, 2, 2, -5}, huge[2] = {1e300, 1e300}, tiny[2] = {1e-300, 1e-300};
    long double small = 1e300 * expl(-1200), large = 1e-300 * expl(1200);
    check_matrix(2, a, 400, huge, (long double[]){small, small}, 1e-9, true);
    check_matrix(2, a, 1e3, tiny, (long double[]){0, 0}, 1e-9, true);
    check_matrix(2, (double[]){1, 2, 2, 1}, 400, tiny, (long double[]){large, large}, 1e-9, true);
    dense_operator dense = dense_operator_new(2, (double[]){1, 2, 2, 1});
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = tested_options(1e-6);
    expwalk_result *none;
    question.time = 1e9;
    assert_int_equal(expwalk_solve(dense.op, &question, &options, &none, NULL), EXPWALK_EOVERFLOW);
    dense_operator_free(&dense);
}

int run_stiff_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(decay_chains),
                                       cmocka_unit_test(fast_cycles_beside_slow_leaks),
                                       cmocka_unit_test(generators_at_long_times),
                                       cmocka_unit_test(oscillators),
                                       cmocka_unit_test(a_lost_phase_is_unreliable),
                                       cmocka_unit_test(poisson_tails_on_any_threads),
                                       cmocka_unit_test(separate_chains),
                                       cmocka_unit_test(factors_beyond_the_range)};
    return cmocka_run_group_tests_name("stiff", tests, NULL, NULL);
}
