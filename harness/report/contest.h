/* Solvers compared by their times on a set of instances: E. D. Dolan and J. J. Moré, Benchmarking
 * optimization software with performance profiles, Mathematical Programming 91 (2002). An instance
 * is a problem at a tolerance. */
#ifndef HARNESS_REPORT_CONTEST_H
#define HARNESS_REPORT_CONTEST_H

#include "harness/report/selectors.h"

typedef struct {
    const char *name;
    point_list entries; /* for each instance its point, or NULL if it was not run */
    /* For each instance its time over the least of any solver; infinite unless it is sound. */
    number_list ratios;
    size_t wins, right, waived, wrong, not_run; /* `waived`: under `reference = none` */
    point_list failures;                        /* the entries that are neither sound nor wrong */
    double typical_ratio; /* the geometric mean of the finite ratios, or NAN */
    size_t order;         /* of its first point */
} contest_solver;

/* Its instances are first to end - 1. */
typedef struct {
    const char *name;
    size_t first, end;
} contest_problem;

typedef struct {
    LIST(contest_problem) problems;
    point_list instances;         /* a point of each, problem after problem */
    LIST(contest_solver) solvers; /* by wins, then by instances solved, then by typical ratio */
    size_t left_out;              /* instances that were not run for any solver */
} contest;

/* Of those points that are of `solve`. */
contest contest_of(point_list points);

/* The performance profile: the share of all instances on which the ratio is at most tau. */
double profile_at(const contest_solver *solver, double tau);

/* Such as "2 timeout, 1 crashed". A NULL point was not run. */
const char *states_counted(point_list points);

/* Such as "mine (3 of 9 points); mc event (1 of 9 points)"; "" if no answer is wrong. */
const char *wrong_solvers(point_list points);

#endif
