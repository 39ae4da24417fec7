/* Which method to try first, and what it will cost. */
#ifndef EW_PLAN_H
#define EW_PLAN_H

#include "core/cost.h"
#include "core/kernel.h"
#include "krylov/methods.h"

typedef struct {
    bool restarted; /* else Lanczos without restarts */
    ew_cycle cycle;
    double steps; /* expected */
    ew_forecast forecast;
} ew_plan;

/* In constant time. With `restarted` set, Lanczos without restarts is not considered. */
ew_plan ew_plan_for(const ew_job *job, bool restarted);

#endif
