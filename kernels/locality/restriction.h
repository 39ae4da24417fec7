/* A job's question on some of its rows only: the others, and their columns, are taken to be 0. */
#ifndef EW_RESTRICTION_H
#define EW_RESTRICTION_H

#include "core/job.h"
#include "locality/neighbourhood.h"

typedef struct {
    ew_job job;
    int32_t count, *rows; /* of the outer job, rising */
    expwalk_operator *op;
    double *numbers; /* u, the weights and the source */
} ew_restriction;

/* On the rows inside `near`, with this share of the tolerance. Called by all ranks, and fails on
 * all or none. Close it after a failure too. */
expwalk_code ew_restriction_open(ew_restriction *part, const ew_job *outer,
                                 const ew_neighbourhood *near, double share);

/* Makes the part's result the outer job's, with `error` added at each time. */
void ew_restriction_lift(const ew_restriction *part, ew_job *outer, double error);

void ew_restriction_close(ew_restriction *part);

#endif
