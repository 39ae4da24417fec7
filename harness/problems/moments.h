/* How well a stored problem suits sampling, found without sampling. */
#ifndef HARNESS_MOMENTS_H
#define HARNESS_MOMENTS_H

#include "harness/problems/problem.h"

typedef struct {
    double negative_share; /* of the off-diagonal entries */
    double value;          /* the entry of exp(tA)u: the mean score of a path, without the source */
    double second_moment;  /* the entry of exp(t(Q + 2D))u^2; infinite after an overflow */
    bool converged;        /* both are accurate */
} path_moments;

/* For a problem with stored values, u and diagonal, that asks for an entry at t >= 0. */
bool moments_exact(const problem *asked, path_moments *moments, expwalk_error *error);

#endif
