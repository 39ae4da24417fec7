/* The methods that ew_krylov tries in turn. Each leaves its best values and errors in the result,
 * and ew_krylov judges them. */
#ifndef EW_METHODS_H
#define EW_METHODS_H

#include "core/job.h"

/* Rows and entries still to visit, beyond which a method that takes time steps gives up. */
#define EW_MAX_VISITS 1e13

/* Lanczos without restarts, for a symmetric A and no source. `steps` is a forecast. */
expwalk_code ew_lanczos(ew_job *job, double steps);

enum {
    EW_LANCZOS_MAX_STEPS = 1 << 14,
    EW_LANCZOS_MAX_STORED = 128 /* vectors */
};

typedef struct {
    int steps; /* in a cycle */
    int kept;  /* Ritz vectors carried over a restart */
} ew_cycle;

/* Arnoldi or Lanczos with deflated restarts, in several substeps of time where one will not do. */
expwalk_code ew_restarted(ew_job *job, ew_cycle cycle, double steps);

/* Shifted Taylor steps in extended precision: slow, but accurate entry by entry. Replaces only
 * those answers that it improves. */
expwalk_code ew_taylor_steps(ew_job *job);
double ew_taylor_bytes(const ew_job *job);

#endif
