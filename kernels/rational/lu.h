/* Solves with pole * I - time * A, by KLU's sparse LU and iterative refinement. */
#ifndef EW_RATIONAL_LU_H
#define EW_RATIONAL_LU_H

#include <suitesparse/klu.h>

#include "core/job.h"

typedef struct {
    ew_job *job;
    int32_t n;
    ew_rows rows;    /* of A, with every diagonal entry stored */
    double *shifted; /* the entries that are factored */
    double *correction;
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric; /* NULL if there are no factors */
    double time, pole;
    double bytes; /* with the factors, and all that the caller held when this was opened */
} ew_lu;

/* How often a solve is refined, and the relative error of its entries after that. */
typedef struct {
    int sweeps;
    double error;
} ew_refinement;

/* Prices, for the forecast. `fill` counts the entries of both factors. */
double ew_lu_ordering_work(const expwalk_operator *op);
double ew_lu_factor_work(double fill, double flops);
double ew_lu_solve_work(const expwalk_operator *op, double fill, int sweeps);
double ew_lu_bytes(const expwalk_operator *op, double fill);

/* Orders the matrix, and fails unless its factors will fit beside `held` bytes. Free it even so.
 * It stays empty if the job stops. */
expwalk_code ew_lu_open(ew_lu *lu, ew_job *job, const expwalk_operator *op, double held);
void ew_lu_free(ew_lu *lu);

/* Pivots on the diagonal. There are no factors afterwards if a pivot is not positive, or the job
 * has stopped. With `comparison`, the off-diagonal entries of time * A are made positive; such
 * factors serve only as that test. */
expwalk_code ew_lu_factor(ew_lu *lu, double time, double pole, bool comparison);

/* b and x do not overlap. */
void ew_lu_solve(ew_lu *lu, int sweeps, const double *b, double *x);

/* Refines the solution for b, to learn what no sweep gives, and what the most useful number do. */
void ew_lu_calibrate(ew_lu *lu, const double *b, double *x, ew_refinement *rough,
                     ew_refinement *fine);

#endif
