/* Seeded small systems against a dense series: the reported error is a bound, whatever the status.
 */
#include "tests/chebyshev/suite.h"

enum {
    MOST = 9, /* rows */
    TERMS = 4,
    CASES = 300
};

typedef enum {
    SYMMETRIC,
    STIFF,       /* a graph's Laplacian, with rates over six decades */
    OSCILLATORY, /* skew-symmetric */
    DAMPED,      /* the same, plus a multiple of the identity */
    FAMILIES
} family;

typedef struct {
    int n;
    double a[MOST * MOST], u[MOST], w[MOST], source[TERMS * MOST];
    expwalk_question question;
} problem;

static double either_sign(uint64_t *seed)
{
    return 2 * test_uniform(seed) - 1;
}

static int below(uint64_t *seed, int count)
{
    return (int)(test_uniform(seed) * count);
}

static void draw_matrix(problem *p, family kind, uint64_t *seed)
{
    int n = p->n;
    double shift = kind == DAMPED ? either_sign(seed) / 20 : 0;
    for (int i = 0; i < n; i++) {
        p->a[i * n + i] = kind == SYMMETRIC ? either_sign(seed) : shift;
        for (int j = 0; j < i; j++) {
            double a = kind == STIFF ? pow(10, -6 * test_uniform(seed)) : either_sign(seed);
            p->a[i * n + j] = a = below(seed, 3) ? a : 0;
            p->a[j * n + i] = kind >= OSCILLATORY ? -a : a;
            p->a[i * n + i] -= kind == STIFF ? a : 0;
            p->a[j * n + j] -= kind == STIFF ? a : 0;
        }
    }
}

static void draw(problem *p, family kind, uint64_t *seed)
{
    *p = (problem){2 + below(seed, MOST - 1), .question = EXPWALK_QUESTION_INIT};
    draw_matrix(p, kind, seed);
    for (int i = 0; i < p->n; i++) {
        p->u[i] = either_sign(seed) * (i && !below(seed, 4) ? 1e-300 : 1);
        p->w[i] = either_sign(seed);
    }
    for (int i = 0; i < TERMS * p->n; i++)
        p->source[i] = either_sign(seed);
    expwalk_question *q = &p->question;
    q->time = pow(10, (kind == SYMMETRIC ? 0.5 : 2) - 5 * pow(test_uniform(seed), 3));
    q->time *= kind != STIFF && below(seed, 2) ? -1 : 1;
    q->times = 1 + below(seed, 3);
    q->target = (expwalk_target)below(seed, EXPWALK_VECTOR + 1);
    q->entry = below(seed, p->n);
    q->weights = below(seed, 3) ? p->w : p->u;
    q->u.values = p->u;
    if (!below(seed, 3)) {
        q->u = (expwalk_vector){.constant = -3};
        for (int i = 0; i < p->n; i++)
            p->u[i] = -3;
    }
    q->source_terms = below(seed, 2) ? 0 : 1 + below(seed, TERMS);
    q->source = q->source_terms ? p->source : NULL;
}

/* Whether it converged. */
static bool check(const problem *p, double rtol, int number)
{
    const expwalk_question *q = &p->question;
    dense_operator dense = dense_operator_new(p->n, p->a);
    expwalk_result *result = chebyshev_solve(dense.op, q, rtol, 1);
    bool converged = result->status == EXPWALK_CONVERGED;
    for (int32_t k = 0; k < q->times; k++) {
        double x[MOST];
        dense_solve(p->n, p->a, q->time * (k + 1) / q->times, p->u, q->source, q->source_terms, x);
        double distance = distance_from(x, p->n, q, result, k);
        require(distance <= result->errors[k], "case %d, time %d: off by %g, with an error of %g",
                number, k, distance, result->errors[k]);
        assert_true(!converged || result->errors[k] <= rtol * fabs(result->values[k]));
    }
    assert_true(converged || result->status == EXPWALK_UNRELIABLE);
    expwalk_result_free(result);
    dense_operator_free(&dense);
    return converged;
}

static void the_error_is_a_bound(void **state)
{
    (void)state;
    for (family kind = 0; kind < FAMILIES; kind++) {
        uint64_t seed = kind;
        int modest = 0, converged = 0;
        for (int number = 0; number < CASES; number++) {
            problem p;
            draw(&p, kind, &seed);
            double rtol = pow(10, -1 - 15 * test_uniform(&seed));
            bool met = check(&p, rtol, (int)kind * CASES + number);
            modest += rtol > 1e-7;
            converged += rtol > 1e-7 && met;
        }
        require(converged >= 0.95 * modest, "family %d: only %d of %d converged", (int)kind,
                converged, modest);
    }
}

int run_random_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_error_is_a_bound)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
