/* The diagonal and the trace of exp(tA). */
#ifndef EW_DIAGONAL_H
#define EW_DIAGONAL_H

#include "core/kernel.h"

/* Takes every such question: to `quadrature` if A is real and symmetric and no other kernel is
 * named, and else to the others, an entry at a time. */
extern const ew_layer ew_diagonal;

extern const ew_kernel ew_quadrature;

#endif
