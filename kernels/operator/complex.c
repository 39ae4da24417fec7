/* Complex rows, as the caller gives them. */
#include <stdlib.h>
#include <string.h>

#include "operator/operator.h"

/* Each part is tidied as a real matrix, and both come out with the same pattern. */
static ew_rows tidied(const expwalk_sparse *a, expwalk_error *error)
{
    size_t entries = (size_t)a->row_start[a->n];
    double *part = ew_allocate(entries, sizeof *part, error);
    double *values = ew_allocate(entries, 2 * sizeof *values, error);
    ew_rows rows = {0};
    for (size_t imaginary = 0; part && values && imaginary < 2; imaginary++) {
        for (size_t k = 0; k < entries; k++)
            part[k] = a->values[2 * k + imaginary];
        ew_rows_free(&rows);
        rows = ew_rows_tidied(&(expwalk_sparse){0, a->n, a->row_start, a->columns, part, 0}, error);
        if (!rows.row_start)
            break;
        for (size_t k = 0; k < (size_t)rows.row_start[a->n]; k++)
            values[2 * k + imaginary] = rows.values[k];
    }
    free(part);
    free(rows.row_start ? rows.values : values);
    rows.values = rows.row_start ? values : NULL;
    return rows;
}

/* Which mirrors hold between two entries, of which either may be missing. */
static unsigned mirrors_of(const double *a, const double *b)
{
    static const double zero[2];
    b = b ? b : zero;
    return (a[0] == b[0] && a[1] == -b[1] ? EW_HERMITIAN_PAIRS : 0) |
           (a[0] == -b[0] && a[1] == b[1] ? EW_SKEW_PAIRS : 0);
}

/* Going down the rows meets the entries of each column in the order in which their mirror images
 * lie in a row. So one cursor a row finds them all. */
static unsigned find_mirrors(const expwalk_operator *op, int32_t *next)
{
    unsigned mirrors = EW_HERMITIAN_PAIRS | EW_SKEW_PAIRS;
    const int32_t *start = op->row_start, *columns = op->columns;
    memcpy(next, start, (size_t)op->n * sizeof *next);
    for (int32_t i = 0; mirrors && i < op->n; i++)
        for (int64_t k = next[i]; k < start[i + 1]; k++) {
            int32_t j = columns[k];
            const double *image = NULL;
            for (; j > i && !image && next[j] < start[j + 1] && columns[next[j]] <= i; next[j]++)
                if (columns[next[j]] == i)
                    image = op->values + 2 * (int64_t)next[j];
                else
                    mirrors &= mirrors_of(op->values + 2 * (int64_t)next[j], NULL);
            if (j != i)
                mirrors &= mirrors_of(op->values + 2 * k, image);
        }
    return mirrors;
}

static bool has_real_diagonal(const expwalk_operator *op)
{
    for (int32_t i = 0; i < op->n; i++)
        for (int64_t k = op->row_start[i]; k < op->row_start[i + 1] && op->columns[k] <= i; k++)
            if (op->columns[k] == i && op->values[2 * k + 1] != 0)
                return false;
    return true;
}

static expwalk_code survey(expwalk_operator *op, expwalk_error *error)
{
    op->entries = op->row_start[op->n];
    op->mirrors = EW_HERMITIAN_PAIRS;
    if (op->symmetric)
        return EXPWALK_OK;
    int32_t *next = ew_allocate((size_t)op->n, sizeof *next, error);
    if (!next)
        return EXPWALK_EMEMORY;
    op->mirrors = find_mirrors(op, next);
    op->symmetric = op->mirrors & EW_HERMITIAN_PAIRS && has_real_diagonal(op);
    free(next);
    return EXPWALK_OK;
}

expwalk_code expwalk_operator_complex(const expwalk_sparse *sparse, expwalk_operator **op,
                                      expwalk_error *error)
{
    expwalk_sparse a = EXPWALK_SPARSE_INIT;
    bool tidy = false;
    *op = NULL;
    if (ew_adopt(&a, sparse, "matrix", error) || ew_rows_check(&a, true, &tidy, error))
        return EXPWALK_EINPUT;
    ew_rows own = tidy ? (ew_rows){0} : tidied(&a, error);
    if (!tidy && !own.row_start)
        return EXPWALK_EMEMORY;
    expwalk_operator draft = {.kind = EW_COMPLEX,
                              .n = a.n,
                              .is_complex = true,
                              .symmetric = a.symmetric,
                              .row_start = tidy ? a.row_start : own.row_start,
                              .columns = tidy ? a.columns : own.columns,
                              .values = tidy ? a.values : own.values,
                              .owned = own};
    expwalk_code code = survey(&draft, error);
    code = code ? code : ew_operator_publish(&draft, op, error);
    if (code)
        ew_rows_free(&own);
    return code;
}
