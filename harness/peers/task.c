/* A problem as one stored matrix and one vector. With y_k = s^k / k!, a polynomial source is
 * f = Fy, where y_0' = 0 and y_k' = y_(k-1): that makes B = [A F; 0 J]. */
#include <math.h>
#include <stdlib.h>

#include "harness/common/memory.h"
#include "harness/peers/peer.h"

/* A power of two that, moved from F to y, keeps F from raising the 1-norm of B. */
static double source_scale(const expwalk_question *question, int32_t n)
{
    double sum = 0;
    for (size_t k = 0; k < (size_t)n * question->source_terms; k++)
        sum += fabs(question->source[k]);
    return isnormal(sum) ? ldexp(1, ilogb(sum)) : 1;
}

static void fill_augmented(const problem *asked, double scale, sparse_matrix *b)
{
    const sparse_matrix *a = &asked->matrix;
    int32_t slot = 0;
    b->row_start[0] = 0;
    for (int32_t i = 0; i < a->n; i++) {
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++) {
            b->columns[slot] = a->columns[k];
            b->values[slot++] = asked->question.factor * (a->values ? a->values[k] : 1);
        }
        for (int32_t k = 0; k < asked->question.source_terms; k++) {
            double f = asked->source[(size_t)k * a->n + i];
            if (f == 0)
                continue;
            b->columns[slot] = a->n + k;
            b->values[slot++] = f / scale;
        }
        b->row_start[i + 1] = slot;
    }
    for (int32_t i = a->n; i < b->n; i++) {
        if (i > a->n) {
            b->columns[slot] = i - 1;
            b->values[slot++] = 1;
        }
        b->row_start[i + 1] = slot;
    }
}

bool peer_task_create(problem *asked, const expwalk_options *options, peer_task *task,
                      expwalk_error *error)
{
    const expwalk_question *question = &asked->question;
    sparse_matrix *a = &asked->matrix, *b = &task->matrix;
    *task = (peer_task){.question = question, .options = options, .rows = a->n};
    int64_t n = (int64_t)a->n + question->source_terms;
    int64_t entries = a->row_start[a->n] + (a->n + 1L) * question->source_terms;
    if (entries > INT32_MAX || n >= INT32_MAX)
        return fail(error, "with its source the matrix has more than 2^31 - 1 entries");
    if (!memory_check(12 * (double)(entries + n), "the peer's matrix", error))
        return false;
    b->n = (int32_t)n;
    b->row_start = expwalk_allocate(n + 1, sizeof *b->row_start);
    b->columns = expwalk_allocate(entries, sizeof *b->columns);
    b->values = expwalk_allocate(entries, sizeof *b->values);
    task->start = expwalk_allocate(n, sizeof *task->start);
    if (!b->row_start || !b->columns || !b->values || !task->start)
        return fail_memory(error);
    double scale = source_scale(question, a->n);
    fill_augmented(asked, scale, b);
    for (int32_t i = 0; i < a->n; i++)
        task->start[i] = asked->u ? asked->u[i] : question->u.constant;
    for (int32_t i = a->n; i < b->n; i++)
        task->start[i] = i == a->n ? scale : 0;

    /* So that A is not counted twice in the peer's memory. */
    free(a->columns);
    free(a->values);
    a->columns = NULL;
    a->values = NULL;
    return true;
}

void peer_task_free(peer_task *task)
{
    matrix_free(&task->matrix);
    free(task->start);
}

void peer_task_shed(peer_task *task)
{
    int32_t n = task->matrix.n;
    peer_task_free(task);
    task->matrix.n = n;
    task->start = NULL;
}

long double peer_target_part(const expwalk_question *question, int32_t first, int32_t count,
                             const double *x, const double *y)
{
    if (question->target == EXPWALK_ENTRY) {
        int32_t i = question->entry - first;
        return i >= 0 && i < count ? x[i] - (y ? y[i] : 0) : 0;
    }
    long double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        long double term = x[i] - (y ? y[i] : 0);
        if (question->target == EXPWALK_VECTOR)
            term *= term;
        else if (question->target == EXPWALK_WEIGHTS)
            term *= question->weights[i];
        sum += term;
    }
    return sum;
}

double peer_target_of(const expwalk_question *question, int32_t rows, long double sum)
{
    if (question->target == EXPWALK_VECTOR)
        return (double)sqrtl(sum);
    return (double)(question->target == EXPWALK_MEAN ? sum / rows : sum);
}
