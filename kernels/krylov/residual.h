/* After any number of Krylov steps and restarts, the next basis vector is q(M) times the first,
 * where q's roots are Ritz values. The Laplace transform of the residual's size is 1 / q, so q
 * alone bounds the error and carries one cycle's history into the next. */
#ifndef EW_RESIDUAL_H
#define EW_RESIDUAL_H

#include <complex.h>

#include "krylov/space.h"

/* q(z) = the product of z - root, divided by exp(log_gain). */
typedef struct {
    double *real, *imaginary; /* `imaginary` may be NULL */
    int count;
    long double log_gain;
} ew_polynomial;

/* log q(z) */
long double complex ew_log_polynomial(const ew_polynomial *q, double complex z);

/* The largest real part of a root. */
double ew_rightmost(const ew_polynomial *q);

/* The real z right of the roots at which exp(sz) / q(z) is about least. */
double ew_saddle(const ew_polynomial *q, double s);

/* A bound on the error at time s, from a start of norm 1, if exp(sM) grows at most at `rate`.
 * With power = 2, on the error of Gauss quadrature. */
long double ew_truncation(const ew_space *space, const ew_polynomial *q, int power, double rate,
                          double s);

/* Rules out eigenvalues that Gershgorin allows. An eigenvector has a weight of at least rounding
 * times the least entry in a basis vector; later steps multiply that weight as they do q, and no
 * weight exceeds 1. */
enum {
    EW_EXCLUSION_RATES = 128
};
typedef struct {
    double log_weight[EW_EXCLUSION_RATES]; /* at the start, for rates spaced geometrically */
    double least_entry;                    /* the best seen */
} ew_exclusion;

ew_exclusion ew_exclusion_new(void);

/* Whether Gershgorin's rate is far enough from the roots to be worth improving. */
bool ew_exclusion_helps(const ew_space *space, const ew_polynomial *q);

/* Notes that the basis vector q(M) v has no entry below `least_entry`. */
void ew_exclusion_note(ew_exclusion *exclusion, const ew_polynomial *q, double least_entry);

/* The rate of growth to assume in ew_truncation. */
double ew_exclusion_rate(const ew_exclusion *exclusion, const ew_space *space,
                         const ew_polynomial *q);

#endif
