#ifndef EW_LANCZOS_H
#define EW_LANCZOS_H

#include "krylov/plan.h"

/* For a symmetric A and no source. Leaves its best values and errors in the result. */
expwalk_code ew_lanczos(ew_job *job, const ew_plan *plan);

#endif
