#include "harness/peers/block.h"

#include <math.h>
#include <stdlib.h>

#include "harness/cli/world.h"
#include "harness/common/memory.h"
#include "harness/peers/ranks.h"

/* A step of a short Arnoldi cycle moves about as many bytes for a row, in its passes over the
 * basis, as for this many entries. */
static const double ROW_COST = 4;

static void share_question(const peer_task *task, row_block *block)
{
    if (world_rank() == 0) {
        const expwalk_question *whole = task->question;
        block->question = (expwalk_question){.time = whole->time,
                                             .times = whole->times,
                                             .target = whole->target,
                                             .entry = whole->entry};
        block->rows = task->rows;
        block->n = task->matrix.n;
    }
    world_broadcast(block, sizeof *block);
}

/* Consecutive items, cut into a part for each rank. */
typedef struct {
    int *firsts, *counts;
} partition;

/* A number for each rank, and one for the end. */
static int *bounds_create(void)
{
    return pool_allocate(((size_t)world_size() + 1) * sizeof(int));
}

/* Of the items before `end`, from rank 0's bounds. */
static partition partition_at(const int *bounds, int end)
{
    partition parts = {bounds_create(), bounds_create()};
    for (int rank = 0; rank <= world_size(); rank++)
        parts.firsts[rank] = bounds[rank] < end ? bounds[rank] : end;
    world_broadcast(parts.firsts, ((size_t)world_size() + 1) * sizeof(int));
    for (int rank = 0; rank < world_size(); rank++)
        parts.counts[rank] = parts.firsts[rank + 1] - parts.firsts[rank];
    return parts;
}

/* Each block's first row and first entry, for blocks of equal cost. */
static void balance(const sparse_matrix *b, int *rows, int *entries)
{
    double total = b->row_start[b->n] + ROW_COST * b->n;
    int32_t row = 0;
    for (int rank = 1; rank <= world_size(); rank++) {
        while (row < b->n && b->row_start[row] + ROW_COST * row < total * rank / world_size())
            row++;
        rows[rank] = row;
        entries[rank] = b->row_start[row];
    }
}

static int32_t rows_on_node(int32_t count)
{
    MPI_Comm node;
    MPI_Comm_split_type(PETSC_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_INT32_T, MPI_SUM, node);
    MPI_Comm_free(&node);
    return count;
}

/* PETSc copies the rows once more. */
static bool make_room(peer_task *task, row_block *block, int32_t entries, expwalk_error *error)
{
    sparse_matrix *b = &task->matrix;
    size_t count = (size_t)block->count + 1;
    if (!memory_check(24 * (double)(entries + count), "SLEPc's rows", error))
        return false;
    b->row_start = expwalk_allocate(count, sizeof *b->row_start);
    b->columns = expwalk_allocate(entries, sizeof *b->columns);
    b->values = expwalk_allocate(entries, sizeof *b->values);
    task->start = expwalk_allocate(count, sizeof *task->start);
    block->received_weights = expwalk_allocate(count, sizeof(double));
    return (b->row_start && b->columns && b->values && task->start && block->received_weights) ||
           fail_memory(error);
}

/* Rank 0's array is whole, and its own part stays at the start of it. */
static void scatter(const void *array, MPI_Datatype type, partition parts)
{
    MPI_Scatterv(array, parts.counts, parts.firsts, type,
                 world_rank() == 0 ? MPI_IN_PLACE : (void *)array, parts.counts[world_rank()], type,
                 0, PETSC_COMM_WORLD);
}

