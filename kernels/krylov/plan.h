/* Which method to run, and what it will cost. Work is as in core/cost.h. */
#ifndef EW_PLAN_H
#define EW_PLAN_H

#include "core/cost.h"
#include "core/kernel.h"

typedef struct {
    double steps; /* expected */
    ew_forecast forecast;
    int restart; /* steps in a cycle; 0 for Lanczos without restarts */
    int deflate; /* Ritz vectors carried over a restart */
    int stored;  /* Lanczos vectors that are kept for a whole vector */
} ew_plan;

/* The cheaper method, in constant time. If `budget` allows it only a part of the steps expected, it
 * takes no memory for the rest. */
ew_plan ew_plan_for(const ew_job *job, double budget);

/* A step; a step that is repeated for a whole vector; and a test of the error after so many. */
double ew_lanczos_step_work(const expwalk_operator *op);
double ew_lanczos_replay_work(const ew_job *job);
double ew_lanczos_test_work(double steps);

/* A step against `size` vectors; the Schur form of H; and that with a correction. */
double ew_arnoldi_step_work(const expwalk_operator *op, double size);
double ew_schur_work(double size);
double ew_arnoldi_test_work(double size, double history);

#endif
