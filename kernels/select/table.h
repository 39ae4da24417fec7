/* The table of kernels, but for `auto`, which chooses among them. */
#ifndef EW_TABLE_H
#define EW_TABLE_H

#include "core/job.h"

#define EW_ALL_TARGETS ((2u << EXPWALK_VECTOR) - 1)

typedef struct {
    expwalk_kernel shown;
    expwalk_code (*solve)(ew_job *job);
} ew_kernel;

/* NULL past the last. */
const ew_kernel *ew_kernel_at(int32_t i);

/* Runs the kernel of this name. Called by all ranks. */
expwalk_code ew_run_kernel(ew_job *job, const char *name);

#endif