static bool deal_rows(peer_task *task, row_block *block, expwalk_error *error)
{
    sparse_matrix *b = &task->matrix;
    int rank = world_rank(), *row_bounds = bounds_create(), *entry_bounds = bounds_create();
    if (rank == 0)
        balance(b, row_bounds, entry_bounds);
    partition rows = partition_at(row_bounds, block->n), x = partition_at(row_bounds, block->rows),
              entries = partition_at(entry_bounds, INT32_MAX);
    block->firsts = rows.firsts;
    block->counts = rows.counts;
    block->first = rows.firsts[rank];
    block->count = rows.counts[rank];
    block->node_count = rows_on_node(block->count);
    if (!world_agree(rank == 0 || make_room(task, block, entries.counts[rank], error), error))
        return false;
    block->start = task->start;
    block->question.weights = rank == 0 ? task->question->weights : block->received_weights;
    scatter(b->row_start, MPI_INT32_T, rows);
    scatter(b->columns, MPI_INT32_T, entries);
    scatter(b->values, MPI_DOUBLE, entries);
    scatter(block->start, MPI_DOUBLE, rows);
    if (block->question.target == EXPWALK_WEIGHTS)
        scatter(block->question.weights, MPI_DOUBLE, x);
    for (int32_t i = 0; i < block->count; i++)
        b->row_start[i] -= entries.firsts[rank];
    b->row_start[block->count] = entries.counts[rank];
    return true;
}

/* One rank's rows are wrapped as they are. */
static PetscErrorCode wrap_rows(sparse_matrix *b, row_block *block)
{
    return MatCreateSeqAIJWithArrays(PETSC_COMM_WORLD, block->n, block->n, b->row_start, b->columns,
                                     b->values, &block->matrix);
}

/* PETSc sorts the entries into those that need another rank's x and the rest, with exact room. */
static PetscErrorCode assemble_rows(sparse_matrix *b, row_block *block)
{
    int32_t count = block->count, n = block->n;
    PetscCall(MatCreateMPIAIJWithArrays(PETSC_COMM_WORLD, count, count, n, n, b->row_start,
                                        b->columns, b->values, &block->matrix));
    matrix_free(b);
    b->n = n;
    return 0;
}

bool block_create(peer_task *task, row_block *block, expwalk_error *error)
{
    *block = (row_block){0};
    share_question(task, block);
    return deal_rows(task, block, error) &&
           petsc_succeeded(
               failure_of_all((world_size() > 1 ? assemble_rows : wrap_rows)(&task->matrix, block)),
               error);
}

void block_free(row_block *block)
{
    MatDestroy(&block->matrix);
    free(block->received_weights);
}

double *block_states(const row_block *block)
{
    return expwalk_allocate((size_t)block->question.times * block->count, sizeof(double));
}

PetscErrorCode block_vector(const row_block *block, const double *part, Vec *vector)
{
    return world_size() > 1
               ? VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, block->count, block->n, part, vector)
               : VecCreateSeqWithArray(PETSC_COMM_WORLD, 1, block->n, part, vector);
}

/* MPI does not promise all ranks the same bits of a sum, and decisions hang on these. */
static long double sum_over_ranks(long double part)
{
    long double sum = 0;
    MPI_Reduce(&part, &sum, 1, MPI_LONG_DOUBLE, MPI_SUM, 0, PETSC_COMM_WORLD);
    MPI_Bcast(&sum, 1, MPI_LONG_DOUBLE, 0, PETSC_COMM_WORLD);
    return sum;
}

/* The rows of a source come after x's. */
static int32_t rows_of_x(const row_block *block)
{
    int32_t left = block->rows - block->first;
    return left < 0 ? 0 : left < block->count ? left : block->count;
}

double block_target(const row_block *block, const double *x, const double *y)
{
    long double part = peer_target_part(&block->question, block->first, rows_of_x(block), x, y);
    return peer_target_of(&block->question, block->rows, sum_over_ranks(part));
}

static double norm_of(const double *x, int32_t count)
{
    long double sum = 0;
    for (int32_t i = 0; i < count; i++)
        sum += (long double)x[i] * x[i];
    return (double)sqrtl(sum_over_ranks(sum));
}

double block_norm(const row_block *block, const double *x)
{
    return norm_of(x, block->count);
}

double block_weights_norm(const row_block *block)
{
    return norm_of(block->question.weights, rows_of_x(block));
}

void block_gather(const row_block *block, const double *parts, double *states)
{
    for (size_t k = 0; k < (size_t)block->question.times; k++)
        MPI_Gatherv(parts + k * block->count, block->count, MPI_DOUBLE,
                    states ? states + k * block->n : NULL, block->counts, block->firsts, MPI_DOUBLE,
                    0, PETSC_COMM_WORLD);
}
