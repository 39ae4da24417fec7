#ifndef EW_AUTO_H
#define EW_AUTO_H

#include "core/job.h"

/* Runs the kernel with the least forecast that can be trusted. Called by all ranks. */
expwalk_code ew_auto(ew_job *job);

#endif
