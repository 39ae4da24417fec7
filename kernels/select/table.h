/* The table of kernels, but for `auto`, which chooses among them. */
#ifndef EW_TABLE_H
#define EW_TABLE_H

#include "core/kernel.h"

enum {
    EW_KERNEL_COUNT = 9
};

extern const ew_kernel *const ew_kernels[EW_KERNEL_COUNT];

/* What the kernel cannot take, such as "complex numbers"; or NULL. */
const char *ew_obstacle(const ew_job *job, const ew_kernel *kernel);

/* Refuses a named kernel that has an obstacle, and names those that have none. */
extern const ew_layer ew_refusal;

/* Runs the kernel. Called by all ranks, which all get its result and its work. */
expwalk_code ew_run_kernel(ew_job *job, const ew_kernel *kernel);

#endif
