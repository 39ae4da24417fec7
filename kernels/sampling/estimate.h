/* From the levels' samples to an answer, its error, and the samples still needed. */
#ifndef EW_ESTIMATE_H
#define EW_ESTIMATE_H

#include "sampling/figures.h"

typedef enum {
    EW_MORE,      /* the levels want more samples */
    EW_REFINE,    /* the finest level is too coarse */
    EW_CONCLUDED, /* the result has its status */
} ew_verdict;

typedef struct {
    int count;             /* the first so many levels sum to the answer */
    double variance_share; /* of the squared tolerance */
    ew_verdict verdict;    /* out */
} ew_estimate;

/* Writes the values and errors, with each time's bias, into the result; and what each level, and
 * the check of the bias, needs and wants next. If none needs more, the job has converged: the
 * caller must have found the bias small enough. Called by all ranks. */
expwalk_code ew_estimate_update(ew_sampler *sampler, ew_estimate *estimate);

/* Only the first of those two: for fixed samples. The verdict is EW_CONCLUDED or EW_MORE. */
expwalk_code ew_estimate_report(ew_sampler *sampler, ew_estimate *estimate);

/* Gives up if the work ahead comes from a variance that makes sampling the wrong tool. At time k
 * the variance asks for `needed` samples, and the bounds for `certifying`. */
bool ew_conclude_hopeless(ew_sampler *sampler, int count, int32_t k, double needed,
                          double certifying);

/* Gives up because the levels are too coarse to meet a brief state in any affordable number of
 * samples, or because no level is fine enough. */
void ew_conclude_too_brief(ew_sampler *sampler);
void ew_conclude_too_fine(ew_sampler *sampler);

#endif
