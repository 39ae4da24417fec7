/* A copy of stored rows for vector instructions: slices of 8 rows, each stored by its diagonals.
 * That suits matrices from grids and lattices, and needs no gather. A slice that equals the one
 * before it shares its storage. Chunks with scattered entries are not copied. */
#ifndef EW_SLICES_H
#define EW_SLICES_H

#include "operator/operator.h"

enum {
    EW_SLICE = 8
};

/* Of `offsets` and `values`; the count is negative in a chunk that is not copied. */
typedef struct {
    int32_t first, count;
} ew_slice;

typedef struct {
    ew_slice *slices;           /* NULL: nothing is copied */
    int32_t *offsets;           /* j - i of each diagonal */
    double (*values)[EW_SLICE]; /* with zeros where a row has no entry */
} ew_slices;

/* Whether the copy is worth having, judged from a few rows. */
bool ew_slices_suit(const expwalk_operator *op);

/* Copies nothing if that would take more than `most_bytes`, or memory runs out. */
ew_slices ew_slices_make(const expwalk_operator *op, double most_bytes, int threads);
void ew_slices_free(ew_slices *copy);

/* As ew_product_rows, with the same bits, on the chunk that starts at `first`. y has room for a
 * whole chunk, and x has EW_SLICE finite numbers before and after it. */
void ew_slices_product(const ew_slices *copy, const expwalk_operator *op, const double *x,
                       int32_t first, int32_t count, double *y);

#endif
