#ifndef EW_RESTARTED_H
#define EW_RESTARTED_H

#include "krylov/plan.h"

/* Leaves its best values and errors in the result. */
expwalk_code ew_restarted(ew_job *job, const ew_plan *plan);

#endif
