/* Questions that are answered by asking plainer ones: see ew_layer. */
#ifndef EW_LAYERS_H
#define EW_LAYERS_H

#include "core/kernel.h"

/* A list of times in any order, as one that rises from 0 for each sign. */
extern const ew_layer ew_times;

/* A real factor on a real matrix, as another time or a scaled matrix. */
extern const ew_layer ew_real_factor;

/* A caller's product of few rows, as its entries, where that is cheaper or surer. */
extern const ew_layer ew_small_product;

/* Complex numbers, several columns or a caller's product, as real questions of one column. */
extern const ew_layer ew_blocks;

#endif
