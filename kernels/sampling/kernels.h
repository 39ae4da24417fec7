/* The sampling kernels. All ranks call them. */
#ifndef EW_SAMPLING_KERNELS_H
#define EW_SAMPLING_KERNELS_H

#include "core/job.h"

expwalk_code ew_mc(ew_job *job);
expwalk_code ew_mlmc(ew_job *job);
expwalk_code ew_unbiased(ew_job *job);

/* ew_unbiased, but it gives up once its forecast, in nominal nanoseconds, exceeds `most_work`.
 * Then the result is `unreliable` and *forecast is that forecast; otherwise it is infinite. */
expwalk_code ew_unbiased_within(ew_job *job, double most_work, double *forecast);

expwalk_code ew_fixed_levels(ew_job *job, int32_t count, uint64_t samples);

#endif
