#ifndef EW_RATIONAL_H
#define EW_RATIONAL_H

#include "core/kernel.h"

extern const ew_kernel ew_rational;

#endif
