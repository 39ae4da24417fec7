#include "chebyshev/plan.h"

#include <float.h>
#include <math.h>

#include "chebyshev/grid.h"
#include "core/cost.h"

static const double least_radius = 1e-3, most_terms = 1e7;
static const double negligible = 80; /* -log of a coefficient that cannot matter */

/* Prices, in nominal nanoseconds: see cost.h. */
static const double padded_row = 0.45, sliced_entry = 0.15, coefficient = 20, step_start = 60,
                    set_up = 3000;
static const double slicing = 4; /* products that the copy to slices costs */

/* By Gershgorin's discs. A source adds the eigenvalue 0. */
ew_segment ew_segment_of(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    double t = job->question.time, norm = ew_matrix_norm(job);
    double high = fabs(t) * op->potentials[t < 0].most,
           low = -fabs(t) * op->potentials[t >= 0].most;
    if (job->question.source && !op->skew) {
        high = fmax(high, 0);
        low = fmin(low, 0);
    }
    double centre = (high + low) / 2, radius = (high - low) / 2;
    if (op->skew)
        radius = fmax(radius / EW_SEGMENT_FILL, job->question.source ? fabs(centre) : 0);
    radius = fmax(radius + 8 * DBL_EPSILON * norm, least_radius);
    return (ew_segment){op->skew, centre, radius, op->skew ? centre : centre + radius,
                        fmax(norm, radius)};
}

/* -log of Chernoff's bound on exp(-r) I_k(r), or of Kapteyn's on J_k(r). */
static double decay(bool imaginary, double r, double k)
{
    if (imaginary)
        return k > r ? k * acosh(k / r) - sqrt(k * k - r * r) : 0;
    return k * asinh(k / r) - k * k / (hypot(k, r) + r);
}

/* The degree at which the coefficients have fallen to exp(-accuracy). The decay is convex, so
 * Newton's method stays above it. */
static double degree_for(bool imaginary, double r, double accuracy)
{
    double k =
        accuracy + (imaginary ? r + cbrt(2 * r * accuracy * accuracy) : sqrt(2 * r * accuracy));
    for (int step = 0; step < 3; step++)
        k -= (decay(imaginary, r, k) - accuracy) / (imaginary ? acosh(k / r) : asinh(k / r));
    return ceil(k);
}

/* A source makes the vectors grow: as a power of k, or geometrically if 0 is off the segment. */
double ew_chebyshev_length(const ew_job *job, ew_segment segment)
{
    int terms = job->question.source_terms;
    double r = segment.radius + (segment.imaginary && terms ? 2 * fabs(segment.centre) : 0);
    return degree_for(segment.imaginary, r, negligible + 4 * terms) + terms + 2;
}

const char *ew_chebyshev_refusal(const ew_job *job)
{
    if (job->question.source_at)
        return "needs a polynomial source; for source_at use a sampling kernel";
    if (!job->op->symmetric && !job->op->skew)
        return "needs a symmetric matrix, or a skew-symmetric one plus a multiple of the "
               "identity; use krylov";
    if (!(ew_chebyshev_length(job, ew_segment_of(job)) <= most_terms))
        return "would need more than 1e7 products; use rational or dense";
    return NULL;
}

bool ew_chebyshev_doubles(const ew_job *job, ew_segment segment)
{
    const expwalk_question *q = &job->question;
    if (segment.imaginary || q->source)
        return false;
    if (q->target == EXPWALK_WEIGHTS)
        return q->weights == q->u.values;
    return (q->target == EXPWALK_MEAN || q->target == EXPWALK_SUM) &&
           ew_vector_is_constant(&q->u) && q->u.constant != 0;
}

double ew_chebyshev_sliced(const ew_job *job)
{
    ew_segment segment = ew_segment_of(job);
    double degree = degree_for(segment.imaginary, segment.radius, ew_log_accuracy(job));
    return degree < 4 * slicing ? 0 : ew_slices_share(job->op);
}

double ew_chebyshev_step_work(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    const expwalk_question *q = &job->question;
    double sliced = ew_chebyshev_sliced(job);
    double product = ew_grid_pads(op) ? padded_row * op->n
                                      : sliced * sliced_entry * (double)op->entries +
                                            (1 - sliced) * ew_product_work(op) + ew_vector_work(op);
    double readings = q->target == EXPWALK_VECTOR ? q->times : q->target != EXPWALK_ENTRY;
    return product + (q->source_terms + readings / 2) * ew_vector_work(op) + step_start;
}

/* The log of how far exp(top), on which the error bound rests, may lie above the answer. Without
 * negative entries the largest eigenvalue is at least the mean row sum. */
static double overestimate(const ew_job *job, ew_segment segment)
{
    const expwalk_operator *op = job->op;
    double t = job->question.time;
    if (segment.imaginary)
        return job->question.source ? fmax(segment.top, 0) : 0;
    bool mixed = t < 0 ? op->positive : op->negative;
    double growth = mixed ? 0 : fabs(t) * op->potentials[t < 0].mean;
    return fmax(segment.top - fmax(growth, 0), 0);
}

/* Infinite also where the bound on rounding is likely to miss the tolerance. */
ew_forecast ew_chebyshev_forecast(const ew_job *job)
{
    if (ew_chebyshev_refusal(job))
        return (ew_forecast){INFINITY, 0};
    const expwalk_question *q = &job->question;
    ew_segment segment = ew_segment_of(job);
    double accuracy = ew_log_accuracy(job) + overestimate(job, segment);
    double length = ew_chebyshev_length(job, segment);
    double rounding = DBL_EPSILON * (8 * segment.norm + 3 * length + 50) *
                      (segment.imaginary ? 2 * sqrt(segment.radius + 1) : 1);
    if (rounding > exp(-accuracy))
        return (ew_forecast){INFINITY, 0};
    double products = degree_for(segment.imaginary, segment.radius, accuracy) /
                      (ew_chebyshev_doubles(job, segment) ? 2 : 1);
    double vectors = ew_bytes_with(job, 2) / 8 / job->op->n;
    double slices = ew_chebyshev_sliced(job) * slicing * ew_product_work(job->op);
    double coefficients = length * (q->times + q->source_terms + 1);
    return (ew_forecast){products * ew_chebyshev_step_work(job) + vectors * ew_touch_work(job->op) +
                             slices + coefficients * coefficient + set_up,
                         ew_bytes_with(job, 2) + 8 * coefficients};
}
