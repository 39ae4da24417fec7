/* A caller's product. */
#ifndef EW_CALLBACK_H
#define EW_CALLBACK_H

#include "operator/operator.h"

/* y = the caller's product with x, whose rows hold `width` doubles. On failure y is 0. */
expwalk_code ew_callback_apply(const expwalk_product *product, int32_t width, const double *x,
                               double *y, expwalk_error *error);

/* Tests the promised symmetry on random vectors. Unless the spectrum has bounds, estimates a bound
 * on its modulus, and leaves it in least and most. Adds to *products. */
expwalk_code ew_callback_probe(expwalk_product *product, uint64_t *products, expwalk_error *error);

/* The entries of an operator of the kind EW_CALLBACK, from its products with the unit vectors. */
expwalk_code ew_callback_store(const expwalk_operator *op, expwalk_operator **stored,
                               expwalk_error *error);

#endif
