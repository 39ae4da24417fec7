/* The exact second moment of the score, for when bounds cannot rule out events too rare to have
 * been sampled. It costs about as much as a Krylov solve of the problem itself. */
#ifndef EW_AUDIT_H
#define EW_AUDIT_H

#include "sampling/sampler.h"

/* Sets sampler->audit_work, the same on all ranks whatever memory each has. */
void ew_audit_forecast(ew_sampler *sampler);

/* Sets each time's second_moment to about this relative accuracy, and sampler->audited; or
 * sampler->audit_failed. With a source that varies in time, or a forward source, it is an upper
 * bound. Rank 0 computes it, and all ranks call. */
void ew_audit(ew_sampler *sampler, double accuracy);

#endif
