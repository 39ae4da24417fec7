/* The product with a block of columns, on the first rows of a matrix. */
#include <math.h>
#include <stdlib.h>

#include "harness/bench/cases.h"
#include "operator/block.h"
#include "operator/product.h"

enum {
    WIDTH = EW_WIDEST_BLOCK
};

typedef struct {
    bench_matrix matrix;
    expwalk_operator block;
    double *x, *y; /* y has an eighth of the rows, which is still far more than the caches hold */
} blocks;

void blocks_close(void *context)
{
    blocks *own = context;
    bench_matrix_close(&own->matrix);
    free(own->x);
    free(own->y);
    free(own);
}

static bool make_block(blocks *own)
{
    size_t n = (size_t)own->matrix.op->n;
    own->x = expwalk_allocate(n * WIDTH, sizeof(double));
    own->y = expwalk_allocate(n, sizeof(double));
    if (!own->x || !own->y ||
        ew_block_of(own->matrix.op, (double[]){1, 0}, false, false, &own->block, NULL))
        return false;
    ew_block_set_width(&own->block, WIDTH);
    for (size_t i = 0; i < n * WIDTH; i++)
        own->y[i / WIDTH] = own->x[i] = 1;
    return true;
}

void *blocks_open(int kind)
{
    blocks *own = calloc(1, sizeof *own);
    if (!own || (bench_matrix_open(&own->matrix, kind) && make_block(own)))
        return own;
    blocks_close(own);
    return NULL;
}

/* x is all ones, and the rows sum to 0. */
double blocks_multiply(void *context)
{
    blocks *own = context;
    const expwalk_operator *base = own->matrix.op;
    for (int32_t first = 0; first < base->n; first += EW_CHUNK)
        ew_product_rows(&own->block, own->x, first, EW_CHUNK, own->y + first);
    return fabs(own->y[base->n - 1]) < 1e-9 ? base->row_start[base->n / WIDTH] : 0;
}
