#include "krylov/residual.h"

#include <float.h>
#include <math.h>

#define LOG_2 0.693147180559945309417232121458L
#define EXCLUSION_GAP 12 /* a rate this close to the roots costs too few steps to matter */

enum {
    FACTORS_IN_RANGE = 8, /* between rescalings of a product */
    NEWTON_STEPS = 6,
    PARSEVAL_GAIN = 100, /* the least that repays its cost */
    RATES_AN_OCTAVE = 6
};

long double complex ew_log_polynomial(const ew_polynomial *q, double complex z)
{
    double x = 1, y = 0;
    long exponent = 0;
    for (int j = 0; j < q->count; j++) {
        double a = creal(z) - q->real[j], b = cimag(z) - (q->imaginary ? q->imaginary[j] : 0);
        double next = x * a - y * b;
        y = x * b + y * a;
        x = next;
        if (j % FACTORS_IN_RANGE == FACTORS_IN_RANGE - 1) {
            int shift;
            double size = fabs(x) + fabs(y), factor = frexp(size, &shift) / size;
            x *= factor;
            y *= factor;
            exponent += shift;
        }
    }
    return logl(hypot(x, y)) + (long double)exponent * LOG_2 - q->log_gain + I * atan2(y, x);
}

double ew_rightmost(const ew_polynomial *q)
{
    double most = -INFINITY;
    for (int j = 0; j < q->count; j++)
        most = q->real[j] > most ? q->real[j] : most;
    return most;
}

/* The sums of 1 / (z - x) and of its square over the roots' real parts x. */
static void reciprocal_sums(const ew_polynomial *q, double z, double sums[2])
{
    sums[0] = sums[1] = 0;
    for (int j = 0; j < q->count; j++) {
        double inverse = 1 / (z - q->real[j]);
        sums[0] += inverse;
        sums[1] += inverse * inverse;
    }
}

/* Solves power * sums[0] + 1 / (z - rate) = s by Newton's method on the reciprocals, which rises
 * steadily from the left. Returns z; *variance is minus the left side's derivative. */
static double find_saddle(const ew_polynomial *q, int power, double rate, double s,
                          double *variance)
{
    double z = fmax(ew_rightmost(q), rate) + 1 / s, sums[2];
    for (int step = 0;; step++) {
        reciprocal_sums(q, z, sums);
        double inverse = 1 / (z - rate), mean = power * sums[0] + inverse;
        *variance = power * sums[1] + inverse * inverse;
        if (step == NEWTON_STEPS)
            return z;
        z += fmax(0, mean * (mean / s - 1) / *variance);
    }
}

double ew_saddle(const ew_polynomial *q, double s)
{
    double variance;
    return find_saddle(q, 1, -INFINITY, s, &variance);
}

/* How far log |q(z + iy)| can be trusted to change by less than `change` as y grows. */
static double safe_step(const ew_polynomial *q, double z, double y, double change)
{
    double slope = 0, curvature = 0, nearest = 0;
    for (int j = 0; j < q->count; j++) {
        double a = z - q->real[j], b = y - q->imaginary[j], inverse = 1 / (a * a + b * b);
        slope += b * inverse;
        curvature += inverse;
        nearest = inverse > nearest ? inverse : nearest;
    }
    return fmin(0.5 / sqrt(nearest), change / (fabs(slope) + sqrt(2 * curvature * change)));
}

/* Real parts alone can make a bound that grows with each step, where the roots are far from the
 * axis. By Cauchy-Schwarz and Parseval, the error is also at most exp(sz) / sqrt(2 (z - rate))
 * times the root mean square of 1 / q on the vertical line through z. Infinite if above `useful`.
 */
