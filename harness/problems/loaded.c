/* What a problem is, once it has been loaded. */
#include <math.h>

#include "harness/problems/problem.h"

void problem_link(problem *loaded)
{
    loaded->question.u.values = loaded->u;
    loaded->question.weights = loaded->weights;
    loaded->question.source = loaded->source;
}

int32_t problem_rows(const problem *loaded)
{
    const int32_t *points = loaded->stencil.points;
    return loaded->matrix_free     ? points[0] * points[1] * points[2]
           : loaded->product.apply ? loaded->product.n
                                   : loaded->matrix.n;
}

double problem_time(const problem *loaded, int32_t k)
{
    const expwalk_question *question = &loaded->question;
    if (question->at)
        return question->at[k];
    double time = question->time * (k + 1) / question->times;
    return isfinite(time) ? time : question->time * ((k + 1.0) / question->times);
}

bool problem_need_rows(const problem *loaded, const char *user, expwalk_error *error)
{
    return !loaded->product.apply ||
           fail(error, "%s needs the matrix's entries, and this one is known only by its product",
                user);
}

bool problem_operator(const problem *loaded, expwalk_operator **op, expwalk_error *error)
{
    if (loaded->matrix_free)
        return expwalk_operator_stencil(&loaded->stencil, op, error) == EXPWALK_OK;
    if (loaded->product.apply)
        return expwalk_operator_product(&loaded->product, op, error) == EXPWALK_OK;
    expwalk_sparse sparse = EXPWALK_SPARSE_INIT;
    sparse.n = loaded->matrix.n;
    sparse.row_start = loaded->matrix.row_start;
    sparse.columns = loaded->matrix.columns;
    sparse.values = loaded->matrix.values;
    sparse.symmetric = loaded->matrix.symmetric;
    return (loaded->matrix.is_complex ? expwalk_operator_complex
                                      : expwalk_operator_sparse)(&sparse, op, error) == EXPWALK_OK;
}
