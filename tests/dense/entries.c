/* The tolerance for each entry, with every kernel. */
#include "tests/dense/suite.h"

#include "core/job.h"

enum {
    N = 40,
    SIDE = 33,
    CUBE = SIDE * SIDE * SIDE
};

/* The heat equation on a line, from a unit mass at row `first`, to which the rows before it are not
 * joined. */
static dense_operator diffusion(int n, int first, double t, double *u, long double *want)
{
    double a[N * N] = {0}, x[N];
    for (int i = 0; i < n; i++) {
        a[i * n + i] = -2;
        if (i > first)
            a[i * n + i - 1] = a[(i - 1) * n + i] = 1;
        u[i] = i == first;
    }
    dense_solve(n, a, t, u, NULL, 0, x);
    for (int i = 0; i < n; i++)
        want[i] = x[i];
    return dense_operator_new(n, a);
}

/* Names the first kernel from *k on that gives whole vectors, if there is one. */
static bool next_kernel(int32_t *k, expwalk_options *options)
{
    while (expwalk_kernel_at(*k) && !(expwalk_kernel_at(*k)->targets >> EXPWALK_VECTOR & 1))
        ++*k;
    return (options->kernel = expwalk_kernel_name(*k)) != NULL;
}

/* The far entries are 1e-28 of the norm, so most kernels cannot, and must not say that they can. */
static void no_kernel_converges_in_norm_alone(void **state)
{
    (void)state;
    double u[N];
    long double want[N];
    dense_operator dense = diffusion(N, 0, 4, u, want);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_VECTOR;
    question.time = 4;
    question.u.values = u;
    expwalk_options options = tested_options(0.2);
    options.each_entry = 1;
    for (int32_t k = 0; next_kernel(&k, &options); k++) {
        expwalk_result *result = solve(dense.op, &question, &options);
        if (k == 0 || strstr("krylov dense taylor", options.kernel))
            assert_int_equal(result->status, EXPWALK_CONVERGED);
        for (int i = 0; result->status == EXPWALK_CONVERGED && i < N; i++)
            assert_near(result->vector[i] / (double)want[i], 1, options.rtol);
        expwalk_result_free(result);
    }
    dense_operator_free(&dense);
}

/* Entries within a few digits of each other, and exact zeros, are within reach of every kernel. */
static void kernels_aim_at_the_least_entry(void **state)
{
    (void)state;
    double u[N];
    long double want[N];
    dense_operator dense = diffusion(6, 3, 0.5, u, want);
    expwalk_options options = tested_options(0.3);
    for (int32_t k = 0; next_kernel(&k, &options); k++) {
        expwalk_result *result = check_entries(dense.op, 0.5, u, want, options);
        if (k > 0)
            assert_string_equal(result->kernel, options.kernel);
        expwalk_result_free(result);
    }
    dense_operator_free(&dense);
}

/* Row 0 feeds row 1, and nothing feeds row 2. */
static void only_unfed_zeros_are_exact(void **state)
{
    (void)state;
    dense_operator dense = dense_operator_new(3, (double[]){0, 0, 0, 1, 0, 0, 0, 0, -1});
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_VECTOR;
    question.u.values = (double[]){1, 0, 0};
    expwalk_options options = tested_options(1e-3);
    options.each_entry = 1;
    const double second[] = {1, 1e-4, 0};
    for (int variant = 0; variant < 3; variant++) {
        ew_job job;
        assert_int_equal(ew_job_open(&job, dense.op, &question, &options, NULL), EXPWALK_OK);
        memcpy(job.result->vector, (double[]){1, second[variant], 0}, sizeof(double[3]));
        job.result->values[0] = hypot(1, second[variant]);
        job.result->errors[0] = 1e-6;
        ew_job_converge(&job);
        assert_int_equal(job.result->status, variant ? EXPWALK_UNRELIABLE : EXPWALK_CONVERGED);
        assert_true(!variant || strstr(job.result->message, "each entry"));
        expwalk_result_free(job.result);
    }
    dense_operator_free(&dense);
}

/* A cube is a product of three lines. Its far corner is below 1e-50, and too many rows for `dense`.
 */
static void tiny_entries_of_a_large_system(void **state)
{
    (void)state;
    static double u[CUBE] = {1};
    static long double want[CUBE];
    double start[N];
    long double line[N];
    dense_operator dense = diffusion(SIDE, 0, 4, start, line);
    dense_operator_free(&dense);
    for (int i = 0; i < CUBE; i++)
        want[i] = line[i % SIDE] * line[i / SIDE % SIDE] * line[i / SIDE / SIDE];
    expwalk_operator *op;
    expwalk_stencil stencil = {sizeof stencil, {SIDE, SIDE, SIDE}, -6, {1, 1, 1}};
    assert_int_equal(expwalk_operator_stencil(&stencil, &op, NULL), EXPWALK_OK);
    for (int extended = 0; extended < 2; extended++) {
        expwalk_options options = tested_options(extended ? 1e-14 : 1e-9);
        options.kernel = extended ? "taylor" : "auto";
        expwalk_result *one = check_entries(op, 4, u, want, options);
        options.threads = 3;
        expwalk_result *three = check_entries(op, 4, u, want, options);
        assert_string_equal(one->method,
                            extended ? "Taylor steps in long double" : "uniformisation");
        assert_memory_equal(one->vector, three->vector, sizeof u);
        expwalk_result_free(one);
        expwalk_result_free(three);
    }
    expwalk_operator_free(op);
}

/* Row 3 is the difference of two nearly equal flows, and row 4 its integral. */
static void cancellation_upstream_of_an_entry(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int trial = 0; trial < 40; trial++) {
        double p = 1 + test_uniform(&seed), q = 1 + test_uniform(&seed),
               r = 1 + test_uniform(&seed);
        double a[25] = {[5] = p, [10] = q, [16] = r, [17] = -p * r / q, [23] = 1};
        double rounded = p * r, flow = fma(a[17], q, rounded) + fma(p, r, -rounded);
        dense_operator dense = dense_operator_new(5, a);
        expwalk_question question = EXPWALK_QUESTION_INIT;
        question.target = EXPWALK_ENTRY;
        question.entry = 4;
        question.u.values = (double[]){1, 0, 0, 0, 0};
        expwalk_options options = tested_options(1e-6);
        options.kernel = trial % 2 ? "taylor" : "dense";
        expwalk_result *result = solve(dense.op, &question, &options);
        assert_near(result->value, flow / 6, result->error + 1e-14 * fabs(flow));
        expwalk_result_free(result);
        dense_operator_free(&dense);
    }
}

int run_entry_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_kernel_converges_in_norm_alone),
                                       cmocka_unit_test(kernels_aim_at_the_least_entry),
                                       cmocka_unit_test(only_unfed_zeros_are_exact),
                                       cmocka_unit_test(cancellation_upstream_of_an_entry),
                                       cmocka_unit_test(tiny_entries_of_a_large_system)};
    return cmocka_run_group_tests_name("entries", tests, NULL, NULL);
}
