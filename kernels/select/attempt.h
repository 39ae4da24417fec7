/* The best of the answers that kernels gave without converging, kept while others are tried. */
#ifndef EW_ATTEMPT_H
#define EW_ATTEMPT_H

#include "core/job.h"

/* Start it zeroed. */
typedef struct {
    expwalk_result result;
    double *numbers; /* its values, errors and vector */
} ew_attempt;

/* Copies the job's result, if it is better than the one kept and there is memory for it. Called by
 * all ranks. */
void ew_attempt_keep(ew_attempt *attempt, const ew_job *job);

/* Makes the kept result the job's. False if there is none. */
bool ew_attempt_restore(const ew_attempt *attempt, ew_job *job);

void ew_attempt_free(ew_attempt *attempt);

#endif
