/* x(t) with an exponent for each entry, where u and the entries of tA off the diagonal are >= 0. */
#ifndef EW_UNIFORM_H
#define EW_UNIFORM_H

#include "logarithm/part.h"

/* The work to reach time k, if log |x| grows by `growth` till then, or by what Gershgorin allows if
 * that is less. Infinite if the signs do not suit, or A has no rows. See core/cost.h. */
double ew_uniform_work(const ew_part *part, int32_t k, double growth);

/* Enters x at the times from `first` to `last`. */
expwalk_code ew_uniform_solve(const ew_part *part, int32_t first, int32_t last);

#endif
