/* Random systems of each family, with every target, sources and several times, against a Taylor
 * series in extended precision. */
#include "tests/rational/suite.h"

#include <string.h>

enum {
    N = 36,
    MOST_TERMS = 3,
    TRIALS = 30 /* of each family */
};

typedef enum {
    DIFFUSION,  /* symmetric, with rates over two decades */
    INDEFINITE, /* symmetric, of any signs, and growing */
    MARKOV,     /* not reversible */
    TRIANGULAR, /* of any signs */
    CONVECTION, /* far from normal, of any signs */
    OSCILLATOR, /* skew, with some damping */
    FAMILY_COUNT
} family;

typedef struct {
    double a[N][N], u[N], weights[N], source[MOST_TERMS * N];
    expwalk_question question;
} problem;

static double signed_uniform(uint64_t *seed)
{
    return 2 * test_uniform(seed) - 1;
}

/* Joins i to a later j. */
static void join(double a[N][N], family kind, int i, int j, uint64_t *seed)
{
    double rate = pow(10, 2 * test_uniform(seed) - 0.5), any = rate * signed_uniform(seed);
    const double forward[] = {rate, any, rate, any, -rate / 2, any};
    const double back[] = {rate, any, j == i + 1 ? 0 : 3, 0, 2 * rate, -any};
    const double loss[] = {rate, rate / 2, back[MARKOV], rate, rate, i % 4 ? 0 : rate};
    a[i][j] += forward[kind];
    a[j][i] += back[kind];
    a[i][i] -= loss[kind];
    a[j][j] -= kind == MARKOV ? rate : loss[kind];
}

static void draw(problem *p, family kind, int trial)
{
    uint64_t seed = 1000 * (uint64_t)kind + (uint64_t)trial;
    memset(p, 0, sizeof *p);
    for (int i = 0; i + 1 < N; i++) {
        join(p->a, kind, i, i + 1, &seed);
        if (test_uniform(&seed) < 0.4)
            join(p->a, kind, i, i + 1 + (int)(test_uniform(&seed) * (N - 1 - i)), &seed);
    }
    double sign = test_uniform(&seed) < 0.3 ? -1 : 1;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++)
            p->a[i][j] *= sign;
        p->u[i] = trial % 3 ? signed_uniform(&seed) : i == N / 2;
        p->weights[i] = signed_uniform(&seed);
        for (int k = 0; k < MOST_TERMS; k++)
            p->source[k * N + i] = signed_uniform(&seed);
    }
    expwalk_question *q = &p->question;
    *q = entry_question(p->u, (int32_t)(test_uniform(&seed) * N));
    q->target = (expwalk_target)(trial % 5);
    q->weights = p->weights;
    q->time = sign * (0.2 + test_uniform(&seed));
    q->times = trial % 7 == 0 ? 20 : 1 + trial % 2;
    q->source_terms = trial % 4 == 1 ? 1 + trial % MOST_TERMS : 0;
    q->source = q->source_terms ? p->source : NULL;
}

static double distance_from_truth(const problem *p, const expwalk_result *result, int k)
{
    const expwalk_question *q = &p->question;
    double x[N], sum = 0, weighted = 0, norm = 0;
    dense_solve(N, &p->a[0][0], q->time * (k + 1) / q->times, p->u, q->source, q->source_terms, x);
    for (int i = 0; i < N; i++) {
        sum += x[i];
        weighted += p->weights[i] * x[i];
        norm = hypot(norm, result->vector ? result->vector[k * N + i] - x[i] : 0);
    }
    const double truths[] = {sum / N, sum, x[q->entry], weighted};
    return result->vector ? norm : fabs(result->values[k] - truths[q->target]);
}

static void errors_cover_the_truth(void **state)
{
    (void)state;
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        int converged = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            problem p;
            draw(&p, kind, trial);
            dense_operator dense = dense_operator_new(N, &p.a[0][0]);
            expwalk_options options = rational_options(pow(10, -3 - trial % 7));
            expwalk_result *result = solve_whole(dense.op, &p.question, &options);
            converged += result->status == EXPWALK_CONVERGED;
            for (int k = result->times - 1; k >= 0; k -= 1 + result->times / 2) {
                double distance = distance_from_truth(&p, result, k);
                require(distance <= result->errors[k], "family %d, trial %d: off by %g, not %g",
                        kind, trial, distance, result->errors[k]);
            }
            expwalk_result_free(result);
            dense_operator_free(&dense);
        }
        require(converged >= TRIALS * 2 / 3, "family %d: %d converged", kind, converged);
    }
}

static void threads_do_not_change_the_bits(void **state)
{
    (void)state;
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        problem p;
        draw(&p, kind, 9);
        dense_operator dense = dense_operator_new(N, &p.a[0][0]);
        expwalk_options options = rational_options(1e-8);
        expwalk_result *one = solve_whole(dense.op, &p.question, &options);
        for (options.threads = 2; options.threads <= 3; options.threads++) {
            expwalk_result *many = solve_whole(dense.op, &p.question, &options);
            assert_memory_equal(one->vector, many->vector, sizeof p.u * (size_t)one->times);
            assert_memory_equal(one->errors, many->errors, sizeof(double) * (size_t)one->times);
            expwalk_result_free(many);
        }
        expwalk_result_free(one);
        dense_operator_free(&dense);
    }
}

int run_random_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(errors_cover_the_truth),
                                       cmocka_unit_test(threads_do_not_change_the_bits)};
    return cmocka_run_group_tests_name("random", tests, NULL, NULL);
}
