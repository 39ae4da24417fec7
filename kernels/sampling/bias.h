/* The bias of the finest level, E[P_L - P], measured by scoring the same paths on its grid and
 * exactly. Extrapolating the m_l would not do: they are all 0 while the steps are much longer than
 * a stay that matters.
 *
 * The check is the sampler's last level, and no part of the answer. Both walkers draw paths of one
 * law, so the event walker measures for either. */
#ifndef EW_BIAS_H
#define EW_BIAS_H

#include "sampling/estimate.h"

/* Appends the check of the last level. Called by all ranks. */
expwalk_code ew_bias_begin(ew_sampler *sampler, uint64_t pilot);

/* Sets each time's bias from the check's samples so far, if it has any. */
void ew_bias_record(ew_sampler *sampler);

/* Takes a round of samples and updates the estimate. Its verdict is EW_REFINE if the bias is too
 * large. */
expwalk_code ew_bias_round(ew_sampler *sampler, ew_estimate *estimate);

#endif
