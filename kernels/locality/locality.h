/* Answering on the rows that matter.
 *
 * w^T x(t) is a sum over walks from the rows of w to those of u and f. A row that no such walk
 * visits can be dropped exactly, and one that is far from either end with a bound on the error. */
#ifndef EW_LOCALITY_H
#define EW_LOCALITY_H

#include "core/job.h"
#include "locality/neighbourhood.h"

/* The end from which the rows are searched. */
typedef enum {
    EW_FROM_TARGET, /* along the rows of A */
    EW_FROM_START,  /* along its columns */
    EW_SIDES
} ew_side;

#define EW_BOTH_SIDES ((1u << EW_SIDES) - 1)

typedef struct {
    ew_neighbourhood near;
    expwalk_operator *transpose;
    double log_size; /* of a bound on what a walk that escapes could add; NaN until it is needed */
    double log_goal; /* of the error at which a part is worth solving */
} ew_search;

/* Start it zeroed, but for the first three. */
typedef struct {
    unsigned sides; /* a bit for each that may still be searched */
    /* Solves a part, whose own rows may be searched from `sides`. */
    expwalk_code (*solve)(ew_job *part, unsigned sides, const void *context);
    const void *context;
    ew_search searches[EW_SIDES];
} ew_locality;

/* Carries each search on until its work reaches `budget`. True if that found a part whose answer
 * settles the job, with *code. Called by all ranks. */
bool ew_locality_settles(ew_locality *locality, ew_job *job, double budget, expwalk_code *code);

void ew_locality_free(ew_locality *locality);

#endif
