#ifndef EW_DENSE_H
#define EW_DENSE_H

#include "core/kernel.h"

extern const ew_kernel ew_dense;

#endif
