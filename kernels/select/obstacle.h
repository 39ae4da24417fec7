/* What keeps a kernel from a kind of question. */
#ifndef EW_OBSTACLE_H
#define EW_OBSTACLE_H

#include "core/kernel.h"

/* What the kernel cannot take, such as "complex numbers"; or NULL. */
const char *ew_obstacle(const ew_job *job, const ew_kernel *kernel);

/* If there is one: EXPWALK_EINPUT, with a message that names the kernels that have none. */
expwalk_code ew_refuse_obstacle(const ew_job *job, const ew_kernel *kernel);

#endif
