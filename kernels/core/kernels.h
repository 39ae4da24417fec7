/* The kernels that are not plain rows of the table in solve.c. All ranks call them. */
#ifndef EW_KERNELS_H
#define EW_KERNELS_H

#include "core/job.h"

/* Runs the kernel of this name. */
expwalk_code ew_run_kernel(ew_job *job, const char *name);

/* Picks the kernel with the least forecast that can be trusted. */
expwalk_code ew_auto(ew_job *job);

#endif
