/* Whether stored rows, real or complex, are mirrored in the diagonal. */
#include <stdlib.h>
#include <string.h>

#include "operator/operator.h"

enum {
    BOTH = EW_HERMITIAN_PAIRS | EW_SKEW_PAIRS,
    AHEAD = 64 /* entries between a prefetch and its use */
};

typedef struct {
    double real, imaginary;
} entry;

/* Here and below, a value has `parts` doubles, as in rows.h. */
static inline entry entry_at(const double *values, int64_t k, int parts)
{
    return (entry){parts ? values[parts * k] : 1, parts == 2 ? values[2 * k + 1] : 0};
}

static inline bool is_zero(entry a)
{
    return a.real == 0 && a.imaginary == 0;
}

static inline unsigned mirrors_of(entry a, entry b)
{
    return (a.real == b.real && a.imaginary == -b.imaginary ? EW_HERMITIAN_PAIRS : 0) |
           (a.real == -b.real && a.imaginary == b.imaginary ? EW_SKEW_PAIRS : 0);
}

/* The cursor of a later entry's row, and then what it points to. Rows above need none. */
static inline void fetch_ahead(const expwalk_operator *op, const int32_t *next, int32_t i,
                               int64_t k)
{
    if (k + AHEAD >= op->entries)
        return;
    int32_t far = op->columns[k + AHEAD], near = op->columns[k + AHEAD / 2];
    __builtin_prefetch(next + (far > i ? far : i));
    __builtin_prefetch(op->columns + next[near > i ? near : i]);
}

/* Going down the rows meets the entries above the diagonal in the order in which their images lie
 * in each row below. So one cursor a row finds them all, and by that row's turn it must have passed
 * all that lies left of the diagonal, and not have left the row. Inlined with constant `parts`. */
static inline __attribute__((always_inline)) unsigned follow(const expwalk_operator *op,
                                                             int32_t *restrict next, int parts)
{
    unsigned mirrors = BOTH;
    const int32_t *start = op->row_start, *columns = op->columns;
    const double *values = op->values;
    for (int32_t i = 0; mirrors && i < op->n; i++) {
        if (next[i] > start[i + 1])
            return 0;
        for (int32_t k = next[i]; k < start[i + 1]; k++) {
            fetch_ahead(op, next, i, k);
            fetch_ahead(op, next, i, k + 1);
            entry a = entry_at(values, k, parts);
            int32_t j = columns[k], image = next[j];
            if (j == i || is_zero(a))
                continue;
            while (image < op->entries && is_zero(entry_at(values, image, parts)) &&
                   image < start[j + 1])
                image++;
            if (j < i || image == op->entries || columns[image] != i)
                return 0;
            next[j] = image + 1;
            mirrors &= mirrors_of(a, entry_at(values, image, parts));
        }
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
    memcpy(next, op->row_start, (size_t)op->n * sizeof *next);
    op->mirrors = !op->values      ? follow(op, next, 0)
                  : op->is_complex ? follow(op, next, 2)
                                   : follow(op, next, 1);
    free(next);
    return EXPWALK_OK;
}
