/* The methods that ew_krylov tries in turn. Each leaves its best values and errors in the result,
 * and ew_krylov judges them. */
#ifndef EW_METHODS_H
#define EW_METHODS_H

#include "core/job.h"

/* Shifted Taylor steps in extended precision: slow, but accurate entry by entry. Replaces only
 * those answers that it improves. */
expwalk_code ew_taylor(ew_job *job);

#endif
