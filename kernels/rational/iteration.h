/* Shift-and-invert Arnoldi for some times in (0, 1], until its truncation is small. */
#ifndef EW_RATIONAL_ITERATION_H
#define EW_RATIONAL_ITERATION_H

#include "rational/projection.h"
#include "rational/spectrum.h"

enum {
    EW_ITERATION_KEPT = 3 /* answers that are compared */
};

/* Truncation covers oscillation up to this multiple of the pole's distance. */
#define EW_ITERATION_BAND 4.0

typedef struct {
    ew_job *job;
    int count;
    double *times;
    double distance; /* from the spectrum to the pole */
    ew_spectrum spectrum;
    ew_basis basis;
    ew_projection projection;
    double *answers[EW_ITERATION_KEPT]; /* coordinates in the basis at each time, newest first */
    int known;                          /* how many of those are filled */
    double *truncation;                 /* the newest one's error at each time */
    bool met;                           /* that is within the goal at all times */
} ew_iteration;

/* The caller then sets times, distance and spectrum. Free it even after a failure. */
expwalk_code ew_iteration_open(ew_iteration *it, ew_lu *lu, const double *u, int count);
void ew_iteration_free(ew_iteration *it);

/* From u, until the goal is met or no step can follow. */
expwalk_code ew_iteration_run(ew_iteration *it, int sweeps);

/* The same steps again, with noise. False if they give no answer. */
bool ew_iteration_repeat(ew_iteration *it, int steps, double noise);

/* Takes a few more steps, if ew_iteration_can_step. */
bool ew_iteration_can_step(const ew_iteration *it);
expwalk_code ew_iteration_advance(ew_iteration *it);

/* The number asked for at time k. For a whole vector that is the norm of x, which is filled. */
double ew_iteration_answer(const ew_iteration *it, int k, double *x);

/* The rounding of the small problem and of the final sum, at time k. */
double ew_iteration_rounding(const ew_iteration *it, int k);

/* What truncation may add at time k: a share of the tolerance, or that rounding. */
double ew_iteration_goal(const ew_iteration *it, int k);

/* No mode that oscillates grows faster than this. */
double ew_iteration_oscillation_rate(const ew_iteration *it);

#endif
