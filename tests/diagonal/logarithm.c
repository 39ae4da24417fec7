/* Logarithms, in range and far out of it. */
#include "tests/diagonal/suite.h"

static expwalk_question log_of(expwalk_target target, double t)
{
    expwalk_question question = question_for(target, t);
    question.logarithm = 1;
    return question;
}

static void assert_log(double got, double want, double tolerance)
{
    if (got != want)
        assert_near(got, want, tolerance);
}

static void check_value(const expwalk_operator *op, expwalk_question q, const char *kernel,
                        double want)
{
    expwalk_result *result = converged(op, q, options_for(kernel, 1e-7));
    assert_true(result->error <= 1e-7);
    assert_log(result->value, want, 1e-7);
    expwalk_result_free(result);
}

static double log_sum(const double *logs, const double *weights, int n, double power)
{
    long double sum = 0;
    for (int i = 0; i < n; i++)
        sum += (weights ? weights[i] : 1) * expl(power * logs[i]);
    return (double)logl(sum) / power;
}

/* Every function of x(t), at the given times. */
static void check_targets(const matrix *m, const double *u, const double *at, int times)
{
    double logs[400], weights[400];
    for (int i = 0; i < m->n; i++)
        weights[i] = i % 3;
    for (expwalk_target target = EXPWALK_MEAN; target <= EXPWALK_VECTOR; target++) {
        expwalk_question q = log_of(target, 1);
        q.at = at;
        q.times = times;
        q.u.values = u;
        q.weights = weights;
        q.entry = m->n - 1;
        expwalk_result *result = converged(m->dense.op, q, options_for(NULL, 1e-8));
        for (int k = 0; k < times; k++) {
            true_logs(m, at[k], u, logs);
            double sum = log_sum(logs, NULL, m->n, 1);
            const double want[] = {sum - log(m->n), sum, logs[q.entry],
                                   log_sum(logs, weights, m->n, 1), log_sum(logs, NULL, m->n, 2)};
            assert_log(result->values[k], want[target], 1e-8);
            for (int i = 0; result->vector && i < m->n; i++)
                assert_log(result->vector[k * m->n + i], logs[i], 1e-8);
        }
        expwalk_result_free(result);
    }
}

static void networks_agree_with_a_long_series(void **state)
{
    (void)state;
    for (int trial = 0; trial < 18; trial++) {
        matrix m = matrix_random((family[]){NETWORK, HUBS, DIRECTED}[trial % 3], 5 + 2 * trial,
                                 (uint64_t)trial);
        double u[40];
        for (int i = 0; i < m.n; i++)
            u[i] = i % (2 + trial % 5) ? 0 : 1 + i;
        check_targets(&m, u, (double[]){0.5, 700, 0, 1e-3}, 1 + trial / 3 % 4);
        matrix_free(&m);
    }
}

/* One component holds entries from e^2 to e^1180; and u's one row is e^-1200 from the far end. */
static void a_tail_keeps_its_own_size(void **state)
{
    (void)state;
    matrix m = matrix_lollipop(60, 340);
    double u[400];
    for (int i = 0; i < m.n; i++)
        u[i] = i == 0;
    check_targets(&m, u, (double[]){1, 20}, 2);
    matrix_free(&m);
}

