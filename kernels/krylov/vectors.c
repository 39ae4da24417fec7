#include "krylov/vectors.h"

#include <math.h>

#include "operator/product.h"

enum {
    LANES = 16 /* partial sums of a dot product, whatever the width of the registers */
};

EW_CLONES static double dot(int count, const double *x, const double *y)
{
    double lanes[LANES] = {0}, sum = 0;
    int i = 0;
    for (; i + LANES <= count; i += LANES) {
#pragma GCC unroll 16
        for (int lane = 0; lane < LANES; lane++)
            lanes[lane] += x[i + lane] * y[i + lane];
    }
    for (; i < count; i++)
        sum += x[i] * y[i];
    for (int lane = 0; lane < LANES; lane++)
        sum += lanes[lane];
    return sum;
}

EW_CLONES static double peak(int count, const double *x)
{
    double most = 0;
#pragma omp simd reduction(max : most)
    for (int i = 0; i < count; i++)
        most = fabs(x[i]) > most ? fabs(x[i]) : most;
    return most;
}

EW_CLONES static void blend(int count, double a, const double *x, double b, double *y)
{
    if (b == 0) {
#pragma omp simd
        for (int i = 0; i < count; i++)
            y[i] = a * x[i];
        return;
    }
#pragma omp simd
    for (int i = 0; i < count; i++)
        y[i] = a * x[i] + b * y[i];
}

EW_CLONES static void add_four(int count, const double *a, const double *x, ptrdiff_t stride,
                               double *restrict y)
{
    const double *x1 = x + stride, *x2 = x1 + stride, *x3 = x2 + stride;
#pragma omp simd
    for (int i = 0; i < count; i++)
        y[i] += (a[0] * x[i] + a[1] * x1[i]) + (a[2] * x2[i] + a[3] * x3[i]);
}

/* The clones stay static: exported ones would escape the library's list of symbols. */
double ew_dot(int count, const double *x, const double *y)
{
    return dot(count, x, y);
}

double ew_peak(int count, const double *x)
{
    return peak(count, x);
}

void ew_blend(int count, double a, const double *x, double b, double *y)
{
    blend(count, a, x, b, y);
}

void ew_add(int count, double a, const double *x, double *y)
{
    blend(count, a, x, 1, y);
}

void ew_add_many(int count, int vectors, const double *a, const double *x, ptrdiff_t stride,
                 double *y)
{
    int j = 0;
    for (; j + 4 <= vectors; j += 4)
        add_four(count, a + j, x + j * stride, stride, y);
    for (; j < vectors; j++)
        blend(count, a[j], x + j * stride, 1, y);
}
