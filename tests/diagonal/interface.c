/* Refusals, limits and ranking. */
#include "tests/diagonal/suite.h"

#include <errno.h>

static int allocations_left = -1; /* before one fails; negative: none does */

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
int __real_posix_memalign(void **memory, size_t alignment, size_t bytes);
int __wrap_posix_memalign(void **memory, size_t alignment, size_t bytes);

int __wrap_posix_memalign(void **memory, size_t alignment, size_t bytes)
{
    if (allocations_left >= 0 && allocations_left-- == 0)
        return ENOMEM;
    return __real_posix_memalign(memory, alignment, bytes);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void each_allocation_may_fail(void **state)
{
    (void)state;
    for (int variant = 0; variant < 4; variant++) {
        matrix m = matrix_random(variant % 2 ? DIRECTED : NETWORK, 9, 2);
        expwalk_question q =
            question_for(variant < 2 ? EXPWALK_TRACE : EXPWALK_VECTOR, variant < 2 ? 1 : 900);
        q.logarithm = variant >= 2;
        expwalk_options options = options_for(NULL, 1e-6);
        expwalk_result *whole = converged(m.dense.op, q, options), *result;
        for (int allowed = 0, failed = 1; failed; allowed++) {
            allocations_left = allowed;
            expwalk_code code = expwalk_solve(m.dense.op, &q, &options, &result, NULL);
            failed = allocations_left < 0;
            allocations_left = -1;
            assert_true(!code || (failed && code == EXPWALK_EMEMORY));
            if (!code && result->status == EXPWALK_CONVERGED)
                assert_near(result->value, whole->value, 2e-6 * (q.logarithm ? 1 : whole->value));
            expwalk_result_free(result);
        }
        expwalk_result_free(whole);
        matrix_free(&m);
    }
}

static void a_refusal_names_the_kernels_that_can(void **state)
{
    (void)state;
    matrix m = matrix_random(DIRECTED, 9, 1);
    const expwalk_kernel *kernel;
    for (int32_t i = 1; (kernel = expwalk_kernel_at(i)); i++)
        if (kernel->sampled)
            refused(m.dense.op, question_for(EXPWALK_TRACE, 1), options_for(kernel->name, 0),
                    EXPWALK_EINPUT, "quadrature");
    expwalk_options options = options_for("quadrature", 0);
    refused(m.dense.op, question_for(EXPWALK_MEAN, 1), options, EXPWALK_EINPUT, "krylov");
    refused(m.dense.op, question_for(EXPWALK_DIAGONAL, 1), options, EXPWALK_EINPUT, "symmetric");
    matrix_free(&m);
}

static void interrupt_at_once(void *flag, const expwalk_progress *progress)
{
    assert_true(progress->seconds >= 0);
    *(sig_atomic_t *)flag = 1;
}

static void limits_are_kept(void **state)
{
    (void)state;
    for (int variant = 0; variant < 4; variant++) {
        matrix m = matrix_random(variant % 2 ? DIRECTED : HUBS, 700, 4);
        expwalk_question q =
            question_for(variant < 2 ? EXPWALK_DIAGONAL : EXPWALK_VECTOR, variant < 2 ? 1 : 900);
        q.logarithm = variant >= 2;
        sig_atomic_t flag = 0;
        expwalk_options options[] = {options_for(NULL, 1e-6), options_for(NULL, 1e-6),
                                     options_for(NULL, 1e-6)};
        options[0].interrupt = options[0].context = &flag;
        options[0].progress = interrupt_at_once;
        options[1].max_seconds = 1e-9;
        options[2].max_bytes = 8000;
        for (int i = 0; i < 2; i++) {
            expwalk_result *result = solved(m.dense.op, q, options[i]);
            assert_int_equal(result->status, EXPWALK_BUDGET);
            assert_false(result->error <= 1e-6);
            expwalk_result_free(result);
        }
        refused(m.dense.op, q, options[2], EXPWALK_EMEMORY, "memory");
        matrix_free(&m);
    }
}

static void a_tolerance_below_rounding_is_unreliable(void **state)
{
    (void)state;
    matrix m = matrix_random(HUBS, 20, 4);
    for (int named = 0; named < 2; named++) {
        expwalk_result *result = solved(m.dense.op, question_for(EXPWALK_DIAGONAL, 1),
                                        options_for(named ? "quadrature" : NULL, 1e-18));
        assert_int_equal(result->status, EXPWALK_UNRELIABLE);
        for (int i = 0; i < m.n; i++)
            assert_near(result->vector[i] / true_entry(&m, 1, i), 1, 1e-13);
        expwalk_result_free(result);
    }
    matrix_free(&m);
}

static void top_ranks_ties_by_place_and_nan_last(void **state)
{
    (void)state;
    const double values[] = {NAN, 2, -INFINITY, 7, 2, NAN, INFINITY, 2, -1};
    const int32_t ranked[] = {6, 3, 1, 4, 7, 8, 2, 0, 5};
    for (int32_t count = -1; count <= 10; count++) {
        int32_t rows[9], got = expwalk_top(values, 9, count, rows);
        assert_int_equal(got, count < 0 ? 0 : count > 9 ? 9 : count);
        assert_memory_equal(rows, ranked, got * sizeof *rows);
    }
    double many[500];
    for (int i = 0; i < 500; i++)
        many[i] = 137 * i % 500;
    int32_t rows[77];
    assert_int_equal(expwalk_top(many, 500, 77, rows), 77);
    for (int r = 0; r < 77; r++)
        assert_near(many[rows[r]], 499 - r, 0);
}

int run_interface_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_allocation_may_fail),
                                       cmocka_unit_test(a_refusal_names_the_kernels_that_can),
                                       cmocka_unit_test(limits_are_kept),
                                       cmocka_unit_test(a_tolerance_below_rounding_is_unreliable),
                                       cmocka_unit_test(top_ranks_ties_by_place_and_nan_last)};
    return cmocka_run_group_tests_name("diagonal interface", tests, NULL, NULL);
}
