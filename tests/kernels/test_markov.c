/* Markov generators whose rates span six orders, with killing and sources. Their brief states slip
 * between the points of a grid. No kernel may call a wrong answer converged. */
#include "tests/kernels/cases.h"

#include <string.h>

enum {
    TRIALS = 60,
    MOST_BLOCKS = 100 /* then a run is interrupted: a limit of work, not of time */
};

static double log_uniform(uint64_t *seed, double low, double high)
{
    return low * pow(high / low, test_uniform(seed));
}

/* Most jumps lead forwards, so that paths end in time. A fast state may kill or reward at its own
 * rate, which makes a brief stay count. */
static void make_generator(test_system *system, uint64_t *seed)
{
    memset(system, 0, sizeof *system);
    int n = system->n = 3 + (int)(5 * test_uniform(seed));
    for (int i = 0; i < n; i++) {
        double *row = system->a + (size_t)i * n, rate = log_uniform(seed, 0.003, 3000);
        for (int j = 0; j < n; j++) {
            if (j == i || (j != i + 1 && test_uniform(seed) > (j > i ? 0.4 : 0.12)))
                continue;
            row[j] = rate * log_uniform(seed, j > i ? 0.01 : 0.001, 1);
            row[i] -= row[j];
        }
        double size = fmax(-row[i], 1);
        row[i] -= test_uniform(seed) < 0.4 ? size * log_uniform(seed, 0.003, 1) : 0;
        bool rewarded = test_uniform(seed) < 0.4;
        for (int k = 0; rewarded && k < MOST_TERMS; k++)
            system->source[k * n + i] = size * test_uniform(seed);
        system->u[i] = test_uniform(seed) < 0.5 ? 1 : test_uniform(seed);
        system->weights[i] = test_uniform(seed);
    }
    system->dense = dense_operator_new(n, system->a);
}

static expwalk_question draw_question(test_system *system, int trial)
{
    static const expwalk_target targets[] = {EXPWALK_ENTRY, EXPWALK_MEAN, EXPWALK_ENTRY,
                                             EXPWALK_WEIGHTS, EXPWALK_VECTOR};
    uint64_t seed = 1000 * (uint64_t)trial;
    make_generator(system, &seed);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = targets[trial % 5];
    question.times = test_uniform(&seed) < 0.7 ? 1 : 3;
    question.weights = system->weights;
    question.u.values = system->u;
    question.source_terms = trial % 4 == 0 ? 0 : trial % 4 == 3 ? MOST_TERMS : 1;
    question.source = question.source_terms ? system->source : NULL;
    return question;
}

typedef struct {
    int blocks_left;
    sig_atomic_t spent;
} allowance;

static void count_block(void *context, const expwalk_progress *progress)
{
    (void)progress;
    allowance *own = context;
    own->spent = --own->blocks_left < 0;
}

/* Returns whether it converged. */
static bool check_answer(const test_system *system, const expwalk_question *question, int method,
                         int trial)
{
    expwalk_options options = test_method_options(method);
    allowance work = {options.walker == EXPWALK_STEPPED ? MOST_BLOCKS / 3 : MOST_BLOCKS, 0};
    options.rtol = question->target == EXPWALK_VECTOR ? 0.05 : 0.01;
    options.seed = (uint64_t)trial;
    options.progress = count_block;
    options.context = &work;
    options.interrupt = &work.spent;
    expwalk_result *result = must_solve(system->dense.op, question, &options);
    bool converged = result->status == EXPWALK_CONVERGED;
    for (int32_t k = 0; converged && k < question->times; k++) {
        double distance =
            test_system_distance(system, question, result, k) / (options.rtol * result->values[k]);
        require(distance < 4.5, "trial %d, method %d, time %d: %g tolerances off", trial, method, k,
                distance);
    }
    expwalk_result_free(result);
    return converged;
}

static void no_wrong_answer_is_converged(void **state)
{
    (void)state;
    int converged[METHOD_COUNT] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        test_system system;
        expwalk_question question = draw_question(&system, trial);
        for (int method = 0; method < METHOD_COUNT; method++)
            converged[method] += check_answer(&system, &question, method, trial);
        dense_operator_free(&system.dense);
    }
    for (int method = 0; method < METHOD_COUNT; method++)
        require(converged[method] > TRIALS / 4, "method %d gave only %d answers", method,
                converged[method]);
}

int run_markov_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_wrong_answer_is_converged)};
    return cmocka_run_group_tests_name("markov", tests, NULL, NULL);
}
