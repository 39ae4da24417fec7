/* What the layers promise beyond a right value, on chains with closed forms. */
#include "tests/layers/suite.h"

#include <string.h>

enum {
    SITES = 600,
    MIDDLE = SITES / 2,
    LONG_RING = 50000
};

/* A particle that hops with a phase, at a constant energy. */
static test_matrix chain(double complex hop, double energy)
{
    test_matrix m = matrix_new(SITES, cimag(hop) != 0);
    for (int i = 0; i < SITES; i++) {
        m.a[i * SITES + i] = energy;
        if (i > 0) {
            m.a[i * SITES + i - 1] = hop;
            m.a[(i - 1) * SITES + i] = conj(hop);
        }
    }
    return m;
}

static const double one_site[SITES] = {[MIDDLE] = 1};

static expwalk_question walk_from_the_middle(double t)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_VECTOR;
    question.u.values = one_site;
    question.time = t;
    question.factor = 0;
    question.factor_imag = -1;
    return question;
}

/* The amplitude after d hops is (-i hop)^d J_d(2t) exp(-i energy t). An energy costs no product. */
static void a_quantum_walk_takes_the_short_recurrence_and_keeps_the_norm(void **state)
{
    (void)state;
    double complex hop = cexp(0.4 * I);
    double t = 40, energy = 1000;
    test_matrix m = chain(hop, energy);
    expwalk_product product = matrix_product(&m, EXPWALK_HERMITIAN);
    product.bounded = 1;
    product.least = energy - 2;
    product.most = energy + 2;
    expwalk_operator *ops[] = {matrix_rows(&m), operator_of(product)};
    expwalk_question question = walk_from_the_middle(t);
    for (int which = 0; which < 2; which++) {
        expwalk_result *result = answer(ops[which], &question, NULL);
        assert_true(expwalk_operator_symmetric(ops[which]));
        assert_string_equal(result->kernel, "chebyshev");
        assert_in_range(result->products, 2 * t, 3.5 * t);
        assert_near(result->value, 1, 1e-11);
        for (int d = 0; d < 100; d++) {
            const double *x = result->vector + 2 * (ptrdiff_t)(MIDDLE + d);
            double complex want = cpow(-I * hop, d) * jn(d, 2 * t) * cexp(-I * energy * t);
            assert_near(cabs(CMPLX(x[0], x[1]) - want), 0, result->error);
        }
        expwalk_result_free(result);
        expwalk_operator_free(ops[which]);
    }
    matrix_free(&m);
}

static void a_tiny_amplitude_keeps_its_digits(void **state)
{
    (void)state;
    test_matrix m = chain(1, 0);
    expwalk_operator *op = matrix_rows(&m);
    expwalk_question question = walk_from_the_middle(1);
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 1e-9;
    question.target = EXPWALK_ENTRY;
    question.entry = MIDDLE + 41;
    expwalk_result *result = answer(op, &question, &options);
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    assert_near(result->value, 0, 0);
    assert_near(result->value_imag / -jn(41, 2), 1, 1e-9);
    expwalk_result_free(result);
    question.target = EXPWALK_VECTOR;
    options.each_entry = 1;
    options.eps = 1e-60;
    result = answer(op, &question, &options);
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    assert_near(result->vector[2 * (MIDDLE + 41) + 1] / -jn(41, 2), 1, 1e-9);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    matrix_free(&m);
}

/* A stencil's lowest mode turns at its eigenvalue. */
static void a_stencil_takes_a_complex_factor(void **state)
{
    (void)state;
    expwalk_stencil stencil = {sizeof stencil, {SITES, 1, 1}, -2, {1, 0, 0}};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_stencil(&stencil, &op, NULL), EXPWALK_OK);
    double u[SITES], angle = M_PI * 7 / (SITES + 1);
    for (int i = 0; i < SITES; i++)
        u[i] = sin(angle * (i + 1));
    expwalk_question question = walk_from_the_middle(50);
    question.u.values = u;
    question.target = EXPWALK_ENTRY;
    expwalk_result *result = answer(op, &question, NULL);
    double complex want = u[0] * cexp(-I * 50 * (2 * cos(angle) - 2));
    assert_near(cabs(CMPLX(result->value, result->value_imag) - want), 0, 1e-12);
    expwalk_result_free(result);
    expwalk_operator_free(op);
}

static void unsorted_rows_and_repeats_are_summed(void **state)
{
    (void)state;
    const int32_t starts[] = {0, 2, 5}, columns[] = {1, 1, 1, 0, 1};
    const double values[] = {1, -3, -1, 2, 4, 5, 0, 1, -4, -5}; /* Pauli's Y */
    expwalk_sparse sparse = {sizeof sparse, 2, starts, columns, values, 0};
    expwalk_operator *op, *other;
    expwalk_error error;
    assert_int_equal(expwalk_operator_complex(&sparse, &op, NULL), EXPWALK_OK);
    assert_true(expwalk_operator_symmetric(op) && expwalk_operator_is_complex(op));
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 1e-12;
    question.target = EXPWALK_ENTRY;
    expwalk_result *result = answer(op, &question, &options);
    assert_near(result->value, cosh(1), 1e-11);
    assert_near(result->value_imag, -sinh(1), 1e-11);
    assert_int_equal(expwalk_operator_laplacian(op, &other, &error), EXPWALK_EINPUT);
    assert_non_null(strstr(error.message, "needs a real matrix"));
    expwalk_result_free(result);
    expwalk_operator_free(op);
}

