/* expwalk.h's edges: bad arguments, older callers, degenerate questions and failing allocations. */
#include "tests/kernels/cases.h"

#include <errno.h>
#include <string.h>

#include "core/job.h"

/* The linker sends the library's allocations here. */
// NOLINTBEGIN(bugprone-reserved-identifier)
int __real_posix_memalign(void **memory, size_t alignment, size_t bytes);
int __wrap_posix_memalign(void **memory, size_t alignment, size_t bytes);

static long allocations_until_failure = -1;

int __wrap_posix_memalign(void **memory, size_t alignment, size_t bytes)
{
    if (allocations_until_failure >= 0 && allocations_until_failure-- == 0)
        return ENOMEM;
    return __real_posix_memalign(memory, alignment, bytes);
}
// NOLINTEND(bugprone-reserved-identifier)

/* Rows (0 2 -1), (1 -1 0) and (0 3 0.5), out of order and with a repeat. */
static const int32_t row_start[] = {0, 3, 5, 7}, columns[] = {2, 1, 1, 1, 0, 2, 1};
static const double values[] = {-1, 1.5, 0.5, -1, 1, 0.5, 3},
                    dense_rows[] = {0, 2, -1, 1, -1, 0, 0, 3, 0.5};
static const double start[] = {1, 0, 2}, source[] = {1, 0, -1};
static const expwalk_sparse untidy = {sizeof untidy, 3, row_start, columns, values, 0};

/* The same pattern, for a kernel that needs symmetry. */
static const double symmetric_values[] = {0, 1.5, 0.5, -1, 2, 0.5, 0},
                    symmetric_rows[] = {0, 2, 0, 2, -1, 0, 0, 0, 0.5};
static const expwalk_sparse symmetric = {sizeof symmetric, 3, row_start, columns,
                                         symmetric_values, 0};

static bool needs_symmetry(const expwalk_options *options)
{
    return strcmp(options->kernel, "chebyshev") == 0;
}

/* One call after another, each with a later allocation failing, until none is left to fail. */
static void fail_each_allocation(const expwalk_question *question, const expwalk_options *options)
{
    double x[3];
    dense_solve(3, needs_symmetry(options) ? symmetric_rows : dense_rows, question->time, start,
                source, question->source_terms, x);
    double truth =
        question->target == EXPWALK_VECTOR ? hypot(hypot(x[0], x[1]), x[2]) : x[0] + 2 * x[2];
    for (long failing = 0;; failing++) {
        expwalk_operator *op = NULL;
        expwalk_result *result = NULL;
        expwalk_error error;
        allocations_until_failure = failing;
        expwalk_code code =
            expwalk_operator_sparse(needs_symmetry(options) ? &symmetric : &untidy, &op, &error);
        if (!code)
            code = expwalk_solve(op, question, options, &result, &error);
        bool failed = allocations_until_failure < 0;
        allocations_until_failure = -1;
        if (code)
            require(failed && code == EXPWALK_EMEMORY && !result && strstr(error.message, "memory"),
                    "%s, allocation %ld: %s", options->kernel, failing, error.message);
        else if (!failed || result->status != EXPWALK_UNRELIABLE)
            assert_near(result->value, truth, 4 * options->rtol * fabs(truth));
        expwalk_result_free(result);
        expwalk_operator_free(op);
        if (!failed)
            return;
    }
}

/* Names the first kernel from *k on that gives whole vectors, if there is one. */
static bool next_kernel(int32_t *k, expwalk_options *options)
{
    while (expwalk_kernel_at(*k) && !(expwalk_kernel_at(*k)->targets >> EXPWALK_VECTOR & 1))
        ++*k;
    return (options->kernel = expwalk_kernel_name(*k)) != NULL;
}

static void each_allocation_may_fail(void **state)
{
    (void)state;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 0.1;
    options.threads = 1;
    for (int32_t k = 0; next_kernel(&k, &options); k++)
        for (int variant = 0; variant < 4; variant++) {
            expwalk_question question = EXPWALK_QUESTION_INIT;
            question.target = variant % 2 ? EXPWALK_VECTOR : EXPWALK_WEIGHTS;
            question.weights = question.u.values = start;
            question.source_terms = variant / 2;
            question.source = question.source_terms ? source : NULL;
            fail_each_allocation(&question, &options);
        }
}

static void assert_refused(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options, expwalk_code code, const char *cause)
{
    expwalk_result *result;
    expwalk_error error;
    assert_int_equal(expwalk_solve(op, question, options, &result, &error), code);
    require(!result && strstr(error.message, cause), "no '%s' in: %s", cause, error.message);
}

