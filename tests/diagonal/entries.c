/* The diagonal and the trace, against dense series and closed forms. */
#include "tests/diagonal/suite.h"

#include <string.h>

static double time_of(const expwalk_question *q, int k)
{
    return q->at ? q->at[k] : q->time * (k + 1) / q->times;
}

/* Returns the kernel that gave the diagonal. */
static const char *check_both(const matrix *m, const expwalk_operator *op, expwalk_question q,
                              expwalk_options options)
{
    q.target = EXPWALK_DIAGONAL;
    expwalk_result *diagonal = converged(op, q, options);
    q.target = EXPWALK_TRACE;
    expwalk_result *trace = converged(op, q, options);
    assert_null(trace->vector);
    for (int k = 0; k < q.times; k++) {
        double sum = 0;
        for (int i = 0; i < m->n; i++) {
            double entry = true_entry(m, q.factor * time_of(&q, k), i);
            assert_near(diagonal->vector[k * m->n + i], entry,
                        fmax(options.eps, options.rtol * fabs(entry)));
            sum += entry;
        }
        assert_near(diagonal->values[k], sum, diagonal->errors[k] + 1e-15 * fabs(sum));
        assert_near(trace->values[k], sum, fmax(options.eps, options.rtol * fabs(sum)));
    }
    const char *kernel = diagonal->kernel;
    expwalk_result_free(diagonal);
    expwalk_result_free(trace);
    return kernel;
}

static void families_agree_with_dense_series(void **state)
{
    (void)state;
    for (int trial = 0; trial < 12 * FAMILIES; trial++) {
        family kind = (family)(trial % FAMILIES);
        int variant = trial / FAMILIES;
        matrix m = matrix_random(kind, 1 + 7 * trial % 23, (uint64_t)trial);
        expwalk_question q =
            question_for(EXPWALK_DIAGONAL, (variant % 2 ? -0.4 : 0.7) * (1 + variant % 3));
        q.times = variant % 5 ? 1 : 3;
        expwalk_options options = options_for(NULL, (double[]){1e-2, 1e-7, 1e-12, 0}[variant / 3]);
        options.eps = options.rtol > 0 ? 0 : 1e-5;
        if (options.eps > 0 && kind == LAPLACIAN)
            q.time = fabs(q.time);
        const char *kernel = check_both(&m, m.dense.op, q, options);
        if (kind < DIRECTED)
            assert_string_equal(kernel, "quadrature");
        matrix_free(&m);
    }
}

static void any_times_and_a_factor(void **state)
{
    (void)state;
    for (family kind = SIGNED; kind <= DIRECTED; kind++) {
        matrix m = matrix_random(kind, 13, 5);
        expwalk_question q = question_for(EXPWALK_DIAGONAL, 1);
        q.at = (double[]){2, 0, -1, 1e-9, 0.3, 2};
        q.times = 6;
        q.factor = -0.5;
        q.u.constant = 0; /* which is not read */
        check_both(&m, m.dense.op, q, options_for(NULL, 1e-9));
        matrix_free(&m);
    }
}

static void each_deterministic_kernel_and_a_product_serve(void **state)
{
    (void)state;
    matrix m = matrix_random(SIGNED, 12, 3);
    expwalk_question q = question_for(EXPWALK_DIAGONAL, 1.5);
    q.times = 2;
    const expwalk_kernel *kernel;
    for (int32_t i = 1; (kernel = expwalk_kernel_at(i)); i++)
        if (!kernel->sampled)
            assert_string_equal(check_both(&m, m.dense.op, q, options_for(kernel->name, 1e-6)),
                                kernel->name);
    expwalk_operator *product = as_product(&m);
    check_both(&m, product, q, options_for(NULL, 1e-8));
    expwalk_operator_free(product);
    matrix_free(&m);
}

/* A star with d leaves has the eigenvalues +-sqrt(d) and 0. */
static void an_imaginary_factor_gives_cosines(void **state)
{
    (void)state;
    matrix m = matrix_new(10);
    for (int i = 0; i < m.n; i++)
        matrix_join(&m, 0, i, i > 0);
    for (int i = 0; i < m.n; i++)
        matrix_join(&m, i, i, 0.25);
    expwalk_question q = question_for(EXPWALK_DIAGONAL, 2);
    q.factor = 0;
    q.factor_imag = -1;
    expwalk_result *result = converged(matrix_seal(&m), q, options_for(NULL, 1e-9));
    for (ptrdiff_t i = 0; i < m.n; i++) {
        double size = i ? (8 + cos(6)) / 9 : cos(6);
        assert_near(result->vector[2 * i], size * cos(0.5), 1e-9);
        assert_near(result->vector[2 * i + 1], -size * sin(0.5), 1e-9);
    }
    assert_near(result->value_imag, -(8 + 2 * cos(6)) * sin(0.5), 1e-8);
    expwalk_result_free(result);
    matrix_free(&m);
}

