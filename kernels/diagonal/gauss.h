/* Gauss rules for exp(sx), from the tridiagonal matrices T of a panel of Lanczos recurrences. */
#ifndef EW_GAUSS_H
#define EW_GAUSS_H

#include "diagonal/lanes.h"
#include "logarithm/wide.h"

enum {
    EW_MOST_STEPS = 8192,
    EW_GAUSS_SCRATCH = 3 * (EW_MOST_STEPS + 2)
};

typedef struct {
    int steps;
    int length[EW_PANEL];   /* of each lane's T, which is less if the lane has ended */
    ew_lanes *alpha, *beta; /* beta[k] joins rows k and k + 1; both are 0 past a lane's end */
    ew_lanes *scratch;
    ew_lanes ceiling; /* of each lane's spectrum */
} ew_gauss;

/* At any s >= 0, the rule falls short by at most exp(log_weight + s z). */
typedef struct {
    double log_weight, z;
} ew_remainder;

/* It seeks the z that is best for s = 1, from the one given. */
ew_remainder ew_gauss_remainder(const ew_gauss *rule, int lane, double z);

/* The next two set values[lane * count + k] to exp(s[k] T)_11, for times that rise. The errors are
 * those beyond a few roundings of T's entries. */

/* By Taylor series, in which nothing cancels. The cost grows with |sT|. */
void ew_gauss_by_series(const ew_gauss *rule, const ew_job *job, const double *s, int32_t count,
                        ew_wide *values);

/* By nodes and weights. A tiny weight has a large relative error. */
void ew_gauss_by_nodes(const ew_gauss *rule, const double *s, int32_t count, ew_wide *values);

/* The terms that the series needs to reach s = 1, roughly. */
double ew_gauss_terms(const ew_gauss *rule);

#endif
