/* Problems of many chunks: products, threads, memory and budgets. The stencil's exponential is a
 * product of three small ones. */
#include "tests/krylov/suite.h"

#include "operator/product.h"

enum {
    SIDE = 31,
    CUBE = SIDE * SIDE * SIDE,
    DIFFUSION = 40
};

static expwalk_operator *stencil_operator(expwalk_stencil stencil)
{
    expwalk_operator *op;
    require(!expwalk_operator_stencil(&stencil, &op, NULL), "no operator");
    return op;
}

static expwalk_operator *cube(void)
{
    return stencil_operator((expwalk_stencil){sizeof(expwalk_stencil),
                                              {SIDE, SIDE, SIDE},
                                              -6.0 * DIFFUSION,
                                              {DIFFUSION, DIFFUSION, DIFFUSION}});
}

/* Requires exp(tA)1 on the cube. */
static void check_cube(const double *x, double t, double rtol)
{
    double a[SIDE * SIDE] = {0}, line[SIDE], squares = 0, errors = 0;
    for (int i = 0; i < SIDE; i++) {
        line[i] = 1;
        a[i * SIDE + i] = -2.0 * DIFFUSION;
        if (i > 0)
            a[i * SIDE + i - 1] = a[(i - 1) * SIDE + i] = DIFFUSION;
    }
    dense_solve(SIDE, a, t, line, NULL, 0, line);
    for (int i = 0; i < CUBE; i++) {
        double want = line[i % SIDE] * line[i / SIDE % SIDE] * line[i / SIDE / SIDE];
        squares += want * want;
        errors += (x[i] - want) * (x[i] - want);
    }
    assert_near(sqrt(errors / squares), 0, rtol);
}

static expwalk_question vector_question(void)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_VECTOR;
    return question;
}

/* Small integers, so that every order of summation gives the same. */
static void check_stencil_product(int32_t width, int32_t depth, int32_t height)
{
    expwalk_operator *op = stencil_operator(
        (expwalk_stencil){sizeof(expwalk_stencil), {width, depth, height}, -7, {1, -2, 3}});
    size_t n = (size_t)op->n;
    double *x = calloc(n, sizeof *x), *y = calloc(n, sizeof *y), sum;
    long double *wide = calloc(n, sizeof *wide), *ones = calloc(n, sizeof *ones);
    require(x && y && wide && ones, "out of memory");
    uint64_t seed = n;
    for (size_t i = 0; i < n; i++) {
        wide[i] = x[i] = floor(100 * test_uniform(&seed));
        ones[i] = 1;
    }
    ew_product(op, x, y, 2);
    for (int32_t i = 0; i < op->n; i++) {
        ew_product_rows(op, NULL, i, 1, &sum);
        require(y[i] == ew_product_extended(op, wide, i) && sum == ew_product_extended(op, ones, i),
                "row %d of %d by %d by %d", i, width, depth, height);
    }
    free(x);
    free(y);
    free(wide);
    free(ones);
    expwalk_operator_free(op);
}

static void stencil_products(void **state)
{
    (void)state;
    for (int shape = 0; shape < 4 * 4 * 4; shape++)
        check_stencil_product(1 + shape % 4, 1 + shape / 4 % 4, 1 + shape / 16);
    check_stencil_product(190, 181, 3);
    check_stencil_product(2500, 2, 2);
}

/* The cube on stored rows, whose products are dear enough for Lanczos to keep its basis. */
static expwalk_operator *stored_cube(void)
{
    expwalk_operator *stencil = cube(), *op;
    ew_rows rows = ew_rows_allocate(CUBE, (size_t)stencil->entries, true, NULL);
    require(rows.row_start, "out of memory");
    rows.row_start[0] = 0;
    for (int32_t i = 0, k = 0; i < CUBE; i++)
        rows.row_start[i + 1] = k += ew_operator_row(stencil, i, rows.columns + k, rows.values + k);
    require(!ew_operator_own(rows, true, &op, NULL), "no operator");
    expwalk_operator_free(stencil);
    return op;
}

