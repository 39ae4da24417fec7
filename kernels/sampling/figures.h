/* What the first `count` levels say about the answer at time k. */
#ifndef EW_FIGURES_H
#define EW_FIGURES_H

#include "sampling/allot.h"
#include "sampling/sampler.h"

/* One time's figures, in units. */
typedef struct {
    double value, sampled_value; /* with and without the exact first term */
    double rounding;             /* what the arithmetic leaves uncertain */
    bool below_rounding;         /* that takes nearly all of the tolerance */
    double tolerance, reach;     /* eps, less the rounding's share; and B */
    double hidden;               /* variance that the audit knows and the samples have not shown */
    double variances[EXPWALK_MAX_LEVEL + 1];
    double statistical; /* the variance of the estimate */
} ew_figures;

/* The sum of their means, in units. For the whole vector it fills the result's, and is its norm. */
double ew_sum_levels(const ew_sampler *sampler, int count, int32_t k);

/* For the value that the result holds. */
ew_figures ew_figures_at(const ew_sampler *sampler, int count, int32_t k);

/* The exact variance less the sampled one, with `doubt` taken from the size of the mean. */
double ew_unseen_variance(const ew_sampler *sampler, int32_t k, double mean, double doubt);

/* The samples that a level, or the check, needs so as not to miss brief states; from brief.c. */
double ew_brief_samples(const ew_sampler *sampler, const ew_level *level, int32_t k,
                        const ew_figures *f);

/* Sets the result's errors. If `uncertified`, they allow for events that may not have been seen. */
void ew_write_errors(const ew_sampler *sampler, int count, bool uncertified);

#endif
