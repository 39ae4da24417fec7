#include "harness/problems/moments.h"

#include <math.h>

#include "harness/common/memory.h"

static const double ACCURACY = 1e-7;

static bool solve_without_source(const expwalk_operator *op, expwalk_question question,
                                 double *value, bool *converged, expwalk_error *error)
{
    question.source = NULL;
    question.source_terms = 0;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "krylov";
    options.rtol = ACCURACY;
    options.max_bytes = memory_available();
    expwalk_result *result = NULL;
    bool done = expwalk_solve(op, &question, &options, &result, error) == EXPWALK_OK;
    *value = done ? result->value : INFINITY;
    *converged = *converged && done && result->status == EXPWALK_CONVERGED;
    expwalk_result_free(result);
    return done || error->code == EXPWALK_EOVERFLOW;
}

static double negative_share(const sparse_matrix *a)
{
    double negative = 0;
    for (int32_t i = 0; i < a->n; i++)
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++)
            negative += a->columns[k] != i && a->values[k] < 0;
    return negative / fmax(a->row_start[a->n] - a->n, 1);
}

static double square_of_u(void *u, int32_t i)
{
    return ((const double *)u)[i] * ((const double *)u)[i];
}

bool moments_exact(const problem *asked, path_moments *moments, expwalk_error *error)
{
    *moments = (path_moments){.negative_share = negative_share(&asked->matrix), .converged = true};
    expwalk_question squared = asked->question;
    squared.u = (expwalk_vector){.at = square_of_u, .context = asked->u};
    expwalk_operator *op = NULL, *moment = NULL;
    bool done =
        problem_operator(asked, &op, error) &&
        solve_without_source(op, asked->question, &moments->value, &moments->converged, error) &&
        expwalk_operator_second_moment(op, &moment, error) == EXPWALK_OK &&
        solve_without_source(moment, squared, &moments->second_moment, &moments->converged, error);
    expwalk_operator_free(moment);
    expwalk_operator_free(op);
    return done;
}
