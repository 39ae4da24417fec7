/* Memory, work, time and bad input. */
#include "tests/rational/suite.h"

#include <string.h>

#include "rational/lu.h"
#include "rational/rational.h"

static expwalk_operator *cube(int32_t side)
{
    expwalk_stencil stencil = {sizeof stencil, {side, side, side}, -60, {10, 10, 10}};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_stencil(&stencil, &op, NULL), EXPWALK_OK);
    return op;
}

static long allocations_until_failure;

static void *failing_malloc(size_t bytes)
{
    return allocations_until_failure-- == 0 ? NULL : malloc(bytes);
}

/* With mixed signs and no symmetry, so that the symmetric part is factored too. */
static void each_allocation_of_klu_may_fail(void **state)
{
    (void)state;
    static const double a[] = {-6, 5, -5, 6, -6, 5, -4, 5, -6}, u[] = {1, 2, 3};
    dense_operator dense = dense_operator_new(3, a);
    expwalk_question question = entry_question(u, 0);
    expwalk_options options = rational_options(1e-6);
    SuiteSparse_config.malloc_func = failing_malloc;
    long failing = 0;
    for (bool failed = true; failed; failing++) {
        expwalk_result *result;
        expwalk_error error;
        allocations_until_failure = failing;
        expwalk_code code = expwalk_solve(dense.op, &question, &options, &result, &error);
        failed = allocations_until_failure < 0;
        assert_int_equal(code, failed ? EXPWALK_EMEMORY : EXPWALK_OK);
        assert_true(failed ? strstr(error.message, "memory") != NULL
                           : result->status == EXPWALK_CONVERGED);
        expwalk_result_free(result);
    }
    SuiteSparse_config.malloc_func = malloc;
    assert_true(failing > 20);
    dense_operator_free(&dense);
}

static void the_factors_stay_within_their_count(void **state)
{
    (void)state;
    expwalk_operator *op = cube(12);
    ew_job job;
    ew_lu lu;
    assert_int_equal(ew_job_open(&job, op, &(expwalk_question)EXPWALK_QUESTION_INIT, NULL, NULL),
                     0);
    assert_int_equal(ew_lu_open(&lu, &job, op, 0), EXPWALK_OK);
    assert_int_equal(ew_lu_factor(&lu, 1, 10, false), EXPWALK_OK);
    double own = 20 * (double)op->entries;
    assert_true(lu.numeric && own + (double)lu.common.mempeak <= lu.bytes);
    job.options.max_bytes = (size_t)(0.9 * lu.bytes);
    ew_lu_free(&lu);
    assert_int_equal(ew_lu_open(&lu, &job, op, 0), EXPWALK_EMEMORY);
    ew_lu_free(&lu);
    expwalk_result_free(job.result);
    expwalk_operator_free(op);
}

/* By the work that `auto` allows, by max_seconds, and by an interrupt. */
static void a_long_factorisation_is_not_begun(void **state)
{
    (void)state;
    expwalk_operator *op = cube(30);
    static const sig_atomic_t raised = 1;
    for (int limit = 0; limit < 3; limit++) {
        ew_job job;
        expwalk_options options = rational_options(1e-6);
        options.max_seconds = limit == 1 ? 1 : 0;
        options.interrupt = limit == 2 ? &raised : NULL;
        ew_job_open(&job, op, &(expwalk_question)EXPWALK_QUESTION_INIT, &options, NULL);
        job.most_work = limit == 0 ? 1e9 : INFINITY;
        assert_int_equal(ew_rational.solve(&job), EXPWALK_OK);
        assert_int_equal(job.result->status, EXPWALK_BUDGET);
        assert_true(job.result->products == 0 && isinf(job.result->errors[0]));
        expwalk_result_free(job.result);
    }
    expwalk_operator_free(op);
}

static double bad_at(void *context, int32_t i)
{
    (void)context;
    return i == 5 ? NAN : 1;
}

static double source_at(void *context, double s, int32_t i)
{
    return s * bad_at(context, i);
}

static void refusals_name_their_cause(void **state)
{
    (void)state;
    expwalk_operator *op = cube(3);
    expwalk_options options = rational_options(1e-6);
    const expwalk_question good = EXPWALK_QUESTION_INIT;
    expwalk_question bad[] = {good, good, good};
    static const char *const causes[] = {"not finite", "unbiased", "1e290"};
    bad[0].u.at = bad_at;
    bad[1].source_at = source_at;
    bad[2].time = 1e300;
    for (int i = 0; i < 3; i++) {
        expwalk_result *result;
        expwalk_error error;
        assert_int_equal(expwalk_solve(op, &bad[i], &options, &result, &error), EXPWALK_EINPUT);
        require(strstr(error.message, causes[i]), "%s", error.message);
    }
    expwalk_operator_free(op);
}

static void the_range_of_a_double_is_used(void **state)
{
    (void)state;
    static const double cases[][3] = {{1e300, -1000, 5.075958897549457e-135},
                                      {1e-300, 400, 5.221469689764144e-127},
                                      {1, -1e9, 0},
                                      {1, 1e-320, 1}};
    expwalk_options options = rational_options(1e-9);
    for (int i = 0; i < 4; i++) {
        expwalk_question question = entry_question(&cases[i][0], 0);
        question.time = cases[i][1];
        assert_true(converges_to(1, &(double){1}, &question, &options, cases[i][2]));
    }
    expwalk_question question = EXPWALK_QUESTION_INIT;
    assert_false(converges_to(1, &(double){800}, &question, &options, INFINITY));
}

int run_limit_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_allocation_of_klu_may_fail),
        cmocka_unit_test(the_factors_stay_within_their_count),
        cmocka_unit_test(a_long_factorisation_is_not_begun),
        cmocka_unit_test(refusals_name_their_cause),
        cmocka_unit_test(the_range_of_a_double_is_used),
    };
    return cmocka_run_group_tests_name("limits", tests, NULL, NULL);
}
