#ifndef EW_CHEBYSHEV_H
#define EW_CHEBYSHEV_H

#include "core/kernel.h"

extern const ew_kernel ew_chebyshev;

#endif
