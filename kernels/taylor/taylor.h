#ifndef EW_TAYLOR_H
#define EW_TAYLOR_H

#include "core/kernel.h"

extern const ew_kernel ew_taylor;

#endif
