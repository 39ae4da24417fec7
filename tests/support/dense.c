#include "tests/support/dense.h"

#include <math.h>
#include <stdlib.h>

double test_uniform(uint64_t *seed)
{
    uint64_t z = *seed += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

static void *zeroed(size_t count, size_t item_bytes)
{
    void *memory = calloc(count + 1, item_bytes);
    if (!memory)
        abort();
    return memory;
}

/* The state is x followed by s^k / k! for each term, which makes the system autonomous. */
static void derivative(int n, const double *a, const double *source, int terms,
                       const long double *y, long double *slope)
{
    for (int i = 0; i < n; i++) {
        slope[i] = 0;
        for (int j = 0; j < n; j++)
            slope[i] += a[i * n + j] * y[j];
        for (int k = 0; k < terms; k++)
            slope[i] += source[k * n + i] * y[n + k];
    }
    for (int k = 0; k < terms; k++)
        slope[n + k] = k ? y[n + k - 1] : 0;
}

void dense_solve(int n, const double *a, double t, const double *u, const double *source, int terms,
                 double *x)
{
    size_t size = (size_t)n + (size_t)terms;
    long double *y = zeroed(3 * size, sizeof *y), *term = y + size, *slope = term + size;
    double norm = 1;
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++)
            sum += fabs(a[i * n + j]);
        norm = fmax(norm, sum);
        y[i] = u[i];
    }
    if (terms)
        y[n] = 1;
    int steps = (int)ceil(norm * fabs(t) / 2) + 1;
    for (int step = 0; step < steps; step++) {
        for (size_t i = 0; i < size; i++)
            term[i] = y[i];
        for (int order = 1; order <= 30; order++) {
            derivative(n, a, source, terms, term, slope);
            for (size_t i = 0; i < size; i++) {
                term[i] = slope[i] * t / steps / order;
                y[i] += term[i];
            }
        }
    }
    for (int i = 0; i < n; i++)
        x[i] = (double)y[i];
    free(y);
}

dense_operator dense_operator_new(int n, const double *a)
{
    size_t rows = (size_t)n;
    dense_operator dense = {NULL, zeroed(rows, sizeof(int32_t)),
                            zeroed(rows * rows, sizeof(int32_t)),
                            zeroed(rows * rows, sizeof(double))};
    int32_t count = 0;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++)
            if (a[i * n + j] != 0) {
                dense.columns[count] = j;
                dense.values[count++] = a[i * n + j];
            }
        dense.row_start[i + 1] = count;
    }
    expwalk_sparse sparse = {sizeof sparse, n, dense.row_start, dense.columns, dense.values, 0};
    if (expwalk_operator_sparse(&sparse, &dense.op, NULL))
        abort();
    return dense;
}

void dense_operator_free(dense_operator *dense)
{
    expwalk_operator_free(dense->op);
    free(dense->row_start);
    free(dense->columns);
    free(dense->values);
}
