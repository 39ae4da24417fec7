/* What the kernel refuses, its limits, and where `auto` takes it. */
#include "tests/chebyshev/suite.h"

#include <string.h>

#include "chebyshev/chebyshev.h"

static const double pair[] = {-1, 1, 1, -1}, rotation[] = {0, 1, -1, 0}, first[] = {1, 0};

static double forecast_of(const expwalk_operator *op, const expwalk_question *question)
{
    ew_job job;
    expwalk_result *result;
    assert_int_equal(ew_job_open(&job, op, question, NULL, NULL), EXPWALK_OK);
    double work = ew_chebyshev.forecast(&job).work;
    ew_job_close(&job, EXPWALK_EINPUT, &result);
    return work;
}

static void assert_refused(const double a[4], const expwalk_question *question, const char *cause)
{
    dense_operator dense = dense_operator_new(2, a);
    expwalk_result *result;
    expwalk_error error;
    assert_int_equal(chebyshev_try(dense.op, question, NULL, &result, &error), EXPWALK_EINPUT);
    require(strstr(error.message, cause), "no '%s' in: %s", cause, error.message);
    assert_true(question->u.at || isinf(forecast_of(dense.op, question)));
    dense_operator_free(&dense);
}

static double broken_at(void *context, int32_t i)
{
    (void)context;
    return i ? NAN : 1;
}

static void other_questions_are_refused(void **state)
{
    (void)state;
    static const double triangular[] = {-1, 0, 1, -2}, non_normal[] = {0, 100, -1, 0};
    static const double unequal_damping[] = {0, 1, -1, -0.5};
    expwalk_question q = EXPWALK_QUESTION_INIT;
    assert_refused(triangular, &q, "use krylov");
    assert_refused(non_normal, &q, "use krylov");
    assert_refused(unequal_damping, &q, "use krylov");
    q.u.at = broken_at;
    assert_refused(pair, &q, "u[1] is not finite");
    q.u.at = NULL;
    q.time = 1e300;
    assert_refused(pair, &q, "dense");
}

/* x_0(t) for u = size * first. */
static expwalk_result *first_entry(const double a[4], double t, double size, double rtol)
{
    dense_operator dense = dense_operator_new(2, a);
    expwalk_question q = {sizeof q, t, 1, EXPWALK_ENTRY, .u.values = (double[]){size, 0}};
    expwalk_result *result = chebyshev_solve(dense.op, &q, rtol, 1);
    dense_operator_free(&dense);
    return result;
}

static void assert_outcome(expwalk_result *result, expwalk_status status, double truth)
{
    assert_int_equal(result->status, status);
    assert_near(result->value, truth, result->error);
    expwalk_result_free(result);
}

static void closed_forms_hold_at_any_size(void **state)
{
    (void)state;
    assert_outcome(first_entry(rotation, 1e4, 1, 1e-7), EXPWALK_CONVERGED, cos(1e4));
    assert_outcome(first_entry(pair, 1e7, 1e-90, 1e-6), EXPWALK_CONVERGED, 0.5e-90);
    assert_outcome(first_entry(pair, -100, 1, 1e-10), EXPWALK_CONVERGED, exp(200) / 2);
    assert_outcome(first_entry(pair, 0, 3, 1e-13), EXPWALK_CONVERGED, 3);
    assert_outcome(first_entry(pair, 1, 0, 1e-13), EXPWALK_CONVERGED, 0);
}

static void what_it_cannot_bound_is_unreliable(void **state)
{
    (void)state;
    static const double wide_discs[] = {0, 1, 1, -100}, huge[] = {-1e300, 1e300, 1e300, -1e300};
    assert_outcome(first_entry(wide_discs, 50, 1, 1e-3), EXPWALK_UNRELIABLE, 1.6485);
    assert_outcome(first_entry(wide_discs, 1000, 1, 1e-3), EXPWALK_UNRELIABLE, 22002);
    assert_outcome(first_entry(rotation, M_PI / 2, 1, 1e-3), EXPWALK_UNRELIABLE, 0);
    assert_outcome(first_entry(pair, 100, 1e-320, 1e-3), EXPWALK_UNRELIABLE, 0.5e-320);
    assert_outcome(first_entry(pair, 100, 1e300, 1e-3), EXPWALK_UNRELIABLE, 0.5e300);
    assert_outcome(first_entry(huge, 1e-298, 1e20, 1e-3), EXPWALK_UNRELIABLE, 0.5e20);
}

