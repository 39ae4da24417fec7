#include "operator/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

expwalk_code ew_rows_check(const expwalk_sparse *a, bool is_complex, bool *tidy,
                           expwalk_error *error)
{
    if (a->n < 1 || a->n == INT32_MAX || !a->row_start || a->row_start[0] != 0)
        return ew_fail(error, EXPWALK_EINPUT,
                       "a matrix needs 1 to 2^31 - 2 rows, and row_start beginning with 0");
    for (int32_t i = 0; i < a->n; i++)
        if (a->row_start[i + 1] < a->row_start[i])
            return ew_fail(error, EXPWALK_EINPUT,
                           "row_start falls after row %d; the limit is 2^31 - 1 entries", i);
    if (!a->columns && a->row_start[a->n] > 0)
        return ew_fail(error, EXPWALK_EINPUT, "the matrix has entries but no columns");
    if (is_complex && !a->values && a->row_start[a->n] > 0)
        return ew_fail(error, EXPWALK_EINPUT, "a complex matrix needs values");
    *tidy = true;
    for (int32_t i = 0; a->columns && i < a->n; i++) {
        int32_t before = -1;
        for (int64_t k = a->row_start[i]; k < a->row_start[i + 1]; k++) {
            int32_t j = a->columns[k];
            if (j < 0 || j >= a->n)
                return ew_fail(error, EXPWALK_EINPUT, "row %d has column %d, outside 0 to %d", i, j,
                               a->n - 1);
            if (a->values &&
                !(is_complex ? isfinite(a->values[2 * k]) && isfinite(a->values[2 * k + 1])
                             : isfinite(a->values[k])))
                return ew_fail(error, EXPWALK_EINPUT, "entry (%d, %d) is not finite", i, j);
            *tidy &= j > before;
            before = j;
        }
    }
    return EXPWALK_OK;
}

void ew_rows_free(ew_rows *rows)
{
    free(rows->row_start);
    free(rows->columns);
    free(rows->values);
    *rows = (ew_rows){0};
}

ew_rows ew_rows_allocate(int32_t n, size_t entries, int parts, expwalk_error *error)
{
    ew_rows rows = {n, ew_allocate((size_t)n + 2, sizeof(int32_t), error),
                    ew_allocate(entries, sizeof(int32_t), error),
                    parts ? ew_allocate(entries, (size_t)parts * sizeof(double), error) : NULL};
    if (!rows.row_start || !rows.columns || (parts && !rows.values))
        ew_rows_free(&rows);
    return rows;
}

/* A counting sort by column. */
ew_rows ew_rows_transposed(const expwalk_sparse *a, int parts, expwalk_error *error)
{
    size_t n = (size_t)a->n, entries = (size_t)a->row_start[n];
    ew_rows t = ew_rows_allocate(a->n, entries, parts, error);
    if (!t.row_start)
        return t;
    memset(t.row_start, 0, (n + 2) * sizeof *t.row_start);
    /* Counted two places on, so that filling row j moves row_start[j + 1] to its final value. */
    for (size_t k = 0; k < entries; k++)
        t.row_start[a->columns[k] + 2]++;
    for (size_t j = 2; j <= n; j++)
        t.row_start[j] += t.row_start[j - 1];
    for (int32_t i = 0; i < a->n; i++)
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++) {
            int32_t place = t.row_start[a->columns[k] + 1]++;
            t.columns[place] = i;
            for (int64_t part = 0; part < parts; part++)
                t.values[(int64_t)place * parts + part] =
                    a->values ? a->values[(int64_t)k * parts + part] : 1;
        }
    return t;
}

static void sum_repeats(ew_rows *a, int parts)
{
    int64_t kept = 0, k = 0;
    for (int32_t i = 0; i < a->n; i++) {
        for (int64_t first = kept; k < a->row_start[i + 1]; k++) {
            bool repeats = kept > first && a->columns[kept - 1] == a->columns[k];
            kept += !repeats;
            a->columns[kept - 1] = a->columns[k];
            double *sum = a->values + (kept - 1) * parts;
            for (int part = 0; part < parts; part++)
                sum[part] = (repeats ? sum[part] : 0) + a->values[k * parts + part];
        }
        a->row_start[i + 1] = (int32_t)kept;
    }
}

ew_rows ew_rows_tidied(const expwalk_sparse *a, int parts, expwalk_error *error)
{
    ew_rows once = ew_rows_transposed(a, parts, error);
    if (!once.row_start)
        return once;
    sum_repeats(&once, parts);
    expwalk_sparse view = {sizeof view, once.n, once.row_start, once.columns, once.values, 0};
    ew_rows twice = ew_rows_transposed(&view, parts, error);
    ew_rows_free(&once);
    return twice;
}
