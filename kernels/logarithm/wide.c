#include "logarithm/wide.h"

#include <float.h>
#include <math.h>

/* Zero and infinity stay as they are, whatever the factor has become. */
static long double scaled(long double x, long double factor)
{
    return x == 0 || isinf(x) ? x : x * factor;
}

static ew_wide rescaled(ew_wide a, long double scale)
{
    if (a.scale == scale)
        return a;
    long double half = expl((a.scale - scale) / 2);
    return (ew_wide){scaled(scaled(a.value, half), half), scaled(scaled(a.error, half), half),
                     scale};
}

/* Roughly the logarithm of the larger of the value and a finite error. */
static long double magnitude(ew_wide a)
{
    long double size = fabsl(a.value) + (isfinite(a.error) ? a.error : 0);
    return size > 0 ? a.scale + M_LN2 * ilogbl(size) : -INFINITY;
}

ew_wide ew_wide_plus(ew_wide a, ew_wide b)
{
    long double scale = a.scale == b.scale || magnitude(a) > magnitude(b) ? a.scale : b.scale;
    a = rescaled(a, scale);
    b = rescaled(b, scale);
    long double sum = a.value + b.value;
    return (ew_wide){sum, a.error + b.error + LDBL_EPSILON / 2 * fabsl(sum), scale};
}

ew_wide ew_wide_times(ew_wide a, ew_wide b)
{
    long double error = fabsl(a.value) * b.error + a.error * (fabsl(b.value) + b.error);
    return (ew_wide){a.value * b.value, isnan(error) ? INFINITY : error, a.scale + b.scale};
}

ew_wide ew_wide_flat(ew_wide a)
{
    return rescaled(a, 0);
}

bool ew_wide_is_within(ew_wide a, double eps, double rtol)
{
    return a.error <= rtol * fabsl(a.value) || (eps > 0 && ew_wide_flat(a).error <= eps);
}

double ew_wide_log(ew_wide a, double *error)
{
    long double size = fabsl(a.value);
    if (size == 0) {
        *error = a.error == 0 ? 0 : INFINITY;
        return -INFINITY;
    }
    /* A double's logarithm is much faster. */
    long double own = size > 1e-300 && size < 1e300 ? log((double)size) : logl(size);
    double logarithm = (double)(own + a.scale);
    *error = a.error < size ? -log1p(-(double)(a.error / size)) : INFINITY;
    *error += DBL_EPSILON / 2 * (1 + fabs((double)own) + fabs(logarithm));
    return logarithm;
}

double ew_log_tolerance(const expwalk_options *options)
{
    return fmax(options->eps, options->rtol);
}

/* A quarter is left for rounding. */
double ew_log_rtol(const expwalk_options *options)
{
    return fmin(-expm1(-0.75 * ew_log_tolerance(options)), 0.5);
}
