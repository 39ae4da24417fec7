/* The system of a score's second moment. With Q + D the matrix of absolute values off the
 * diagonal, y_i = E_i[P^2] obeys
 *
 *     y' = (Q + 2D) y + 2 f x,  y(0) = u^2,      x' = A x + f,  x(0) = u,
 *
 * for a constant source f. */
#ifndef EW_MOMENT_H
#define EW_MOMENT_H

#include "operator/operator.h"

typedef struct {
    const expwalk_operator *op;
    bool negated;         /* A is -op */
    const double *source; /* f, or NULL; with it, the rows of x follow those of y */
    bool bounding;        /* x too loses the signs off its diagonal */
} ew_moment_system;

/* An upper bound on the entries of the system's matrix. */
double ew_moment_entries(const expwalk_operator *op, bool with_source);

expwalk_code ew_moment_operator(const ew_moment_system *system, expwalk_operator **moment,
                                expwalk_error *error);

#endif
