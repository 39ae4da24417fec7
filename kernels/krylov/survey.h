/* What the Krylov methods learn about vectors and the matrix besides their products. */
#ifndef EW_SURVEY_H
#define EW_SURVEY_H

#include "krylov/space.h"

/* A vector v of norm 1, and the multiple of it that it stands for. */
typedef struct {
    long double scale;
    double peak;   /* the largest |v_i| */
    double target; /* w^T v / w_norm */
} ew_direction;

/* Scales v to norm 1, unless it is 0. The scale is not finite if v is not. */
ew_direction ew_normalise(const ew_space *space, double *v);

/* v = the direction of y(0). */
ew_direction ew_initial_direction(const ew_space *space, double *v);

/* The least |v_i|, leaving out zeros that no product can fill. */
double ew_least_entry(const ew_space *space, const double *v);

/* Whether u is a multiple of the target's weights. */
bool ew_target_is_start(const ew_job *job);

/* Sets the rates of growth for any M, by Gershgorin. Overwrites two vectors. */
void ew_bound_growth(ew_space *space, double *rows, double *columns);

#endif