/* The clique has the eigenvalues n - 1, on the ones, and -1. */
static void a_clique_beside_an_edge_and_a_node(void **state)
{
    (void)state;
    matrix m = matrix_new(203);
    matrix_clique(&m, 0, 200);
    matrix_join(&m, 200, 201, 1);
    matrix_seal(&m);
    for (expwalk_target target = EXPWALK_VECTOR; target <= EXPWALK_DIAGONAL; target++) {
        expwalk_question q = log_of(target, 1);
        q.at = (double[]){1, 5, 1000};
        q.times = 3;
        expwalk_result *result = converged(m.dense.op, q, options_for(NULL, 1e-7));
        for (ptrdiff_t k = 0; k < 3; k++) {
            const double *logs = result->vector + k * m.n, t = q.at[k];
            bool whole = target == EXPWALK_VECTOR;
            assert_near(logs[7], 199 * t - (whole ? 0 : log(200)), 1e-7);
            assert_near(logs[201], whole ? t : t + log1p(exp(-2 * t)) - M_LN2, 1e-7);
            assert_near(logs[202], 0, 1e-7);
            assert_near(result->values[k], 199 * t + (whole ? log(200) / 2 : 0), 1e-7);
        }
        expwalk_result_free(result);
    }
    check_value(m.dense.op, log_of(EXPWALK_TRACE, 1000), NULL, 199000);
    const char *kernels[] = {NULL, "krylov", "chebyshev", "dense"};
    for (int k = 0; k < 4; k++)
        check_value(m.dense.op, log_of(EXPWALK_SUM, 1000), kernels[k], 199000 + log(200));
    refused(m.dense.op, question_for(EXPWALK_DIAGONAL, 5), options_for(NULL, 1e-3),
            EXPWALK_EOVERFLOW, "overflow");
    matrix_free(&m);
}

/* Gershgorin's bound is 400, and the largest eigenvalue 20. */
static void a_hub_does_not_mislead(void **state)
{
    (void)state;
    matrix m = matrix_new(401);
    for (int i = 1; i < m.n; i++)
        matrix_join(&m, 0, i, 1);
    matrix_seal(&m);
    expwalk_operator *product = as_product(&m);
    for (int t = 5; t <= 5000; t *= 10) {
        check_value(m.dense.op, log_of(EXPWALK_SUM, t), NULL, 20 * t + log(220.5));
        check_value(m.dense.op, log_of(EXPWALK_SUM, -t), NULL, 20 * t + log(180.5));
        check_value(product, log_of(EXPWALK_SUM, t), NULL, 20 * t + log(220.5));
        check_value(m.dense.op, log_of(EXPWALK_TRACE, -t), NULL, 20 * t);
    }
    expwalk_operator_free(product);
    matrix_free(&m);
}

/* The slowest mode of a line is all that is left. */
static void long_decay_does_not_underflow(void **state)
{
    (void)state;
    expwalk_stencil stencil = {sizeof stencil, {31, 1, 1}, -2, {1, 0, 0}};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_stencil(&stencil, &op, NULL), EXPWALK_OK);
    double t = 1e6, decay = -4 * t * pow(sin(M_PI / 64), 2);
    check_value(op, log_of(EXPWALK_SUM, t), NULL, decay - log(16 * pow(tan(M_PI / 64), 2)));
    check_value(op, log_of(EXPWALK_TRACE, t), NULL, decay);
    expwalk_operator_free(op);
    matrix line = matrix_lollipop(1, 30);
    dense_operator_free(&line.dense);
    for (int i = 0; i < line.n; i++)
        matrix_join(&line, i, i, -2);
    check_value(matrix_seal(&line), log_of(EXPWALK_TRACE, t), NULL, decay);
    matrix_free(&line);
    matrix m = matrix_new(3);
    m.a[0] = -(m.a[3] = 1e9);
    m.a[4] = -(m.a[7] = 1e-3);
    m.a[8] = -2e-3;
    expwalk_question q = log_of(EXPWALK_ENTRY, 1e7);
    q.u.values = (double[]){1, 0, 0};
    q.entry = 2;
    check_value(matrix_seal(&m), q, NULL, -1e4);
    check_value(m.dense.op, log_of(EXPWALK_TRACE, 1e7), NULL, -1e4);
    q.entry = 0;
    q.u.values = (double[]){0, 1, 1};
    check_value(m.dense.op, q, NULL, -INFINITY);
    matrix_free(&m);
}

