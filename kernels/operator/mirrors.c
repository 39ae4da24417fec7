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

/* The cursor of a later entry's row, and then what it points to. */
static inline void fetch_ahead(const expwalk_operator *op, const int32_t *next, int64_t k)
{
    if (k + AHEAD >= op->entries)
        return;
    __builtin_prefetch(next + op->columns[k + AHEAD]);
    __builtin_prefetch(op->row_start + op->columns[k + AHEAD]);
    __builtin_prefetch(op->columns + next[op->columns[k + AHEAD / 2]]);
}

/* Going down the rows meets the entries of each column in the order in which their images lie in a
 * row. So one cursor a row finds them all. Inlined with constant `parts`. */
static inline __attribute__((always_inline)) unsigned follow(const expwalk_operator *op,
                                                             int32_t *restrict next, int parts)
{
    unsigned mirrors = BOTH;
    const int32_t *start = op->row_start, *columns = op->columns;
    const double *values = op->values;
    for (int32_t i = 0; mirrors && i < op->n; i++)
        for (int32_t k = start[i]; k < start[i + 1]; k++) {
            fetch_ahead(op, next, k);
            entry a = entry_at(values, k, parts);
            if (is_zero(a))
                continue;
            int32_t j = columns[k], image = next[j];
            while (image < start[j + 1] && is_zero(entry_at(values, image, parts)))
                image++;
            if (image == start[j + 1] || columns[image] != i)
                return 0;
            next[j] = image + 1;
            mirrors &= j == i ? BOTH : mirrors_of(a, entry_at(values, image, parts));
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