static void each_entry_takes_more_terms(void **state)
{
    (void)state;
    dense_operator dense = dense_operator_new(2, pair);
    expwalk_question q = {sizeof q, 1e-3, 1, EXPWALK_VECTOR, .u.values = first};
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 1e-5;
    options.each_entry = 1;
    expwalk_result *result;
    assert_int_equal(chebyshev_try(dense.op, &q, &options, &result, NULL), EXPWALK_OK);
    double small = -expm1(-2 * q.time) / 2;
    assert_true(result->error <= options.rtol * small);
    assert_near(result->vector[1], small, result->error);
    assert_outcome(result, EXPWALK_CONVERGED, hypot(small, 1 - small));
    dense_operator_free(&dense);
}

static void interrupt_at_once(void *flag, const expwalk_progress *progress)
{
    (void)progress;
    *(sig_atomic_t *)flag = 1;
}

static void limits_are_kept(void **state)
{
    (void)state;
    dense_operator dense = dense_operator_new(2, pair);
    expwalk_question q = {sizeof q, 1000, 1, EXPWALK_VECTOR, .u.values = first};
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    sig_atomic_t flag = 0;
    options.interrupt = options.context = &flag;
    options.progress = interrupt_at_once;
    expwalk_result *result;
    for (int started = 1; started >= 0; started--) {
        assert_int_equal(chebyshev_try(dense.op, &q, &options, &result, NULL), EXPWALK_OK);
        assert_int_equal(result->products > 0, started);
        assert_true(distance_from((double[]){0.5, 0.5}, 2, &q, result, 0) <= result->error);
        assert_outcome(result, EXPWALK_BUDGET, sqrt(0.5));
    }
    options.max_bytes = 100;
    assert_int_equal(chebyshev_try(dense.op, &q, &options, &result, NULL), EXPWALK_EMEMORY);
    dense_operator_free(&dense);
}

static void auto_takes_it_for_diffusion_and_not_for_a_hub(void **state)
{
    (void)state;
    expwalk_stencil heat = {sizeof heat, {63, 63, 63}, -6, {1, 1, 1}};
    expwalk_question q = {sizeof q, 64, 1, EXPWALK_VECTOR, .u.constant = 1};
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 1e-8;
    options.max_bytes = 4 * sizeof(double) * 63 * 63 * 63;
    expwalk_operator *op;
    expwalk_result *result;
    assert_int_equal(expwalk_operator_stencil(&heat, &op, NULL), EXPWALK_OK);
    assert_int_equal(expwalk_solve(op, &q, &options, &result, NULL), EXPWALK_OK);
    assert_string_equal(result->kernel, "chebyshev");
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    expwalk_result_free(result);
    expwalk_operator_free(op);

    double star[50][50] = {{0}};
    for (int i = 1; i < 50; i++)
        star[0][i] = star[i][0] = 1;
    dense_operator dense = dense_operator_new(50, *star);
    assert_true(isinf(forecast_of(dense.op, &(expwalk_question)EXPWALK_QUESTION_INIT)));
    dense_operator_free(&dense);
}

int run_edge_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_questions_are_refused),
        cmocka_unit_test(closed_forms_hold_at_any_size),
        cmocka_unit_test(what_it_cannot_bound_is_unreliable),
        cmocka_unit_test(each_entry_takes_more_terms),
        cmocka_unit_test(limits_are_kept),
        cmocka_unit_test(auto_takes_it_for_diffusion_and_not_for_a_hub)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
