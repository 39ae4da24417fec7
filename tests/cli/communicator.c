/* A caller's own communicators: the ranks split in two, and each part asks its own question. */
#include <math.h>
#include <mpi.h>

#include "expwalk.h"

int main(void)
{
    int rank, size;
    MPI_Comm part;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, 0, &part);
    MPI_Comm_size(part, &size);

    static const int32_t row_start[] = {0, 1, 2}, columns[] = {1, 0};
    static const double values[] = {1, -1};
    expwalk_sparse rotation = {sizeof rotation, 2, row_start, columns, values, 0};
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.time = 0.5 + rank % 2;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "mlmc";
    options.eps = 0.01;
    options.threads = 1;
    options.communicator = &part;

    expwalk_operator *op;
    expwalk_result *result = NULL, *refused;
    int right = !expwalk_operator_sparse(&rotation, &op, NULL) &&
                !expwalk_solve(op, &question, &options, &result, NULL) && result->ranks == size &&
                fabs(result->value - cos(question.time)) < 4 * options.eps;

    /* Rank 0 has no fault of its own, and must hear of rank 2's. */
    options.max_bytes = rank > 0 ? 1 : 0;
    right = expwalk_solve(op, &question, &options, &refused, NULL) == EXPWALK_EMEMORY && right;
    expwalk_result_free(result);
    expwalk_operator_free(op);
    MPI_Finalize();
    return !right;
}
