#include "tests/kernels/cases.h"

#include <string.h>

static double signed_uniform(uint64_t *seed)
{
    return 2 * test_uniform(seed) - 1;
}

static void make_stencil(test_system *system, uint64_t *seed)
{
    static const int32_t shapes[][3] = {{5, 3, 2}, {1, 7, 4}, {20, 1, 2}};
    expwalk_stencil stencil = EXPWALK_STENCIL_INIT;
    memcpy(stencil.points, shapes[*seed % 3], sizeof stencil.points);
    int n = system->n = stencil.points[0] * stencil.points[1] * stencil.points[2];
    stencil.centre = -test_uniform(seed);
    for (int axis = 0, stride = 1; axis < 3; stride *= stencil.points[axis++]) {
        double entry = stencil.neighbour[axis] = 0.6 * test_uniform(seed) - 0.15;
        for (int i = 0; i < n; i++) {
            system->a[i * n + i] = stencil.centre;
            if (i / stride % stencil.points[axis] > 0)
                system->a[i * n + i - stride] = system->a[(i - stride) * n + i] = entry;
        }
    }
    assert_int_equal(expwalk_operator_stencil(&stencil, &system->dense.op, NULL), EXPWALK_OK);
}

static void make_sparse(test_system *system, family kind, uint64_t *seed)
{
    int n = system->n = 5 + (int)(8 * test_uniform(seed));
    bool pattern = kind == PATTERN || kind == PATTERN_LOOPS;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            bool present = test_uniform(seed) * n < (pattern ? 1.8 : 3.5) || (i == j && !pattern);
            double entry = !present ? 0 : pattern ? 1 : 0.7 * signed_uniform(seed);
            if ((kind == PATTERN && i == j) || (kind == SIGNED && i == n - 1 && j != i))
                entry = 0;
            system->a[i * n + j] = entry;
            if ((kind == SYMMETRIC || kind == PATTERN) && j < i)
                system->a[j * n + i] = entry;
        }
    system->dense = dense_operator_new(n, system->a);
}

void test_system_make(test_system *system, family kind, uint64_t seed)
{
    memset(system, 0, sizeof *system);
    if (kind == STENCIL)
        make_stencil(system, &seed);
    else
        make_sparse(system, kind, &seed);
    for (int i = 0; i < system->n; i++) {
        system->u[i] = i == 1 ? 0 : 0.5 + signed_uniform(&seed);
        system->weights[i] = i == 2 ? 0 : 0.5 + signed_uniform(&seed);
        for (int k = 0; k < MOST_TERMS; k++)
            system->source[k * system->n + i] = i % 3 == 2 ? 0 : 2 * signed_uniform(&seed);
    }
}

double test_system_answer(const test_system *system, const expwalk_question *question, int32_t k,
                          double *x)
{
    int n = system->n, terms = question->source_at ? MOST_TERMS : question->source_terms;
    for (int i = 0; i < n; i++)
        x[i] = question->u.values || question->u.at ? system->u[i] : question->u.constant;
    dense_solve(n, system->a, question->time * (k + 1) / question->times, x, system->source, terms,
                x);
    double sum = 0, weighted = 0, square = 0;
    for (int i = 0; i < n; i++) {
        sum += x[i];
        weighted += system->weights[i] * x[i];
        square += x[i] * x[i];
    }
    const double answers[] = {sum / n, sum, x[question->entry], weighted, sqrt(square)};
    return answers[question->target];
}

double test_system_distance(const test_system *system, const expwalk_question *question,
                            const expwalk_result *result, int32_t k)
{
    double x[MOST_ROWS], truth = test_system_answer(system, question, k, x), square = 0;
    if (question->target != EXPWALK_VECTOR)
        return fabs(result->values[k] - truth);
    for (int i = 0; i < system->n; i++)
        square += pow(result->vector[k * system->n + i] - x[i], 2);
    return sqrt(square);
}

expwalk_options test_method_options(int method)
{
    static const struct {
        const char *kernel;
        expwalk_walker walker;
    } methods[METHOD_COUNT] = {{"mc", EXPWALK_EVENT},       {"mc", EXPWALK_STEPPED},
                               {"mlmc", EXPWALK_EVENT},     {"mlmc", EXPWALK_STEPPED},
                               {"unbiased", EXPWALK_EVENT}, {"krylov", EXPWALK_EVENT},
                               {"auto", EXPWALK_EVENT}};
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = methods[method].kernel;
    options.walker = methods[method].walker;
    options.threads = 1;
    return options;
}

expwalk_result *must_solve(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options)
{
    expwalk_result *result;
    expwalk_error error;
    require(!expwalk_solve(op, question, options, &result, &error), "%s", error.message);
    return result;
}