/* [1 2i; -2i -1] squares to 5. Two edges are joined by nothing but a stored 0. */
static void complex_entries_and_stored_zeros(void **state)
{
    (void)state;
    expwalk_sparse sparse = {sizeof sparse,
                             2,
                             (int32_t[]){0, 2, 4},
                             (int32_t[]){0, 1, 0, 1},
                             (double[]){1, 0, 0, 2, 0, -2, -1, 0},
                             0};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_complex(&sparse, &op, NULL), EXPWALK_OK);
    expwalk_result *result =
        converged(op, question_for(EXPWALK_DIAGONAL, 1), options_for(NULL, 1e-10));
    for (int j = 0; j < 4; j++)
        assert_near(result->vector[j],
                    j % 2 ? 0 : cosh(sqrt(5)) + (1 - j) * sinh(sqrt(5)) / sqrt(5), 1e-9);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    sparse = (expwalk_sparse){sizeof sparse,
                              4,
                              (int32_t[]){0, 1, 3, 5, 6},
                              (int32_t[]){1, 0, 2, 1, 3, 2},
                              (double[]){500, 500, 0, 0, -1, -1},
                              0};
    assert_int_equal(expwalk_operator_sparse(&sparse, &op, NULL), EXPWALK_OK);
    result = converged(op, question_for(EXPWALK_DIAGONAL, 1), options_for("quadrature", 1e-10));
    for (int i = 0; i < 4; i++)
        assert_near(result->vector[i] / cosh(i < 2 ? 500 : 1), 1, 1e-10);
    expwalk_result_free(result);
    expwalk_operator_free(op);
}

/* Along the tail, the clique's share falls from all of an entry to none of it. */
static void small_entries_beside_huge_ones_are_right(void **state)
{
    (void)state;
    matrix m = matrix_lollipop(60, 40);
    for (int t = 1; t <= 3; t += 2) {
        expwalk_result *result = converged(m.dense.op, question_for(EXPWALK_DIAGONAL, t),
                                           options_for("quadrature", 1e-12));
        for (int i = 58; i < m.n; i++) {
            double u[100] = {0}, logs[100];
            u[i] = 1;
            true_logs(&m, t, u, logs);
            assert_near(log(result->vector[i]), logs[i], 1e-12);
        }
        expwalk_result_free(result);
    }
    matrix_free(&m);
}

/* Row 0 misses the eigenvector (0, 0.6, -0.8) by cancellation, and rounding brings it in. */
static void a_hidden_mode_is_never_trusted(void **state)
{
    (void)state;
    for (int t = 10; t <= 130; t += 30) {
        matrix m = matrix_new(3);
        matrix_join(&m, 0, 1, 4);
        matrix_join(&m, 0, 2, 3);
        matrix_join(&m, 1, 2, -12);
        matrix_join(&m, 1, 1, 9);
        matrix_join(&m, 2, 2, 16);
        expwalk_result *result = solved(matrix_seal(&m), question_for(EXPWALK_DIAGONAL, t / 25.0),
                                        options_for(NULL, 1e-8));
        assert_true(t > 40 || result->status == EXPWALK_CONVERGED);
        if (result->status == EXPWALK_CONVERGED)
            assert_near(result->vector[0] / cosh(t / 5.0), 1, 1e-8);
        expwalk_result_free(result);
        matrix_free(&m);
    }
}

/* exp(ta P)_xx for a path P of n rows, from its sines. */
static double line_entry(int n, double ta, int x)
{
    double entry = 0;
    for (int j = 1; j <= n; j++)
        entry += pow(sin(M_PI * j * (x + 1) / (n + 1)), 2) *
                 exp(2 * ta * cos(M_PI * j / (n + 1)) - 2 * fabs(ta));
    return 2 * entry / (n + 1);
}