static long double bound_by_parseval(const ew_polynomial *q, double z, double rate, double s,
                                     long double useful)
{
    double highest = 0;
    for (int j = 0; j < q->count; j++)
        highest = fmax(highest, q->imaginary[j]);
    long double squares = 0, factor = 1 / (2 * M_PI * (z - rate));
    for (double y = 0, step; highest > 0 && squares < useful * useful; y += step) {
        long double square = factor * expl(2 * (s * z - creall(ew_log_polynomial(q, z + I * y))));
        if (y > 2 * highest && square * (y + z - ew_rightmost(q)) * q->count <= squares)
            return sqrtl(8 * squares);
        double deficit = (double)logl(squares / (square * (y + 1) + LDBL_MIN));
        step = safe_step(q, z, y, fmax(0.5, deficit / 4));
        squares += square * step;
        if (!(step > y * DBL_EPSILON))
            break;
    }
    return INFINITY;
}

/* The error is at most exp(log_gain) times the convolution of exp(s rate) with exp(sx) for the
 * real part x of each root. Divided by exp(sz) and normalised, that is the density of a sum of
 * exponential variables. It is log-concave, so it stays below 1 / their standard deviation. */
static long double bound_at_rate(const ew_polynomial *q, int power, double rate, double s)
{
    double variance, z = find_saddle(q, power, rate, s, &variance);
    ew_polynomial real_parts = {q->real, NULL, q->count, q->log_gain};
    long double log_q = creall(ew_log_polynomial(&real_parts, z));
    long double bound = expl(s * z - power * log_q) / ((z - rate) * sqrt(variance));
    if (q->imaginary && bound > 1e-20L)
        bound = fminl(bound, bound_by_parseval(q, z, rate, s, fminl(bound / PARSEVAL_GAIN, 1)));
    return isnan(bound) ? INFINITY : bound;
}

long double ew_truncation(const ew_space *space, const ew_polynomial *q, int power, double rate,
                          double s)
{
    if (q->log_gain == -INFINITY)
        return 0;
    long double bound = bound_at_rate(q, power, rate, s), root = sqrtl(space->size);
    if (s * (rate - space->sum_growth) > logl(root))
        bound = fminl(bound, root * bound_at_rate(q, power, space->sum_growth, s));
    return bound;
}

static double rate_at(int place)
{
    return exp2((double)place / RATES_AN_OCTAVE);
}

ew_exclusion ew_exclusion_new(void)
{
    ew_exclusion exclusion = {.least_entry = 0};
    for (int place = 0; place < EW_EXCLUSION_RATES; place++)
        exclusion.log_weight[place] = -INFINITY;
    return exclusion;
}

bool ew_exclusion_helps(const ew_space *space, const ew_polynomial *q)
{
    return space->growth > fmax(ew_rightmost(q), 0) + EXCLUSION_GAP;
}

void ew_exclusion_note(ew_exclusion *exclusion, const ew_polynomial *q, double least_entry)
{
    /* Notes on later vectors rest on fewer steps, so they count only if far better. */
    if (least_entry <= 1e3 * exclusion->least_entry)
        return;
    exclusion->least_entry = least_entry;
    double least_rate = ew_rightmost(q) + 1;
    for (int place = 0; place < EW_EXCLUSION_RATES; place++) {
        if (rate_at(place) < least_rate)
            continue;
        long double log_q = creall(ew_log_polynomial(q, rate_at(place)));
        double log_weight = (double)(logl(DBL_EPSILON * (long double)least_entry) - log_q);
        exclusion->log_weight[place] = fmax(exclusion->log_weight[place], log_weight);
    }
}

double ew_exclusion_rate(const ew_exclusion *exclusion, const ew_space *space,
                         const ew_polynomial *q)
{
    if (!ew_exclusion_helps(space, q))
        return space->growth;
    /* An eigenvalue off the real axis may lie closer to the roots, but no closer than this. */
    ew_polynomial real_parts = {q->real, NULL, q->count, q->log_gain};
    double least_rate = ew_rightmost(q) + 1;
    for (int place = 0; place < EW_EXCLUSION_RATES && rate_at(place) < space->growth; place++)
        if (rate_at(place) >= least_rate &&
            exclusion->log_weight[place] + creall(ew_log_polynomial(&real_parts, rate_at(place))) >
                0)
            return rate_at(place);
    return space->growth;
}
