/* Whether stored rows, real or complex, are mirrored in the diagonal. */
#include <stdlib.h>
#include <string.h>

#include "operator/operator.h"

/* Which mirrors hold between entries k and l, where a negative l stands for a zero. */
static inline unsigned mirrors_of(const expwalk_operator *op, int64_t k, int64_t l)
{
    double a[2] = {0, 0}, b[2] = {0, 0};
    if (op->is_complex) {
        memcpy(a, op->values + 2 * k, sizeof a);
        if (l >= 0)
            memcpy(b, op->values + 2 * l, sizeof b);
    } else {
        a[0] = ew_entry_value(op, k);
        b[0] = l >= 0 ? ew_entry_value(op, l) : 0;
    }
    return (a[0] == b[0] && a[1] == -b[1] ? EW_HERMITIAN_PAIRS : 0) |
           (a[0] == -b[0] && a[1] == b[1] ? EW_SKEW_PAIRS : 0);
}

/* Going down the rows meets the entries of each column in the order in which their images lie in a
 * row. So one cursor a row finds them all, and what it passes over has no image. */
static unsigned follow(const expwalk_operator *op, int32_t *next)
{
    unsigned mirrors = EW_HERMITIAN_PAIRS | EW_SKEW_PAIRS;
    const int32_t *start = op->row_start, *columns = op->columns;
    for (int32_t i = 0; mirrors && i < op->n; i++)
        for (int64_t k = next[i]; k < start[i + 1]; k++) {
            int32_t j = columns[k], image = -1;
            while (j > i && image < 0 && next[j] < start[j + 1] && columns[next[j]] <= i) {
                int32_t l = next[j]++;
                if (columns[l] == i)
                    image = l;
                else
                    mirrors &= mirrors_of(op, l, -1);
            }
            if (j != i)
                mirrors &= mirrors_of(op, k, image);
        }
    return mirrors;
}

expwalk_code ew_operator_find_mirrors(expwalk_operator *op, expwalk_error *error)
{
    op->mirrors = EW_HERMITIAN_PAIRS;
    if (op->symmetric)
        return EXPWALK_OK;
    int32_t *next = ew_allocate((size_t)op->n, sizeof *next, error);
    if (!next)
        return EXPWALK_EMEMORY;
    op->mirrors = follow(op, memcpy(next, op->row_start, (size_t)op->n * sizeof *next));
    free(next);
    return EXPWALK_OK;
}