static void a_stencil_has_its_closed_form(void **state)
{
    (void)state;
    expwalk_stencil stencil = {sizeof stencil, {19, 1, 6}, -9, {4, 7, -0.5}};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_stencil(&stencil, &op, NULL), EXPWALK_OK);
    for (int trial = 0; trial < 3; trial++) {
        expwalk_question q = question_for(EXPWALK_DIAGONAL, (double[]){1, -0.5, 2000}[trial]);
        q.times = 2;
        expwalk_result *result = converged(op, q, options_for(NULL, 1e-9));
        for (int j = 0; j < 2 * 114; j++) {
            double t = time_of(&q, j / 114), growth = exp(9 * (fabs(t) - t));
            double entry =
                growth * line_entry(19, 4 * t, j % 19) * line_entry(6, t / 2, j % 114 / 19);
            assert_near(result->vector[j] / entry, 1, 1e-9);
        }
        expwalk_result_free(result);
    }
    expwalk_operator_free(op);
}

/* A ring's Laplacian has the eigenvalues 2 cos(2 pi j / n) - 2. */
static void stiff_diffusion_has_its_closed_form(void **state)
{
    (void)state;
    matrix m = matrix_new(101);
    for (int i = 0; i < m.n; i++) {
        matrix_join(&m, i, (i + 1) % m.n, 1);
        matrix_join(&m, i, i, -2);
    }
    matrix_seal(&m);
    for (int power = 1; power <= 7; power += 2) {
        double t = pow(10, power), trace = 0;
        for (int j = 0; j < m.n; j++)
            trace += exp(-4 * t * pow(sin(M_PI * j / m.n), 2));
        expwalk_result *result =
            converged(m.dense.op, question_for(EXPWALK_TRACE, t), options_for("quadrature", 1e-6));
        assert_near(result->value, trace, result->error);
        expwalk_result_free(result);
    }
    matrix_free(&m);
}

/* The diagonal of a triangular matrix's exponential is the exponential of its diagonal. */
static void a_stiff_decay_chain_takes_one_exponential(void **state)
{
    (void)state;
    matrix m = matrix_new(24);
    for (int i = 0; i < m.n; i++) {
        m.a[i * m.n + i] = -pow(10, 8 - 7 * i % 12);
        m.a[(i + 1) % m.n * m.n + i] = i + 1 < m.n ? -m.a[i * m.n + i] : 0;
    }
    expwalk_question q = question_for(EXPWALK_DIAGONAL, 30);
    q.times = 3;
    expwalk_result *result = converged(matrix_seal(&m), q, options_for(NULL, 1e-12));
    for (int j = 0; j < 3 * m.n; j++) {
        double entry = exp(time_of(&q, j / m.n) * m.a[(ptrdiff_t)j % m.n * (m.n + 1)]);
        assert_near(result->vector[j], entry, 1e-12 * entry);
    }
    assert_string_equal(result->kernel, "dense");
    expwalk_result_free(result);
    matrix_free(&m);
}

static void threads_give_the_same_bits(void **state)
{
    (void)state;
    for (family kind = NETWORK; kind <= DIRECTED; kind++) {
        matrix m = matrix_random(kind, kind == DIRECTED ? 40 : 300, 11);
        expwalk_question q = question_for(EXPWALK_DIAGONAL, 1);
        q.times = 2;
        expwalk_options options = options_for(NULL, 1e-5);
        expwalk_result *one = converged(m.dense.op, q, options);
        options.threads = 3;
        expwalk_result *three = converged(m.dense.op, q, options);
        assert_memory_equal(one->vector, three->vector, 2 * sizeof(double) * m.n);
        assert_memory_equal(one->values, three->values, 2 * sizeof(double));
        assert_memory_equal(one->errors, three->errors, 2 * sizeof(double));
        expwalk_result_free(one);
        expwalk_result_free(three);
        matrix_free(&m);
    }
}

int run_entry_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(families_agree_with_dense_series),
        cmocka_unit_test(any_times_and_a_factor),
        cmocka_unit_test(each_deterministic_kernel_and_a_product_serve),
        cmocka_unit_test(an_imaginary_factor_gives_cosines),
        cmocka_unit_test(complex_entries_and_stored_zeros),
        cmocka_unit_test(small_entries_beside_huge_ones_are_right),
        cmocka_unit_test(a_hidden_mode_is_never_trusted),
        cmocka_unit_test(a_stencil_has_its_closed_form),
        cmocka_unit_test(stiff_diffusion_has_its_closed_form),
        cmocka_unit_test(a_stiff_decay_chain_takes_one_exponential),
        cmocka_unit_test(threads_give_the_same_bits)};
    return cmocka_run_group_tests_name("diagonal", tests, NULL, NULL);
}
