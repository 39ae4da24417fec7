/* Every kernel, walker and target on random systems, against a dense exponential. */
#include "tests/kernels/cases.h"

#include <string.h>

#include "walk/isa.h"

enum {
    TRIALS = 125 /* each family, target and kind of source */
};

static double source_at(void *context, double s, int32_t i)
{
    const test_system *system = context;
    const double *f = system->source + i;
    return f[0] + s * f[system->n] + s * s / 2 * f[(size_t)2 * system->n];
}

static double u_at(void *context, int32_t i)
{
    return ((const test_system *)context)->u[i];
}

static expwalk_question draw_question(test_system *system, int trial)
{
    uint64_t seed = (uint64_t)trial;
    test_system_make(system, (family)(trial % FAMILY_COUNT), 100 + seed);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = (expwalk_target)(trial / FAMILY_COUNT % 5);
    question.entry = (int32_t)(test_uniform(&seed) * system->n);
    question.weights = system->weights;
    question.time = (test_uniform(&seed) < 0.4 ? -1 : 1) * (test_uniform(&seed) < 0.4 ? 0.15 : 0.6);
    question.times = test_uniform(&seed) < 0.6 ? 1 : 3;
    double kind_of_u = test_uniform(&seed);
    question.u = (expwalk_vector){kind_of_u < 0.5 ? system->u : NULL, kind_of_u < 0.7 ? u_at : NULL,
                                  system, -1.5, 0};
    int source = trial / (5 * FAMILY_COUNT);
    question.source_terms = source == 2 ? 1 : source == 3 ? MOST_TERMS : 0;
    question.source = question.source_terms ? system->source : NULL;
    question.source_at = source == 4 ? source_at : NULL;
    question.source_context = system;
    return question;
}

static expwalk_options options_for(const test_system *system, const expwalk_question *question,
                                   int method)
{
    expwalk_options options = test_method_options(method);
    bool one_row = question->target == EXPWALK_MEAN || question->target == EXPWALK_ENTRY;
    options.eps = one_row ? 0.015 : 0.015 * system->n;
    return options;
}

/* Of over a thousand honest answers, one would pass 4.5 errors in under 1% of seeds. */
static void answers_meet_their_tolerance(void **state)
{
    (void)state;
    for (int method = 0; method < METHOD_COUNT; method++) {
        double squares = 0, count = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            test_system system;
            expwalk_question question = draw_question(&system, trial);
            expwalk_options options = options_for(&system, &question, method);
            if (strcmp(options.kernel, "krylov") == 0)
                question.source_at = NULL;
            options.seed = (uint64_t)trial;
            expwalk_result *result = must_solve(system.dense.op, &question, &options);
            require(result->status == EXPWALK_CONVERGED, "trial %d, %s: %s", trial, options.kernel,
                    result->message);
            for (int32_t k = 0; k < question.times; k++) {
                double distance = test_system_distance(&system, &question, result, k) / options.eps;
                require(distance < 4.5 && result->errors[k] <= options.eps,
                        "trial %d, method %d, time %d: %g tolerances off, error %g", trial, method,
                        k, distance, result->errors[k]);
                squares += distance * distance;
                count++;
            }
            expwalk_result_free(result);
            dense_operator_free(&system.dense);
        }
        require(sqrt(squares / count) < 1.15, "method %d: RMS %g", method, sqrt(squares / count));
    }
}

static void assert_same_bits(const expwalk_result *a, const expwalk_result *b, int n)
{
    size_t bytes = (size_t)a->times * sizeof(double);
    assert_memory_equal(a->values, b->values, bytes);
    assert_memory_equal(a->errors, b->errors, bytes);
    if (a->vector)
        assert_memory_equal(a->vector, b->vector, bytes * (size_t)n);
}

static void bits_do_not_depend_on_threads_or_instructions(void **state)
{
    (void)state;
    static const char *const builds[] = {"portable", "avx2", "avx512"};
    for (int trial = 0; trial < TRIALS; trial += 3) {
        test_system system;
        expwalk_question question = draw_question(&system, trial);
        expwalk_options options = options_for(&system, &question, trial % 2 ? 4 : trial / 2 % 4);
        options.eps /= 2;
        expwalk_result *first = must_solve(system.dense.op, &question, &options);
        for (int build = 0; build < 3; build++) {
            options.isa = ew_isa_find(builds[build]) ? builds[build] : NULL;
            options.threads = 3 - build;
            expwalk_result *again = must_solve(system.dense.op, &question, &options);
            assert_same_bits(first, again, system.n);
            expwalk_result_free(again);
        }
        expwalk_result_free(first);
        dense_operator_free(&system.dense);
    }
}

/* At a tight tolerance, so that a control variate or a first term with a wrong mean would show. */
static void variance_reduction_keeps_the_mean(void **state)
{
    (void)state;
    for (int trial = 0; trial < 8; trial++) {
        test_system system;
        test_system_make(&system, trial % 2 ? PATTERN : SYMMETRIC, (uint64_t)trial);
        expwalk_question question = EXPWALK_QUESTION_INIT;
        question.time = trial % 4 < 2 ? 0.1 : 0.6;
        question.u.values = trial < 4 ? system.u : NULL;
        expwalk_options options = EXPWALK_OPTIONS_INIT;
        options.kernel = "unbiased";
        options.eps = trial % 4 < 2 ? 2e-4 : 2e-3;
        expwalk_result *result = must_solve(system.dense.op, &question, &options);
        assert_non_null(strstr(result->method, "control variates"));
        assert_true(trial % 4 >= 2 || strstr(result->method, "exact first term"));
        assert_near(test_system_distance(&system, &question, result, 0), 0, 4 * result->error);
        const expwalk_level *level = expwalk_result_level(result, 0);
        assert_true(level->variance < level->variance_fine);
        expwalk_result_free(result);
        dense_operator_free(&system.dense);
    }
}

int run_kernel_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers_meet_their_tolerance),
        cmocka_unit_test(bits_do_not_depend_on_threads_or_instructions),
        cmocka_unit_test(variance_reduction_keeps_the_mean),
    };
    return cmocka_run_group_tests_name("kernels", tests, NULL, NULL);
}
