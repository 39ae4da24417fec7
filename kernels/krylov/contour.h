/* The trapezoid rule on a parabolic contour (Weideman and Trefethen 2007).
 *
 * The small problem: y(s) for y' = Hy + r(s) b, where r has the Laplace transform 1 / q. It is the
 * integral of exp(sz) (z - H)^-1 b / q(z) around the poles, here by the trapezoid rule on a
 * parabola. Its cost hardly depends on the norm of H or on the number of cycles behind q. */
#ifndef EW_CONTOUR_H
#define EW_CONTOUR_H

#include "krylov/residual.h"

typedef struct {
    const ew_polynomial *history; /* q; without roots, y(0) = b instead */
    const ew_polynomial *ritz;    /* its roots include the eigenvalues of H */
    int size;
    /* x = (z - H)^-1 b. Returns an estimate of the inverse's norm, or 0 if H is symmetric. */
    double (*solve)(const void *context, double complex z, double complex *x);
    const void *context;
    double complex *x; /* scratch: size */
    double *y;         /* the answer over `scale`: size, then as much scratch */
} ew_contour;

typedef struct {
    long double scale;
    long double magnitude; /* the integral of norms, which bounds the norm of y(s) */
    long double rounding;  /* its error, if H is known to rounding; infinite on failure */
    double work;           /* see core/cost.h */
} ew_integral;

/* `norm` bounds H. */
ew_integral ew_contour_integrate(const ew_contour *contour, double s, double norm);

/* The error that rounding in the basis leaves at time s, from a start of norm 1. */
long double ew_basis_rounding(const ew_polynomial *ritz, double s, double norm);

/* 1 / z, without the checks of C's division. */
static inline double complex ew_reciprocal(double complex z)
{
    return conj(z) * (1 / (creal(z) * creal(z) + cimag(z) * cimag(z)));
}

#endif
