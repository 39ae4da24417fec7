/* Scaling and squaring on the real Schur form of H_m, arranged so that H_m is never inverted: its
 * smallest eigenvalues may be mere rounding, of either sign.
 *
 * With y = x / (x - 4), exp(fx) is the sum of L_k(4f) y^k, for the Laguerre polynomials L_k of
 * parameter -1. For f = 1, the terms up to y^8 are an A-stable restricted Pade approximation whose
 * modulus at infinity is 0.63, so its powers damp whatever is too fast for it. They are kept as
 * their difference from I, in which a slow rate keeps its digits beside the fast ones. */
#include "rational/projection.h"

#include <lapacke.h>
#include <string.h>

enum {
    DEGREE = 8,
    POLE = 4,
    SQUARINGS = 15,
    PARTS = 1 << SQUARINGS
};

/* Below this rate, everything underflows at every time of a window. */
static const double least_rate = -24000;

/* Prices, in nominal nanoseconds, of m^3 and m^2. */
static const double schur_cube = 4, squaring_cube = 2, time_square = 4;

size_t ew_projection_size(int most_steps)
{
    return 5 * (size_t)most_steps * (size_t)most_steps;
}

ew_projection ew_projection_new(const ew_basis *basis, double *memory)
{
    size_t square = (size_t)basis->most_steps * (size_t)basis->most_steps;
    return (ew_projection){basis, .schur = memory, memory + square, memory + 2 * square};
}

bool ew_projection_update(ew_projection *p, double growth)
{
    const ew_basis *basis = p->basis;
    int m = p->m = basis->steps;
    double real[EW_BASIS_MOST_STEPS], imaginary[EW_BASIS_MOST_STEPS];
    for (int j = 0; j < m; j++)
        for (int i = 0; i < m; i++)
            p->schur[j * m + i] = i <= j + 1 ? *ew_basis_entry(basis, i, j) : 0;
    ew_job_spend(basis->lu->job, schur_cube * m * m * (m + 30));
    if (!isfinite(ew_safe_norm(m * m, p->schur)) ||
        LAPACKE_dhseqr_work(LAPACK_COL_MAJOR, 'S', 'I', m, 1, m, p->schur, m, real, imaginary,
                            p->rotation, m, p->work, 3 * m * m))
        return false;
    p->rate = least_rate;
    for (int j = 0; j < m; j++) {
        p->ritz[j] = real[j] + imaginary[j] * I;
        double complex eigenvalue = ew_projection_eigenvalue(p, j);
        if (real[j] > 0 && cabs(eigenvalue) < PARTS)
            p->rate = fmax(p->rate, fmin(creal(eigenvalue), growth));
    }
    return true;
}

/* An eigenvalue of B moves by its squared distance from the pole, times what its Ritz value does.
 */
double ew_projection_condition(const ew_projection *p, double time)
{
    double sensitivity = 0;
    for (int j = 0; j < p->m; j++) {
        double complex eigenvalue = ew_projection_eigenvalue(p, j);
        double gap = cabs(p->basis->lu->pole - eigenvalue);
        double weight = exp(fmin(creal(eigenvalue) - p->rate, 0) * time);
        if (gap < 4 * EW_PROJECTION_FREQUENCY)
            sensitivity = fmax(sensitivity, gap * gap * weight);
    }
    return time * (ew_peak(p->m * p->m, p->schur) * sensitivity + fabs(p->rate));
}

/* y += ax, for an m-by-m matrix a. Only the first `used` entries of x and y take part. */
static void add_product(int m, int used, const double *a, const double *x, double *y)
{
    ew_add_many(used, used, x, a, m, y);
}

/* c = scale * b + ab, for matrices with the shape of the Schur form. */
static void multiply(int m, const double *a, const double *b, double scale, double *c)
{
    ew_blend(m * m, scale, b, 0, c);
    for (ptrdiff_t j = 0; j < m; j++)
        add_product(m, j + 2 < m ? (int)j + 2 : m, a, b + j * m, c + j * m);
}

