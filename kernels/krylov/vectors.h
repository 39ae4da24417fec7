/* Arithmetic on one chunk of a vector. The bits do not depend on the instruction set. */
#ifndef EW_VECTORS_H
#define EW_VECTORS_H

double ew_dot(int count, const double *x, const double *y);

/* y = ax + by. With b = 0, y is not read. x may be y. */
void ew_blend(int count, double a, const double *x, double b, double *y);

/* y += ax */
void ew_add(int count, double a, const double *x, double *y);

#endif
