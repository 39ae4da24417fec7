#include <stdlib.h>
#include <string.h>

#include "operator/operator.h"

typedef struct {
    int32_t *row_start, *columns;
    double *values;
} rows;

static void release(rows *a)
{
    free(a->row_start);
    free(a->columns);
    free(a->values);
    *a = (rows){0};
}

/* A counting sort by column, so each new row comes out sorted. All NULL on failure. */
static rows transposed(const expwalk_operator *a, bool with_values, expwalk_error *error)
{
    size_t n = (size_t)a->n, entries = (size_t)a->entries;
    rows t = {ew_allocate_zeroed(n + 2, sizeof(int32_t), error),
              ew_allocate(entries, sizeof(int32_t), error),
              with_values ? ew_allocate(entries, sizeof(double), error) : NULL};
    if (!t.row_start || !t.columns || (with_values && !t.values)) {
        release(&t);
        return t;
    }
    /* Counted two places on, so that filling row j moves row_start[j + 1] to its final value. */
    for (size_t k = 0; k < entries; k++)
        t.row_start[a->columns[k] + 2]++;
    for (size_t j = 2; j <= n; j++)
        t.row_start[j] += t.row_start[j - 1];
    for (int32_t i = 0; i < a->n; i++)
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++) {
            int32_t place = t.row_start[a->columns[k] + 1]++;
            t.columns[place] = i;
            if (with_values)
                t.values[place] = ew_entry_value(a, k);
        }
    return t;
}

expwalk_code ew_operator_transpose(const expwalk_operator *op, expwalk_operator **transpose,
                                   expwalk_error *error)
{
    rows t = transposed(op, op->values != NULL, error);
    return ew_operator_own(op->n, t.row_start, t.columns, t.values, op->symmetric, transpose,
                           error);
}

static void sum_repeats(rows *a, int32_t n)
{
    int32_t kept = 0, k = 0;
    for (int32_t i = 0; i < n; i++) {
        int32_t first = kept;
        for (; k < a->row_start[i + 1]; k++) {
            if (kept > first && a->columns[kept - 1] == a->columns[k]) {
                a->values[kept - 1] += a->values[k];
                continue;
            }
            a->columns[kept] = a->columns[k];
            a->values[kept++] = a->values[k];
        }
        a->row_start[i + 1] = kept;
    }
}

expwalk_code ew_operator_tidy(const expwalk_operator *untidy, expwalk_operator **op,
                              expwalk_error *error)
{
    rows once = transposed(untidy, true, error);
    if (!once.row_start)
        return EXPWALK_EMEMORY;
    sum_repeats(&once, untidy->n);
    expwalk_operator view = {.n = untidy->n,
                             .entries = once.row_start[untidy->n],
                             .row_start = once.row_start,
                             .columns = once.columns,
                             .values = once.values};
    rows twice = transposed(&view, true, error);
    release(&once);
    return ew_operator_own(untidy->n, twice.row_start, twice.columns, twice.values,
                           untidy->symmetric, op, error);
}
