/* A complex matrix, a caller's product or several columns, as one real operator of the kind
 * EW_BLOCK. A row of the base, zB + shift, acts on `width` doubles: the columns side by side, with
 * their real and imaginary parts. It is known to kernels by its product alone. */
#ifndef EW_BLOCK_H
#define EW_BLOCK_H

#include "operator/operator.h"

enum {
    EW_WIDEST_BLOCK = 8 /* doubles: a cache line */
};

/* Surveys factor * base, which is stored rows or a probed product, for vectors that are complex or
 * real. With `centred`, an imaginary spectrum is shifted to lie about 0: see block.shift. The block
 * borrows from the base, and needs a width before it is used. */
expwalk_code ew_block_of(const expwalk_operator *base, const double factor[2], bool is_complex,
                         bool centred, expwalk_operator *block, expwalk_error *error);

/* `width` is a power of two. */
void ew_block_set_width(expwalk_operator *block, int32_t width);

/* As ew_product_prepare and ew_product_rows, where `first` and `count` are multiples of the width.
 */
void ew_block_prepare(const expwalk_operator *block, const double *x);
void ew_block_rows(const expwalk_operator *block, const double *x, int32_t first, int32_t count,
                   double *y);

/* factor * base on one complex column, as stored real rows. The base is stored rows. */
expwalk_code ew_block_store(const expwalk_operator *base, const double factor[2],
                            expwalk_operator **stored, expwalk_error *error);

#endif
