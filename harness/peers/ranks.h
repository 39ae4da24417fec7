/* PETSc and SLEPc on the world's ranks, and their failures. */
#ifndef HARNESS_PEER_RANKS_H
#define HARNESS_PEER_RANKS_H

#include <petscsys.h>

#include "harness/common/fail.h"

/* Starts MPI too, if no launcher started this process. */
PetscErrorCode ranks_begin(void);
void ranks_end(void);

/* MPI_MAX, MPI_MIN or MPI_SUM of each rank's number. */
double over_ranks(MPI_Op operation, double number);

/* Returns the code of a call that all ranks made, if it is 0 or if they all failed. Otherwise the
 * others wait inside PETSc for ever, so this ends the job. */
PetscErrorCode failure_of_all(PetscErrorCode code);

/* Describes PETSc's error, unless the code is 0. */
bool petsc_succeeded(PetscErrorCode code, expwalk_error *error);

#endif
