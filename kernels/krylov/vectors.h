/* Arithmetic on one chunk of a vector. The bits do not depend on the instruction set. */
#ifndef EW_VECTORS_H
#define EW_VECTORS_H

#include <stddef.h>

double ew_dot(int count, const double *x, const double *y);

/* The largest |x_i|. */
double ew_peak(int count, const double *x);

/* y = ax + by. With b = 0, y is not read. x may be y. */
void ew_blend(int count, double a, const double *x, double b, double *y);

/* y += ax */
void ew_add(int count, double a, const double *x, double *y);

/* y += the sum of a[j] times x + j * stride, over j < vectors. */
void ew_add_many(int count, int vectors, const double *a, const double *x, ptrdiff_t stride,
                 double *y);

#endif
