/* From the levels' samples to an answer, its error, and the samples still needed. */
#ifndef EW_ESTIMATE_H
#define EW_ESTIMATE_H

#include "sampling/sampler.h"

#define EW_BIAS_SHARE 0.25 /* theta: the part of the squared tolerance that is left to the bias */

enum {
    EW_PILOT = 1024, /* the first samples of a level that has no level below */
    /* A difference gets at least this part of the base level's samples, so that it meets the rare
     * states that matter there. */
    EW_DIFFERENCE_PART = 32
};

typedef enum {
    EW_MORE,      /* the levels want more samples */
    EW_ENOUGH,    /* the statistical error is within its share */
    EW_CONCLUDED, /* the result has its status: budget or unreliable */
    EW_TOO_DEAR,  /* the forecast exceeds most_work */
} ew_verdict;

typedef struct {
    int count;             /* the first so many levels sum to the answer */
    double variance_share; /* of the squared tolerance */
    double most_work;      /* nominal nanoseconds */
    double forecast;       /* out: of the whole run, likewise */
    ew_verdict verdict;    /* out */
} ew_estimate;

/* Writes the values and errors, with each time's bias, into the result; and what each of the
 * summed levels needs and wants next. Called by all ranks. */
expwalk_code ew_estimate_update(ew_sampler *sampler, ew_estimate *estimate);

/* Only the first of those two: for fixed samples. Returns EW_CONCLUDED or EW_ENOUGH. */
expwalk_code ew_estimate_report(ew_sampler *sampler, ew_estimate *estimate);

/* The tolerance at time k, in units, for the latest value. */
double ew_estimate_tolerance(const ew_sampler *sampler, int32_t k);

/* Sets what the level needs, and how far the next round goes towards it. */
void ew_level_require(ew_level *level, double needed);

/* The factor by which m_l falls beyond level l: 4, or 2 while a step holds many jumps. */
double ew_bias_ratio(const ew_sampler *sampler, int32_t l);

/* Gives up if the work ahead comes from a variance that makes sampling the wrong tool. At time k
 * the variance asks for `needed` samples, and the bounds for `certifying`. */
bool ew_conclude_hopeless(ew_sampler *sampler, int count, int32_t k, double needed,
                          double certifying);

/* Gives up because no level is fine enough. */
void ew_conclude_too_fine(ew_sampler *sampler);

#endif
