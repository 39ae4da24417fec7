/* Choosing among the kernels. All ranks call these. */
#ifndef EW_AUTO_H
#define EW_AUTO_H

#include "core/kernel.h"

/* The cheapest kernel that can be trusted. */
extern const ew_kernel ew_auto;

/* The same among the deterministic ones. */
extern const ew_kernel ew_deterministic;

/* Runs `krylov`, and the other deterministic kernels if it cannot answer. */
expwalk_code ew_krylov_or_others(ew_job *job);

#endif
