#include "tests/krylov/suite.h"

const char *tested_kernel = "krylov";

expwalk_options tested_options(double rtol)
{
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = tested_kernel;
    options.rtol = rtol;
    options.threads = 1;
    return options;
}

expwalk_result *solve(const expwalk_operator *op, const expwalk_question *question,
                      const expwalk_options *options)
{
    expwalk_result *result;
    expwalk_error error;
    require(!expwalk_solve(op, question, options, &result, &error), "%s", error.message);
    return result;
}

static double weight(const expwalk_question *q, int n, int i)
{
    switch (q->target) {
    case EXPWALK_MEAN:
        return 1.0 / n;
    case EXPWALK_ENTRY:
        return i == q->entry;
    case EXPWALK_WEIGHTS:
        return q->weights[i];
    default:
        return 1;
    }
}

static void check_time(int n, const double *x, const expwalk_question *q, double rtol,
                       const expwalk_result *result, int k)
{
    long double want = 0, size = 0, squares = 0;
    for (int i = 0; i < n; i++) {
        long double term = (long double)x[i] * (result->vector ? x[i] : weight(q, n, i));
        want += term;
        size += fabsl(term);
        if (result->vector)
            squares += powl(result->vector[k * n + i] - x[i], 2);
    }
    if (result->vector)
        size = want = sqrtl(want);
    long double error = fmaxl(fabsl(want - result->values[k]), sqrtl(squares));
    long double allowed = fminl(rtol * fabsl(want), 4 * result->errors[k]) + 1e-13 * size;
    require(error <= allowed, "%s: %.15g +- %.2g is off %.15Lg by %.2Lg", result->method,
            result->values[k], result->errors[k], want, error);
}

void check_against_dense(int n, const double *a, const expwalk_question *question,
                         const expwalk_options *options)
{
    dense_operator dense = dense_operator_new(n, a);
    expwalk_result *result = solve(dense.op, question, options);
    require(result->status == EXPWALK_CONVERGED, "%s: %s", result->method, result->message);
    double *x = calloc((size_t)n, sizeof *x);
    require(x, "out of memory");
    for (int k = 0; k < question->times; k++) {
        for (int i = 0; i < n; i++)
            x[i] = question->u.values ? question->u.values[i] : question->u.constant;
        dense_solve(n, a, question->time * (k + 1) / question->times, x, question->source,
                    question->source_terms, x);
        check_time(n, x, question, options->rtol, result, k);
    }
    free(x);
    expwalk_result_free(result);
    dense_operator_free(&dense);
}
