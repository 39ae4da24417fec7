/* The Krylov kernel, as the rest of the library sees it. */
#ifndef EW_KRYLOV_H
#define EW_KRYLOV_H

#include "core/kernel.h"

extern const ew_kernel ew_krylov;

#endif
