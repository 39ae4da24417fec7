/* One timed run of SLEPc's matrix-function solver, MFN, on all ranks. Its seconds are the slowest
 * rank's, and all ranks learn the same of it. */
#ifndef HARNESS_MFN_H
#define HARNESS_MFN_H

#include <slepcmfn.h>

#include "harness/peers/block.h"

typedef struct {
    MFNType type;
    int ncv; /* basis vectors */
    double tolerance;
    bool refine; /* orthogonalise twice where needed, as SLEPc does by default */
} mfn_setting;

/* Called in each cycle with the seconds so far and MFN's own error estimate, while `x` still holds
 * the cycle before's result. Returns whether to go on. */
typedef bool mfn_observer(void *context, int cycle, double seconds, double estimate,
                          const double *x);

typedef struct {
    mfn_setting setting;
    double limit;          /* seconds after which the run is abandoned */
    mfn_observer *observe; /* may be NULL; its time is not counted */
    void *context;
    bool converged; /* by MFN's own account; this and the rest are results */
    bool overflowed;
    int cycles;
    double seconds;
    double peak_bytes; /* of this rank during this run */
} mfn_trial;

/* Steps from each of the block's times to the next. The time covers all from creating the solver.
 */
PetscErrorCode mfn_run(const row_block *block, mfn_trial *trial, double *states);

#endif