static void bad_questions_name_their_cause(void **state)
{
    (void)state;
    dense_operator dense = dense_operator_new(3, dense_rows);
    const expwalk_question good = EXPWALK_QUESTION_INIT;
    expwalk_question bad[] = {good, good, good, good, good, good, good};
    static const char *const causes[] = {"time", "times",  "entry 3", "weights",
                                         "u[1]", "source", "size"};
    bad[0].time = NAN;
    bad[1].times = 0;
    bad[2].target = EXPWALK_ENTRY;
    bad[2].entry = 3;
    bad[3].target = EXPWALK_WEIGHTS;
    bad[4].u.values = (const double[]){0, INFINITY, 0};
    bad[5].source_terms = 1;
    bad[6].size = 0;
    for (int i = 0; i < 7; i++)
        assert_refused(dense.op, &bad[i], NULL, EXPWALK_EINPUT, causes[i]);
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "magic";
    assert_refused(dense.op, &good, &options, EXPWALK_EINPUT, "magic");
    options.kernel = "mlmc";
    options.max_bytes = 10;
    assert_refused(dense.op, &good, &options, EXPWALK_EMEMORY, "needs");
    options.eps = -1;
    assert_refused(dense.op, &good, &options, EXPWALK_EINPUT, "tolerance");
    dense_operator_free(&dense);
}

static void bad_matrices_name_their_cause(void **state)
{
    (void)state;
    expwalk_sparse bad[] = {untidy, untidy, untidy, untidy};
    static const char *const causes[] = {"rows", "2^31", "column 3", "not finite"};
    bad[0].n = 0;
    bad[1].row_start = (const int32_t[]){0, 3, INT32_MIN, 7};
    bad[2].columns = (const int32_t[]){0, 1, 3, 0, 1, 0, 1};
    bad[3].values = (const double[]){1, 1, 1, NAN, 1, 1, 1};
    expwalk_operator *op;
    expwalk_error error;
    for (int i = 0; i < 4; i++) {
        assert_int_equal(expwalk_operator_sparse(&bad[i], &op, &error), EXPWALK_EINPUT);
        assert_non_null(strstr(error.message, causes[i]));
    }
    expwalk_stencil huge = {sizeof huge, {2000, 2000, 2000}, -6, {1, 1, 1}};
    assert_int_equal(expwalk_operator_stencil(&huge, &op, &error), EXPWALK_EINPUT);
}

/* A caller compiled against a shorter struct gets the defaults for the rest. */
static void shorter_structs_are_completed(void **state)
{
    (void)state;
    double a = 3;
    dense_operator dense = dense_operator_new(1, &a);
    expwalk_question question;
    memset(&question, 0xff, sizeof question);
    question.size = offsetof(expwalk_question, times);
    question.time = 2;
    expwalk_result *result = must_solve(dense.op, &question, NULL);
    assert_near(result->value, exp(6), 1e-3 * exp(6));
    expwalk_result_free(result);
    dense_operator_free(&dense);
}

static void nothing_gives_nothing_and_no_time_gives_u(void **state)
{
    (void)state;
    dense_operator dense[] = {dense_operator_new(3, dense_rows),
                              dense_operator_new(3, symmetric_rows)};
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 0.02;
    static const double zeros[3] = {0};
    for (int32_t k = 0; next_kernel(&k, &options); k++)
        for (int variant = 0; variant < 12; variant++) {
            expwalk_question question = EXPWALK_QUESTION_INIT;
            question.target = (expwalk_target)(EXPWALK_ENTRY + variant % 3);
            question.weights = variant < 3 ? zeros : start;
            question.u.values = variant < 6 ? zeros : start;
            question.time = variant < 6;
            question.source_terms = variant / 3 % 2;
            question.source = !question.source_terms ? NULL : variant < 6 ? zeros : source;
            const double at_start[] = {1, 5, sqrt(5)};
            double truth = variant < 6 ? 0 : at_start[variant % 3];
            expwalk_result *result =
                must_solve(dense[needs_symmetry(&options)].op, &question, &options);
            require(result->status == EXPWALK_CONVERGED, "%s, %d: %s", options.kernel, variant,
                    result->message);
            assert_near(result->value, truth, 4 * options.rtol * truth);
            expwalk_result_free(result);
        }
    dense_operator_free(&dense[0]);
    dense_operator_free(&dense[1]);
}

/* As a kernel that forgets its status, one that claims too much, and one that is right. */
static void only_a_met_tolerance_is_converged(void **state)
{
    (void)state;
    dense_operator dense = dense_operator_new(3, dense_rows);
    for (int kernel = 0; kernel < 3; kernel++) {
        ew_job job;
        assert_int_equal(
            ew_job_open(&job, dense.op, &(expwalk_question)EXPWALK_QUESTION_INIT, NULL, NULL),
            EXPWALK_OK);
        job.result->values[0] = 1;
        job.result->errors[0] = kernel == 1 ? 0.1 : 0;
        if (kernel > 0)
            ew_job_converge(&job);
        expwalk_result *result;
        assert_int_equal(ew_job_close(&job, EXPWALK_OK, &result), EXPWALK_OK);
        assert_int_equal(result->status, kernel == 2 ? EXPWALK_CONVERGED : EXPWALK_UNRELIABLE);
        assert_true(kernel == 2 || result->message[0]);
        expwalk_result_free(result);
    }
    dense_operator_free(&dense);
}

int run_interface_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(bad_questions_name_their_cause),
        cmocka_unit_test(bad_matrices_name_their_cause),
        cmocka_unit_test(only_a_met_tolerance_is_converged),
        cmocka_unit_test(shorter_structs_are_completed),
        cmocka_unit_test(nothing_gives_nothing_and_no_time_gives_u),
    };
    return cmocka_run_group_tests_name("interface", tests, NULL, NULL);
}
