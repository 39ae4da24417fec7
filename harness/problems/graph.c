#include "harness/problems/graph.h"

#include <stdlib.h>

#include "harness/common/memory.h"
#include "harness/formats/row_sort.h"

enum {
    BATCH = 128 /* picks whose cache misses overlap */
};

static bool check_entries(double entries, expwalk_error *error)
{
    if (entries <= INT32_MAX)
        return true;
    return fail(error, "the network would have about %.3g entries; the limit is 2^31 - 1", entries);
}

bool graph_reserve(graph_plan *plan, double real_picks, expwalk_error *error)
{
    double n = plan->n, picks = n * plan->picks_each, entries = 2 * (n * plan->ring + real_picks);
    if (!check_entries(entries, error) ||
        !memory_check(sizeof(int32_t) * (n + picks + entries), "the network", error))
        return false;
    plan->picks = expwalk_allocate((size_t)picks, sizeof *plan->picks);
    return plan->picks || fail_memory(error);
}

typedef struct {
    int count;
    int32_t picker[BATCH], picked[BATCH];
} pick_batch;

/* Gathers the picks of other nodes among BATCH picks from `first`, and prefetches their rows. */
static void gather_picks(const graph_plan *plan, int64_t first, const int32_t *by_row,
                         pick_batch *batch)
{
    int64_t total = (int64_t)plan->n * plan->picks_each;
    int32_t end = (int32_t)(first + BATCH < total ? first + BATCH : total);
    int count = 0;
    for (int32_t e = (int32_t)first; e < end; e++) {
        int32_t picker = e / plan->picks_each, picked = plan->picks[e];
        __builtin_prefetch(by_row + picked, 1);
        batch->picker[count] = picker;
        batch->picked[count] = picked;
        count += picker != picked;
    }
    batch->count = count;
}

/* Sets row_end[i] to where row i ends, repeats included; returns the number of entries. */
static int64_t measure_rows(const graph_plan *plan, int32_t *row_end)
{
#pragma omp parallel for
    for (int32_t i = 0; i < plan->n; i++) {
        row_end[i] = 2 * plan->ring;
        for (int32_t k = 0; k < plan->picks_each; k++)
            row_end[i] += plan->picks[i * plan->picks_each + k] != i;
    }
#pragma omp parallel for
    for (int64_t first = 0; first < (int64_t)plan->n * plan->picks_each; first += BATCH) {
        pick_batch batch;
        gather_picks(plan, first, row_end, &batch);
        for (int k = 0; k < batch.count; k++) {
#pragma omp atomic
            row_end[batch.picked[k]]++;
        }
    }
    int64_t entries = 0;
    for (int32_t i = 0; i < plan->n; i++) {
        entries += row_end[i];
        row_end[i] = (int32_t)entries;
    }
    return entries;
}

/* Rows fill backwards: each entry lowers its row's cursor, which ends as the row's start. */
static void place_pickers(const graph_plan *plan, int32_t *cursor, int32_t *columns)
{
#pragma omp parallel for
    for (int64_t first = 0; first < (int64_t)plan->n * plan->picks_each; first += BATCH) {
        pick_batch batch;
        int32_t slot[BATCH];
        gather_picks(plan, first, cursor, &batch);
        for (int k = 0; k < batch.count; k++) {
#pragma omp atomic capture
            slot[k] = --cursor[batch.picked[k]];
            __builtin_prefetch(columns + slot[k], 1);
        }
        for (int k = 0; k < batch.count; k++)
            columns[slot[k]] = batch.picker[k];
    }
}

static void place_ring_and_picks(const graph_plan *plan, int32_t *cursor, int32_t *columns)
{
    int32_t n = plan->n;
#pragma omp parallel for
    for (int32_t i = 0; i < n; i++) {
        int32_t slot = cursor[i];
        for (int32_t k = 0; k < plan->picks_each; k++)
            if (plan->picks[i * plan->picks_each + k] != i)
                columns[--slot] = plan->picks[i * plan->picks_each + k];
        for (int32_t k = plan->ring; k > 0; k--)
            columns[--slot] = i < n - k ? i + k : i - (n - k);
        for (int32_t k = 1; k <= plan->ring; k++)
            columns[--slot] = i >= k ? i - k : i + (n - k);
        cursor[i] = slot;
    }
}

/* Sorting also undoes the order in which threads happened to fill each row. */
static void sort_and_merge(sparse_matrix *matrix)
{
    int32_t *start = matrix->row_start, *columns = matrix->columns, kept = 0;
#pragma omp parallel for schedule(dynamic, 4096)
    for (int32_t i = 0; i < matrix->n; i++)
        sort_row(columns + start[i], NULL, 1, start[i + 1] - start[i]);
    for (int32_t i = 0; i < matrix->n; i++) {
        int32_t k = start[i], end = start[i + 1], before = -1;
        for (start[i] = kept; k < end; k++) {
            int32_t column = columns[k];
            columns[kept] = column;
            kept += column != before;
            before = column;
        }
    }
    start[matrix->n] = kept;
}

bool graph_build(const graph_plan *plan, sparse_matrix *matrix, expwalk_error *error)
{
    matrix->n = plan->n;
    matrix->symmetric = true;
    matrix->row_start = expwalk_allocate((size_t)plan->n + 1, sizeof *matrix->row_start);
    if (!matrix->row_start)
        return fail_memory(error);
    int64_t entries = measure_rows(plan, matrix->row_start);
    if (!check_entries((double)entries, error))
        return false;
    matrix->row_start[plan->n] = (int32_t)entries;
    matrix->columns = expwalk_allocate((size_t)entries, sizeof *matrix->columns);
    if (!matrix->columns)
        return fail_memory(error);
    place_pickers(plan, matrix->row_start, matrix->columns);
    place_ring_and_picks(plan, matrix->row_start, matrix->columns);
    sort_and_merge(matrix);
    return true;
}
