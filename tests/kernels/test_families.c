/* `auto` and every deterministic kernel of the table on hard families, against a dense series. A
 * kernel may decline or give up, but is never wrong; `auto` and `krylov` always answer. */
#include "tests/kernels/cases.h"

#include <string.h>

typedef enum {
    STIFF,       /* symmetric, with rates over three orders */
    OSCILLATORY, /* skew-symmetric, less a multiple of the identity */
    TRIANGULAR,  /* a branching decay chain */
    NON_NORMAL,  /* upwind transport: one eigenvalue, nearly a Jordan block */
    HARD_FAMILIES
} hard_family;

enum {
    TRIALS = 5 * 3 * HARD_FAMILIES /* each target, and each kind of source */
};

static void couple(test_system *system, hard_family kind, int i, int j, uint64_t *seed)
{
    double *a = system->a, uniform = test_uniform(seed), rate = 0.3 * pow(1e3, uniform);
    int n = system->n;
    if (kind == OSCILLATORY) {
        a[j * n + i] = -(a[i * n + j] = 40 * uniform);
    } else if (kind == NON_NORMAL) {
        a[i * n + j] = j == i - 1 ? 15 + uniform : uniform - 0.5;
    } else {
        a[i * n + j] = rate;
        a[j * n + j] -= rate;
    }
    if (kind == STIFF) {
        a[j * n + i] = rate;
        a[i * n + i] -= rate;
    }
}

static expwalk_question draw_question(test_system *system, int trial)
{
    uint64_t seed = 77 * (uint64_t)trial;
    hard_family kind = (hard_family)(trial % HARD_FAMILIES);
    memset(system, 0, sizeof *system);
    int n = system->n = 6 + (int)(18 * test_uniform(&seed));
    for (int i = 0; i < n; i++) {
        system->a[i * n + i] = kind == NON_NORMAL ? -12 : -0.25;
        for (int j = 0; j < i; j++)
            if (j == i - 1 || test_uniform(&seed) * n < 1.5)
                couple(system, kind, i, j, &seed);
        system->u[i] = i % 3 == 2 ? 0 : 0.1 + test_uniform(&seed);
        system->weights[i] = i % 4 == 1 ? 0 : test_uniform(&seed);
        for (int k = 0; k < MOST_TERMS; k++)
            system->source[k * n + i] = test_uniform(&seed);
    }
    system->dense = dense_operator_new(n, system->a);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = (expwalk_target)(trial / HARD_FAMILIES % 5);
    question.entry = (int32_t)(test_uniform(&seed) * n);
    question.weights = system->weights;
    question.u.values = system->u;
    question.times = test_uniform(&seed) < 0.6 ? 1 : 3;
    question.source_terms = (int[]){0, 1, MOST_TERMS}[trial / HARD_FAMILIES / 5];
    question.source = question.source_terms ? system->source : NULL;
    return question;
}

/* Returns whether it converged. */
static bool check_kernel(const test_system *system, const expwalk_question *question,
                         const char *kernel, int trial)
{
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = kernel;
    options.rtol = trial % 7 < 3 ? 1e-5 : 1e-9;
    options.threads = 1;
    expwalk_result *result;
    expwalk_error error;
    expwalk_code code = expwalk_solve(system->dense.op, question, &options, &result, &error);
    require(!code || code == EXPWALK_EINPUT, "trial %d, %s: %s", trial, kernel, error.message);
    bool converged = !code && result->status == EXPWALK_CONVERGED;
    for (int32_t k = 0; converged && k < question->times; k++) {
        double distance = test_system_distance(system, question, result, k);
        require(distance <= options.rtol * fabs(result->values[k]), "trial %d, %s: %g off %g",
                trial, kernel, distance, result->values[k]);
    }
    if (converged) {
        options.threads = 3;
        expwalk_result *again = must_solve(system->dense.op, question, &options);
        assert_memory_equal(result->values, again->values, question->times * sizeof(double));
        expwalk_result_free(again);
    }
    expwalk_result_free(result);
    return converged;
}

static void no_kernel_is_wrong_on_hard_families(void **state)
{
    (void)state;
    const expwalk_kernel *kernel;
    for (int32_t i = 0; (kernel = expwalk_kernel_at(i)); i++) {
        if ((i > 0 && kernel->sampled) || !(kernel->targets >> EXPWALK_VECTOR & 1))
            continue;
        int converged = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            test_system system;
            expwalk_question question = draw_question(&system, trial);
            converged += check_kernel(&system, &question, kernel->name, trial);
            dense_operator_free(&system.dense);
        }
        bool always = i == 0 || strcmp(kernel->name, "krylov") == 0;
        require(converged >= (always ? TRIALS : TRIALS / 3), "%s answered %d of %d", kernel->name,
                converged, TRIALS);
    }
}

int run_family_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_kernel_is_wrong_on_hard_families)};
    return cmocka_run_group_tests_name("families", tests, NULL, NULL);
}