/* Adding a multiple of the identity adds to the logarithm. */
static void signed_matrices_agree_with_dense_series(void **state)
{
    (void)state;
    int answered = 0;
    for (int trial = 0; trial < 24; trial++) {
        matrix m = matrix_random(trial % 2 ? SIGNED : GENERAL, 4 + trial / 2, (uint64_t)trial),
               far = matrix_new(m.n);
        double x[16] = {0}, shift = trial % 3 ? 4096 : -4096, sum = 0, trace = 0;
        for (int j = 0; j < m.n * m.n; j++) {
            m.a[j] = round(64 * m.a[j]) / 64;
            far.a[j] = m.a[j] + (j % (m.n + 1) ? 0 : shift);
            x[j % m.n] = 1;
        }
        dense_solve(m.n, m.a, 2, x, NULL, 0, x);
        for (int i = 0; i < m.n; i++) {
            sum += x[i];
            trace += true_entry(&m, 2, i);
        }
        matrix_seal(&far);
        for (int both = 0; both < 2; both++) {
            expwalk_question q = log_of(both ? EXPWALK_TRACE : EXPWALK_SUM, 2);
            double value = both ? trace : sum;
            answered += value > 0;
            if (value > 0)
                check_value(far.dense.op, q, NULL, 2 * shift + log(value));
            else
                refused(far.dense.op, q, options_for(NULL, 1e-7), EXPWALK_EINPUT, "negative");
        }
        matrix_free(&m);
        matrix_free(&far);
    }
    assert_in_range(answered, 24, 47);
}

static void columns_and_sampling_serve(void **state)
{
    (void)state;
    matrix m = matrix_lollipop(3, 0);
    expwalk_question q = log_of(EXPWALK_VECTOR, 1000);
    q.times = q.columns = 2;
    q.u.values = (double[]){1, 1, 1, 0, 6, 0};
    expwalk_result *result = converged(m.dense.op, q, options_for(NULL, 1e-9));
    for (int j = 0; j < 12; j++)
        assert_near(result->vector[j], (j < 6 ? 1000 : 2000) + (j % 6 < 3 ? 0 : M_LN2), 1e-9);
    expwalk_result_free(result);
    result = converged(m.dense.op, log_of(EXPWALK_MEAN, 400), options_for("unbiased", 1e-2));
    assert_string_equal(result->kernel, "unbiased");
    assert_near(result->value, 800, 1e-2);
    expwalk_result_free(result);
    matrix_free(&m);
}

static void what_has_no_logarithm_is_refused_or_doubted(void **state)
{
    (void)state;
    matrix m = matrix_lollipop(2, 0);
    const expwalk_operator *op = m.dense.op;
    expwalk_options options = options_for(NULL, 1e-6);
    expwalk_question q = log_of(EXPWALK_VECTOR, -1000);
    q.u.values = (double[]){1, 0};
    refused(op, q, options, EXPWALK_EINPUT, "entry 1 of the answer");
    q.factor_imag = 1;
    refused(op, q, options, EXPWALK_EINPUT, "real");
    q = log_of(EXPWALK_SUM, 1);
    q.u.constant = -1;
    refused(op, q, options, EXPWALK_EINPUT, "negative");
    q.u.constant = 0;
    check_value(op, q, NULL, -INFINITY);
    q.source = (double[]){1, 1};
    q.source_terms = 1;
    refused(op, q, options, EXPWALK_EINPUT, "source");
    /* The sum is 0 by cancellation; and 1e12 has no sixth decimal. */
    q = log_of(EXPWALK_SUM, 1);
    q.u.values = (double[]){1, -1};
    expwalk_result *result = solved(op, q, options);
    assert_true(result->status == EXPWALK_UNRELIABLE || result->value == -INFINITY);
    expwalk_result_free(result);
    result = solved(op, log_of(EXPWALK_SUM, 1e12), options);
    assert_int_equal(result->status, EXPWALK_UNRELIABLE);
    expwalk_result_free(result);
    matrix_free(&m);
}

int run_logarithm_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(networks_agree_with_a_long_series),
        cmocka_unit_test(a_tail_keeps_its_own_size),
        cmocka_unit_test(a_clique_beside_an_edge_and_a_node),
        cmocka_unit_test(a_hub_does_not_mislead),
        cmocka_unit_test(long_decay_does_not_underflow),
        cmocka_unit_test(signed_matrices_agree_with_dense_series),
        cmocka_unit_test(columns_and_sampling_serve),
        cmocka_unit_test(what_has_no_logarithm_is_refused_or_doubted)};
    return cmocka_run_group_tests_name("logarithm", tests, NULL, NULL);
}
