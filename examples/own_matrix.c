/* exp(tA)u on the caller's own sparse rows.
 *
 *     cc own_matrix.c $(pkg-config --cflags --libs expwalk) -o own_matrix
 */
#include <expwalk.h>
#include <stdio.h>

int main(void)
{
    /* A chain of decays 0 -> 1 -> 2 at the rates 2 and 1, so x_1(t) = 2 (e^-t - e^-2t). */
    static const int32_t row_start[] = {0, 1, 3, 4}, columns[] = {0, 0, 1, 1};
    static const double values[] = {-2, 2, -1, 1}, u[] = {1, 0, 0};

    expwalk_sparse sparse = EXPWALK_SPARSE_INIT;
    sparse.n = 3;
    sparse.row_start = row_start;
    sparse.columns = columns;
    sparse.values = values;

    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.time = 1;
    question.u.values = u;
    question.target = EXPWALK_ENTRY;
    question.entry = 1;

    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 1e-8;

    expwalk_operator *op;
    expwalk_result *result;
    expwalk_error error;
    if (expwalk_operator_sparse(&sparse, &op, &error) ||
        expwalk_solve(op, &question, &options, &result, &error)) {
        fprintf(stderr, "%s\n", error.message);
        expwalk_operator_free(op);
        return 2;
    }
    printf("%.6f by %s: %s\n", result->value, result->kernel, expwalk_status_name(result->status));
    int status = result->status == EXPWALK_CONVERGED ? 0 : 1;
    expwalk_result_free(result);
    expwalk_operator_free(op);
    return status;
}
