/* Choosing among the kernels. All ranks call these. */
#ifndef EW_AUTO_H
#define EW_AUTO_H

#include "core/kernel.h"

/* The cheapest kernel that can be trusted. */
extern const ew_kernel ew_auto;

/* The same among the deterministic ones. */
extern const ew_kernel ew_deterministic;

/* The kernel that the options or the question call for, and why; or else ew_auto. */
const ew_kernel *ew_implied_kernel(const ew_job *job, const char **why);

/* Runs a kernel that the caller has named. The paper's kernels run on the whole matrix, and the
 * others on the rows that matter. `krylov` hands over to those if it cannot answer. */
expwalk_code ew_run_as_named(ew_job *job, const ew_kernel *kernel);

#endif
