#include "krylov/vectors.h"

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

/* The clones stay static: exported ones would escape the library's list of symbols. */
double ew_dot(int count, const double *x, const double *y)
{
    return dot(count, x, y);
}

void ew_blend(int count, double a, const double *x, double b, double *y)
{
    blend(count, a, x, b, y);
}

void ew_add(int count, double a, const double *x, double *y)
{
    blend(count, a, x, 1, y);
}