/* y(x) of the matrix x = (B - rate) / PARTS. Overwrites `spare`. */
static bool transform(const ew_projection *p, double *y, double *spare)
{
    int m = p->m;
    lapack_int pivots[EW_BASIS_MOST_STEPS];
    double gap = p->basis->lu->pole - p->rate;
    ew_blend(m * m, -gap, p->schur, 0, y);
    ew_blend(m * m, (double)POLE * PARTS - gap, p->schur, 0, spare);
    for (int i = 0; i < m; i++) {
        y[i * m + i] += 1;
        spare[i * m + i] += 1;
    }
    return !LAPACKE_dgesv_work(LAPACK_COL_MAJOR, m, m, spare, m, pivots, y, m);
}

static void laguerre(double fraction, double *c)
{
    c[0] = 1;
    c[1] = -POLE * fraction;
    for (int k = 1; k < DEGREE; k++)
        c[k + 1] = ((2 * k + c[1]) * c[k] - (k - 1) * c[k - 1]) / (k + 1);
}

/* v = exp(fraction * x) Q^T e_1, by Horner's rule. */
static void begin_vector(const ew_projection *p, const double *y, double fraction, double *v)
{
    int m = p->m;
    double c[DEGREE + 1], before[EW_BASIS_MOST_STEPS] = {0};
    laguerre(fraction, c);
    for (int k = fraction > 0 ? DEGREE : 0; k >= 0; k--) {
        for (ptrdiff_t i = 0; i < m; i++)
            v[i] = c[k] * p->rotation[i * m];
        add_product(m, m, y, before, v);
        memcpy(before, v, (size_t)m * sizeof *v);
    }
}

/* f = exp(x) - I, by Horner's rule. Overwrites `spare`. */
static void begin_matrix(int m, const double *y, double *f, double *spare)
{
    double c[DEGREE + 1];
    laguerre(1, c);
    ew_blend(m * m, c[DEGREE], y, 0, f);
    for (int k = DEGREE - 1; k > 0; k--) {
        multiply(m, f, y, c[k], spare);
        memcpy(f, spare, (size_t)m * (size_t)m * sizeof *f);
    }
}

/* v = scale * v + av */
static void apply(int m, const double *a, double scale, double *v)
{
    double sum[EW_BASIS_MOST_STEPS] = {0};
    add_product(m, m, a, v, sum);
    ew_blend(m, 1, sum, scale, v);
}

bool ew_projection_exponential(ew_projection *p, int count, const double *times, double *y)
{
    int m = p->m;
    ptrdiff_t stride = p->basis->most_steps, square = (ptrdiff_t)m * m;
    double *variable = p->work, *f = variable + square, *spare = f + square;
    ew_job_spend(p->basis->lu->job, m * m * (squaring_cube * (m + 30) + time_square * count));
    if (!transform(p, variable, spare))
        return false;
    memset(y, 0, (size_t)(count * stride) * sizeof *y);
    for (int k = 0; k < count; k++)
        begin_vector(p, variable, fmod(times[k] * PARTS, 1), y + k * stride);
    begin_matrix(m, variable, f, spare);
    /* f is exp(2^bit x) - I, and each time takes the powers that its binary digits name. */
    for (int bit = 0; bit <= SQUARINGS; bit++) {
        for (int k = 0; k < count; k++)
            if ((int)(times[k] * PARTS) >> bit & 1)
                apply(m, f, 1, y + k * stride);
        multiply(m, f, f, 2, spare);
        memcpy(f, spare, (size_t)square * sizeof *f);
    }
    for (int k = 0; k < count; k++) {
        double *row = y + k * stride;
        apply(m, p->rotation, 0, row);
        for (int j = 0; j < m; j++)
            row[j] = ew_times_exp(row[j] * p->basis->start_norm, p->rate * times[k]);
        if (!isfinite(ew_safe_norm(m, row)))
            return false;
    }
    return true;
}
