#include "harness/problems/moments.h"

#include <math.h>
#include <stdlib.h>

#include "harness/common/memory.h"

static const double ACCURACY = 1e-7;

static bool solve_without_source(const problem *asked, double *value, bool *converged,
                                 expwalk_error *error)
{
    expwalk_question question = asked->question;
    question.source = NULL;
    question.source_terms = 0;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "krylov";
    options.rtol = ACCURACY;
    options.max_bytes = memory_available();
    expwalk_operator *op = NULL;
    expwalk_result *result = NULL;
    bool done = problem_operator(asked, &op, error) &&
                expwalk_solve(op, &question, &options, &result, error) == EXPWALK_OK;
    *value = done ? result->value : INFINITY;
    *converged = *converged && done && result->status == EXPWALK_CONVERGED;
    expwalk_result_free(result);
    expwalk_operator_free(op);
    return done || error->code == EXPWALK_EOVERFLOW;
}

/* Q + 2D has |a_ij| off the diagonal and r_i + 2 a_ii on it. Returns the share of a_ij < 0. */
static double fill_square_generator(const sparse_matrix *a, double *values)
{
    double negative = 0;
    for (int32_t i = 0; i < a->n; i++) {
        int32_t diagonal = a->row_start[i];
        double rate = 0;
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++) {
            if (a->columns[k] == i) {
                diagonal = k;
                continue;
            }
            values[k] = fabs(a->values[k]);
            rate += values[k];
            negative += a->values[k] < 0;
        }
        values[diagonal] = rate + 2 * a->values[diagonal];
    }
    return negative / fmax(a->row_start[a->n] - a->n, 1);
}

bool moments_exact(const problem *asked, path_moments *moments, expwalk_error *error)
{
    int32_t n = asked->matrix.n;
    problem squared = *asked;
    squared.matrix.values = expwalk_allocate(asked->matrix.row_start[n], sizeof(double));
    squared.question.u.values = squared.u = expwalk_allocate(n, sizeof(double));
    bool done = (squared.matrix.values && squared.u) || fail_memory(error);
    if (done) {
        for (int32_t i = 0; i < n; i++)
            squared.u[i] = asked->u[i] * asked->u[i];
        moments->negative_share = fill_square_generator(&asked->matrix, squared.matrix.values);
        moments->converged = true;
        done = solve_without_source(asked, &moments->value, &moments->converged, error) &&
               solve_without_source(&squared, &moments->second_moment, &moments->converged, error);
    }
    free(squared.matrix.values);
    free(squared.u);
    return done;
}
