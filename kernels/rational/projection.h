/* The small problem: B = pole * I - H_m^-1 stands for tA, and x(s) is V_m exp(sB) e_1 |u|. */
#ifndef EW_RATIONAL_PROJECTION_H
#define EW_RATIONAL_PROJECTION_H

#include <complex.h>
#include <math.h>

#include "rational/basis.h"

/* Oscillation is followed up to this imaginary part. Faster modes may be damped. */
#define EW_PROJECTION_FREQUENCY 1000.0

typedef struct {
    const ew_basis *basis;
    int m;
    double complex ritz[EW_BASIS_MOST_STEPS]; /* the eigenvalues of H_m */
    double rate;                              /* the largest real part of those of B */
    double *schur, *rotation, *work;          /* H_m = Q T Q^T: T and Q, by columns of m */
} ew_projection;

/* The doubles that `memory` must hold. */
size_t ew_projection_size(int most_steps);
ew_projection ew_projection_new(const ew_basis *basis, double *memory);

/* Takes the basis's present H_m. The rate is held to at most `growth`. False if it fails. */
bool ew_projection_update(ew_projection *p, double growth);

/* The eigenvalue of B that belongs to ritz[j]. */
static inline double complex ew_projection_eigenvalue(const ew_projection *p, int j)
{
    return p->ritz[j] == 0 ? -INFINITY : p->basis->lu->pole - 1 / p->ritz[j];
}

/* What a relative change in H_m does to exp(sB) at s = time, relative to its slowest mode. */
double ew_projection_condition(const ew_projection *p, double time);

/* exp(sB) e_1 |u| for each of `count` times s in (0, 1], in rows of most_steps that are filled up
 * with zeros. False unless all of it is finite. */
bool ew_projection_exponential(ew_projection *p, int count, const double *times, double *y);

/* size * e^exponent, even if the second factor alone is out of range. */
static inline double ew_times_exp(double size, double exponent)
{
    return size == 0 ? 0 : size * exp(exponent / 2) * exp(exponent / 2);
}

#endif