/* Every 3 x 3 pattern, with each stored entry 1, or some of them stored zeros. */
static void symmetry_is_recognised_exactly(void **state)
{
    (void)state;
    for (int code = 0; code < 19683; code++) {
        int32_t starts[4] = {0}, columns[9];
        double values[9], a[9] = {0};
        for (int place = 0, count = 0, left = code; place < 9; place++, left /= 3) {
            columns[count] = place % 3;
            values[count] = a[place] = left % 3 == 2;
            starts[place / 3 + 1] = count += left % 3 > 0;
        }
        expwalk_sparse sparse = {sizeof sparse, 3, starts, columns, values, 0};
        expwalk_operator *op;
        assert_int_equal(expwalk_operator_sparse(&sparse, &op, NULL), EXPWALK_OK);
        assert_int_equal(expwalk_operator_symmetric(op),
                         a[1] == a[3] && a[2] == a[6] && a[5] == a[7]);
        expwalk_operator_free(op);
    }
}

/* Columns of a long directed ring, which is too large for anything but products. */
static expwalk_result *solve_ring(int32_t columns, double factor_imag, int threads)
{
    static int32_t starts[LONG_RING + 1], next[LONG_RING];
    static double u[8 * LONG_RING];
    uint64_t seed = 1;
    for (int32_t i = 0; i < LONG_RING; i++) {
        starts[i + 1] = i + 1;
        next[i] = (i + 1) % LONG_RING;
    }
    for (int i = 0; i < 8 * LONG_RING; i++)
        u[i] = test_uniform(&seed);
    expwalk_sparse sparse = {sizeof sparse, LONG_RING, starts, next, NULL, 0};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_sparse(&sparse, &op, NULL), EXPWALK_OK);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    question.target = EXPWALK_VECTOR;
    question.u.values = u;
    question.columns = columns;
    question.factor_imag = factor_imag;
    options.threads = threads;
    options.restart = 6;
    expwalk_result *result = answer(op, &question, &options);
    expwalk_operator_free(op);
    return result;
}

static void the_bits_do_not_depend_on_the_threads(void **state)
{
    (void)state;
    expwalk_result *one = solve_ring(4, 0.5, 1), *three = solve_ring(4, 0.5, 3);
    assert_int_equal(one->status, EXPWALK_CONVERGED);
    assert_memory_equal(one->vector, three->vector, sizeof(double complex[4][LONG_RING]));
    expwalk_result_free(one);
    expwalk_result_free(three);
}

static void columns_and_times_share_the_products(void **state)
{
    (void)state;
    static double u[8][SITES];
    for (int c = 0; c < 8; c++)
        u[c][MIDDLE + c] = 1 + c;
    test_matrix m = chain(1, -2);
    expwalk_product product = matrix_product(&m, EXPWALK_HERMITIAN);
    product.bounded = 1;
    product.least = -4;
    expwalk_operator *op = operator_of(product);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_VECTOR;
    question.u.values = u[0];
    question.time = 30;
    expwalk_result_free(answer(op, &question, NULL));
    int alone = m.calls;
    question.columns = 8;
    question.times = 3;
    question.at = (const double[]){30, 0.1, 7};
    expwalk_result *result = answer(op, &question, NULL);
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    assert_int_equal(m.widest, 8);
    assert_in_range(m.calls - alone, 1, 1.5 * alone);
    assert_int_equal(result->products, m.calls - alone);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    matrix_free(&m);
}

/* Krylov alone is hopeless on this stiff chain. */
static void a_small_product_is_stored_once_that_is_cheaper(void **state)
{
    (void)state;
    test_matrix m = chain(1e9, -2e9);
    expwalk_operator *op = operator_of(matrix_product(&m, EXPWALK_GENERAL));
    double u[SITES], angle = M_PI / (SITES + 1), t = 1e-4;
    for (int i = 0; i < SITES; i++)
        u[i] = sin(angle * (i + 1)) + sin(300 * angle * (i + 1));
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.u.values = u;
    question.time = t;
    expwalk_result *result = answer(op, &question, NULL);
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    assert_near(result->value / (sin(angle) * exp(2e9 * t * (cos(angle) - 1))), 1, 1e-3);
    assert_in_range(m.calls, 1, 2 * SITES + 2);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    matrix_free(&m);
}

static void a_product_takes_a_time_of_zero(void **state)
{
    (void)state;
    test_matrix m = chain(1, -2);
    expwalk_operator *op = operator_of(matrix_product(&m, EXPWALK_GENERAL));
    expwalk_question question = walk_from_the_middle(0);
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "krylov";
    question.source = one_site;
    question.source_terms = 1;
    expwalk_result *result = answer(op, &question, &options);
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    assert_near(result->vector[(ptrdiff_t)2 * MIDDLE], 1, 1e-14);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    matrix_free(&m);
}

