/* The sampling kernels. All ranks call them. */
#ifndef EW_SAMPLING_KERNELS_H
#define EW_SAMPLING_KERNELS_H

#include "core/kernel.h"

extern const ew_kernel ew_mc, ew_mlmc, ew_unbiased;

expwalk_code ew_fixed_levels(ew_job *job, int32_t count, uint64_t samples);

#endif
