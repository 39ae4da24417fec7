/* The Krylov kernel, as the rest of the library sees it. */
#ifndef EW_KRYLOV_H
#define EW_KRYLOV_H

#include "core/job.h"

/* Answers the job on this process alone; options.communicator is not looked at. */
expwalk_code ew_krylov(ew_job *job);

typedef struct {
    double work;  /* in nanoseconds of one nominal core; counted, never timed */
    double bytes; /* the least memory in which it can run */
} ew_krylov_forecast;

/* What ew_krylov would need, in constant time and whatever the number of threads. */
ew_krylov_forecast ew_krylov_predict(const ew_job *job);

#endif
