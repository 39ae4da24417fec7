#ifndef EW_DENSE_H
#define EW_DENSE_H

#include "core/kernel.h"
#include "logarithm/wide.h"

extern const ew_kernel ew_dense;

/* Sets entries[i * times + k] to exp(t_k A)_ii, in double or double-double precision, where the
 * kernel's forecast is finite. It leaves the times that it is stopped before, or that rounding
 * swamps. */
expwalk_code ew_dense_diagonal(ew_job *job, bool pairs, ew_wide *entries);

#endif
