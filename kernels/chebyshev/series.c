/* With r the radius, exp(rB) is I_0(r) + 2 sum I_k(r) T_k(B) for a real spectrum, and
 * J_0(r) + 2 sum J_k(r) i^k T_k(B / i) for an imaginary one (Jacobi and Anger; DLMF 10.35, 10.12).
 * docs/chebyshev.md derives the bounds. */
#include "chebyshev/series.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static const double unit_roundoff = DBL_EPSILON / 2;
static const double last_share = 1.0 / 16; /* of the rounding: a smaller tail gains nothing */

/* Miller's backward recurrence, on the ratios of successive Bessel functions so that none
 * overflows. They are scaled by the series' value at B = 1, or at B = 0 if it is imaginary. */
static void fill_coefficients(double *c, int32_t length, bool imaginary, double r, double top)
{
    double ratio = 0, sum = 1;
    for (int32_t k = length - 1; k > 0; k--)
        c[k] = ratio = r / (2.0 * k + (imaginary ? -r : r) * ratio);
    c[0] = 2;
    for (int32_t k = 1; k < length; k++) {
        c[k] = fabs(c[k - 1]) < DBL_MIN ? 0 : c[k] * c[k - 1];
        sum += imaginary && k % 2 ? 0 : c[k];
    }
    c[0] = 1;
    double scale = exp(top) / sum;
    for (int32_t k = 0; k < length; k++)
        c[k] *= scale;
}

/* A source is more unknowns, z_j = s^j / j!, with z_j' = z_{j-1}. They take the same recurrence,
 * and feed t^(j+1) z_j f_j into x. */
static void fill_forcing(ew_series *series, const expwalk_question *q, ew_segment segment)
{
    long double z[2][EXPWALK_MAX_SOURCE_TERMS] = {{1}};
    for (int32_t k = 1; k < series->length; k++) {
        const long double *now = z[1 - k % 2];
        long double *next = z[k % 2], weight = (k == 1 ? 1.0L : 2.0L) / segment.radius, power = 1;
        for (int j = 0; j < q->source_terms; j++) {
            power *= q->time;
            series->forcing[(ptrdiff_t)k * q->source_terms + j] = (double)(weight * power * now[j]);
            next[j] = weight * ((j ? now[j - 1] : 0) - segment.centre * now[j]) +
                      (segment.imaginary ? next[j] : -next[j]);
        }
    }
}

/* |T_k| <= 1. What is added to one vector comes back m steps later times U_m, and |U_m(x)| is at
 * most m + 1, and at most 1 / sqrt(1 - x^2). Each step adds the source, and its own rounding. */
static void fill_most(ew_series *series, int terms, ew_segment segment,
                      const ew_series_sizes *sizes, double step_error)
{
    double cap = segment.imaginary ? 1 / sqrt(1 - EW_SEGMENT_FILL * EW_SEGMENT_FILL) : INFINITY;
    double added = 0, returned = 0;
    series->most[0] = sizes->weights * sizes->u;
    for (int32_t k = 1; k < series->length; k++) {
        added += step_error * series->most[k - 1];
        for (int j = 0; j < terms; j++)
            added +=
                sizes->weights * sizes->source[j] * fabs(series->forcing[(ptrdiff_t)k * terms + j]);
        returned = fmin(returned + added, cap * added);
        series->most[k] = series->most[0] + returned;
    }
}

/* Stands for the terms past the tables, which fall faster than geometrically. */
static double remainder_of(const ew_series *series, const double *c)
{
    double length = series->length;
    return length * length * fabs(c[series->length - 1]) * series->most[series->length - 1];
}

double ew_series_tail(const ew_series *series, int32_t time, int32_t degree)
{
    const double *c = series->times[time].c;
    double tail = remainder_of(series, c);
    for (int32_t k = series->length - 1; k > degree; k--)
        tail += fabs(c[k]) * series->most[k];
    return tail;
}

int32_t ew_series_degree(const ew_series *series, int32_t time, double allowed)
{
    const double *c = series->times[time].c;
    double tail = remainder_of(series, c);
    int32_t k = series->length - 1;
    for (; k > 1 && (tail += fabs(c[k]) * series->most[k]) <= allowed; k--)
        ;
    return k | 1;
}

/* A bound on the sum of |c_k| |p_k| at this time and, with the growth that follows, at any earlier
 * one. J_k(r) rises with r up to r = k, and the squares of all J_k add up to at most 1. */
static double exposure(const ew_series *series, int32_t time, ew_segment segment, double share)
{
    double all = ew_series_tail(series, time, -1), r = share * segment.radius;
    if (!segment.imaginary)
        return all;
    return ew_series_tail(series, time, (int32_t)r) +
           exp(share * segment.top) * sqrt(2 * r + 1) * series->most[(int32_t)r];
}

/* Even, so that the last degree is odd. */
static int32_t table_length(const ew_job *job, ew_segment segment)
{
    return ((int32_t)ew_chebyshev_length(job, segment) | 1) + 1;
}

double ew_series_bytes(const ew_job *job, ew_segment segment)
{
    return 8.0 * table_length(job, segment) *
           (job->question.times + job->question.source_terms + 1);
}

expwalk_code ew_series_make(ew_series *series, const ew_job *job, ew_segment segment,
                            const ew_series_sizes *sizes)
{
    const expwalk_question *q = &job->question;
    int terms = q->source_terms;
    ptrdiff_t length = series->length = table_length(job, segment);
    series->times = ew_allocate((size_t)q->times, sizeof *series->times, job->error);
    if (!series->times)
        return EXPWALK_EMEMORY;
    series->most = ew_allocate((size_t)ew_series_bytes(job, segment), 1, job->error);
    if (!series->most)
        return EXPWALK_EMEMORY;
    series->forcing = series->most + length;
    /* Roundings: a step's, in units of |tA|; then those of the coefficients and of the sums. */
    double in_step = unit_roundoff * (job->op->longest_row + terms + 10) * segment.norm;
    double in_sums = unit_roundoff * ((6.0 + terms) * (double)length + sizes->longest_dot);
    fill_forcing(series, q, segment);
    fill_most(series, terms, segment, sizes, 2 * in_step / segment.radius);
    for (int32_t time = 0; time < q->times; time++) {
        ew_series_time *at = &series->times[time];
        double share = ew_job_time(job, time);
        at->c = series->forcing + (terms + time) * length;
        fill_coefficients(at->c, series->length, segment.imaginary, share * segment.radius,
                          share * segment.top);
        at->rounding = (share * in_step + in_sums) * exposure(series, time, segment, share) *
                       (ew_chebyshev_doubles(job, segment) ? 3 : 1);
        double tail = job->options.full_precision ? unit_roundoff * ew_series_tail(series, time, -1)
                                                  : fmax(last_share * at->rounding,
                                                         0.999 * job->options.eps - at->rounding);
        at->last = ew_series_degree(series, time, tail);
    }
    return EXPWALK_OK;
}

void ew_series_free(ew_series *series)
{
    free(series->times);
    free(series->most);
}