static void a_failing_product_ends_the_call(void **state)
{
    (void)state;
    test_matrix m = chain(1, -2);
    expwalk_operator *op = operator_of(matrix_product(&m, EXPWALK_GENERAL));
    expwalk_question question = walk_from_the_middle(20);
    for (int call = 1; call < 60; call += 14) {
        m.calls = 0;
        m.failing_call = call;
        refused(op, &question, NULL, EXPWALK_ECALLBACK, "returned 7");
        assert_int_equal(m.calls, call);
    }
    m.failing_call = 0;
    m.values[5] = NAN;
    refused(op, &question, NULL, EXPWALK_EINPUT, "not finite");
    expwalk_operator_free(op);
    matrix_free(&m);
}

static void false_promises_are_found_out(void **state)
{
    (void)state;
    test_matrix m = chain(1, 0);
    expwalk_question question = walk_from_the_middle(30);
    expwalk_product product = matrix_product(&m, EXPWALK_SKEW_HERMITIAN);
    expwalk_operator *op = operator_of(product);
    refused(op, &question, NULL, EXPWALK_EINPUT, "not skew-symmetric");
    expwalk_operator_free(op);
    product =
        (expwalk_product){product.size, SITES, product.apply, &m, 0, EXPWALK_HERMITIAN, 1, -1, 1};
    op = operator_of(product);
    refused(op, &question, NULL, EXPWALK_EINPUT, "outside its bounds");
    expwalk_operator_free(op);

    product.most = 2; /* too subtle for the probe, but not for the series */
    op = operator_of(product);
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "chebyshev";
    expwalk_result *result = answer(op, &question, &options);
    assert_int_equal(result->status, EXPWALK_UNRELIABLE);
    assert_non_null(strstr(result->message, "outside its bounds"));
    expwalk_result_free(result);
    result = answer(op, &question, NULL);
    assert_near(result->vector[(ptrdiff_t)2 * MIDDLE], j0(60), 1e-10);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    matrix_free(&m);
}

static void a_kernel_that_cannot_serve_says_which_can(void **state)
{
    (void)state;
    test_matrix m = chain(1, -2);
    expwalk_operator *rows = matrix_rows(&m), *product = operator_of(matrix_product(&m, 0));
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "dense";
    refused(product, &question, &options, EXPWALK_EINPUT, "can: krylov, chebyshev");
    options.kernel = "mlmc";
    question.factor_imag = 1;
    refused(rows, &question, &options, EXPWALK_EINPUT,
            "complex numbers; these kernels can: krylov");
    question.factor_imag = 0;
    question.times = 2;
    question.at = (const double[]){0.3, 1};
    refused(rows, &question, &options, EXPWALK_EINPUT, "equally spaced");

    question.at = (const double[]){1, 0.5};
    expwalk_result *result = answer(rows, &question, &options);
    assert_string_equal(result->kernel, "mlmc");
    assert_near(result->value, 1, 0.01);
    expwalk_result_free(result);
    question.at = (const double[]){1, NAN};
    refused(rows, &question, NULL, EXPWALK_EINPUT, "at[1] is not finite");
    expwalk_operator_free(rows);
    expwalk_operator_free(product);
    matrix_free(&m);
}

static void diffusion_on_a_network_keeps_the_sum(void **state)
{
    (void)state;
    test_matrix m = chain(1, 5);
    expwalk_operator *op = matrix_rows(&m), *laplacian;
    assert_int_equal(expwalk_operator_laplacian(op, &laplacian, NULL), EXPWALK_OK);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 1e-10;
    question.u.values = one_site;
    question.target = EXPWALK_ENTRY;
    question.entry = MIDDLE;
    question.time = 1e9;
    expwalk_result *result = answer(laplacian, &question, &options);
    assert_near(result->value * SITES, 1, 1e-10);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    expwalk_operator_free(laplacian);
    matrix_free(&m);
}

int run_edge_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quantum_walk_takes_the_short_recurrence_and_keeps_the_norm),
        cmocka_unit_test(a_tiny_amplitude_keeps_its_digits),
        cmocka_unit_test(a_stencil_takes_a_complex_factor),
        cmocka_unit_test(unsorted_rows_and_repeats_are_summed),
        cmocka_unit_test(symmetry_is_recognised_exactly),
        cmocka_unit_test(the_bits_do_not_depend_on_the_threads),
        cmocka_unit_test(columns_and_times_share_the_products),
        cmocka_unit_test(a_small_product_is_stored_once_that_is_cheaper),
        cmocka_unit_test(a_product_takes_a_time_of_zero),
        cmocka_unit_test(a_failing_product_ends_the_call),
        cmocka_unit_test(false_promises_are_found_out),
        cmocka_unit_test(a_kernel_that_cannot_serve_says_which_can),
        cmocka_unit_test(diffusion_on_a_network_keeps_the_sum)};
    return cmocka_run_group_tests_name("layers", tests, NULL, NULL);
}