static void vectors_in_any_memory(void **state)
{
    expwalk_operator *op = *state ? stored_cube() : cube();
    expwalk_question question = vector_question();
    question.times = 2;
    expwalk_options options = tested_options(1e-9);
    /* Vectors allowed: no limit, part of the basis, and none of it. */
    const size_t allowed[] = {0, 7, 4};
    for (int i = 0; i < 3; i++) {
        options.max_bytes = allowed[i] * CUBE * sizeof(double);
        expwalk_result *result = solve(op, &question, &options);
        assert_int_equal(result->status, EXPWALK_CONVERGED);
        check_cube(result->vector, 0.5, 1e-9);
        check_cube(result->vector + CUBE, 1, 1e-9);
        expwalk_result_free(result);
    }
    options.max_bytes = (size_t)3 * CUBE * sizeof(double);
    expwalk_result *none;
    assert_int_equal(expwalk_solve(op, &question, &options, &none, NULL), EXPWALK_EMEMORY);
    expwalk_operator_free(op);
}

static void deflation_saves_products(void **state)
{
    (void)state;
    expwalk_operator *op = cube();
    expwalk_question question = vector_question();
    expwalk_options options = tested_options(1e-9);
    options.restart = 5;
    uint64_t products[2];
    for (int deflated = 0; deflated < 2; deflated++) {
        options.deflate = 5 * deflated;
        expwalk_result *result = solve(op, &question, &options);
        check_cube(result->vector, 1, 1e-9);
        products[deflated] = result->products;
        assert_int_equal(result->cycles, (result->products + 4) / 5);
        expwalk_result_free(result);
    }
    assert_true(products[1] < products[0]);
    expwalk_operator_free(op);
}

/* For a multiple of the identity, all the error is that of one long sum. */
static void rounding_of_equal_terms(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 40; trial++) {
        double rate = -300 - 100 * test_uniform(&seed);
        expwalk_operator *op = stencil_operator(
            (expwalk_stencil){sizeof(expwalk_stencil), {8192 + trial, 1, 1}, rate, {0, 0, 0}});
        expwalk_options options = tested_options(1e-8);
        expwalk_result *result = solve(op, &(expwalk_question)EXPWALK_QUESTION_INIT, &options);
        assert_near(result->value, exp(rate), result->error);
        expwalk_result_free(result);
        expwalk_operator_free(op);
    }
}

static double wave(void *context, int32_t i)
{
    (void)context;
    return 1 + sin(i);
}

static void same_bits_on_any_threads(void **state)
{
    (void)state;
    expwalk_operator *op = cube();
    static double source[CUBE] = {1, 2, 3};
    for (int variant = 0; variant < 4; variant++) {
        expwalk_question question = EXPWALK_QUESTION_INIT;
        expwalk_options options = tested_options(variant == 3 ? 1e-15 : 1e-6);
        question.time = 0.01;
        question.u.at = wave;
        question.source = variant == 1 ? source : NULL;
        question.source_terms = variant == 1;
        options.restart = variant == 2 ? 4 : 0;
        options.deflate = variant == 2 ? 2 : -1;
        expwalk_result *one = solve(op, &question, &options);
        options.threads = 3;
        expwalk_result *three = solve(op, &question, &options);
        assert_int_equal(one->status, EXPWALK_CONVERGED);
        assert_true(one->value == three->value && one->error == three->error);
        expwalk_result_free(one);
        expwalk_result_free(three);
    }
    expwalk_operator_free(op);
}

static void interrupt_after_steps(void *context, const char *name, int begin)
{
    sig_atomic_t *flags = context;
    if (begin && !strcmp(name, "product") && ++flags[1] == 45)
        flags[0] = 1;
}

static void interruption_keeps_the_best_value(void **state)
{
    (void)state;
    expwalk_operator *op = cube();
    expwalk_question question = vector_question();
    for (int restart = 0; restart <= 20; restart += 20) {
        sig_atomic_t flags[2] = {0, 0};
        expwalk_options options = tested_options(1e-11);
        options.restart = restart;
        options.interrupt = options.context = flags;
        options.region = interrupt_after_steps;
        expwalk_result *result = solve(op, &question, &options);
        assert_int_equal(result->status, EXPWALK_BUDGET);
        assert_true(result->error < result->value);
        check_cube(result->vector, 1, result->error / result->value);
        expwalk_result_free(result);
    }
    expwalk_operator_free(op);
}

int run_large_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(stencil_products),
                                       cmocka_unit_test(vectors_in_any_memory),
                                       cmocka_unit_test_prestate(vectors_in_any_memory, "stored"),
                                       cmocka_unit_test(deflation_saves_products),
                                       cmocka_unit_test(rounding_of_equal_terms),
                                       cmocka_unit_test(same_bits_on_any_threads),
                                       cmocka_unit_test(interruption_keeps_the_best_value)};
    return cmocka_run_group_tests_name("large", tests, NULL, NULL);
}
