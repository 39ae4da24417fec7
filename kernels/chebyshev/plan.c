#include "chebyshev/plan.h"

#include <float.h>
#include <math.h>

#include "chebyshev/grid.h"
#include "core/cost.h"

static const double least_radius = 1e-3, most_terms = 1e7;
static const double negligible = 80; /* -log of a coefficient that cannot matter */

/* Prices, in nominal nanoseconds: see cost.h. */
static const double padded_row = 0.45, sliced_entry = 0.15, coefficient = 20;
static const double step_start = 60, call_start = 3000;

/* In plain products: reading u, the bandwidth and the norms; and the copy to slices. */
static const double measuring = 3, slicing = 4;

static const double most_lost = 5; /* the log of what full precision may lose: see overestimate */
static const double handful = 12, long_decay = 4; /* products, and a log: see handicap */

/* A bound on the real parts of the eigenvalues of A, or of -A: by Gershgorin's discs, or from a
 * stencil's eigenvectors, which are sines. */
static double rightmost(const expwalk_operator *op, bool negated)
{
    if (op->kind != EW_STENCIL)
        return op->potentials[negated].most;
    const expwalk_stencil *s = &op->stencil;
    double most = negated ? -s->centre : s->centre;
    for (int axis = 0; axis < 3; axis++)
        most += 2 * fabs(s->neighbour[axis]) * cos(M_PI / (s->points[axis] + 1.0));
    return most;
}

/* A source adds the eigenvalue 0. The radius covers the rounding of both ends. */
ew_segment ew_segment_of(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    double t = job->question.time, norm = ew_matrix_norm(job);
    double high = fabs(t) * rightmost(op, t < 0), low = -fabs(t) * rightmost(op, t >= 0);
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
    if (!job->op->symmetric && !job->op->skew)
        return "needs a symmetric or Hermitian matrix, or a skew one plus a multiple of the "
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

static double products_for(const ew_job *job, ew_segment segment, double accuracy)
{
    return degree_for(segment.imaginary, segment.radius, accuracy) /
           (ew_chebyshev_doubles(job, segment) ? 2 : 1);
}

bool ew_chebyshev_slices(const ew_job *job)
{
    return products_for(job, ew_segment_of(job), ew_log_truncation(job)) > 4 * slicing &&
           ew_slices_suit(job->op);
}

double ew_chebyshev_step_work(const ew_job *job, bool sliced)
{
    const expwalk_operator *op = job->op;
    const expwalk_question *q = &job->question;
    double product = sliced ? sliced_entry * (double)op->entries : ew_product_work(op);
    double update = ew_grid_pads(op) ? padded_row * op->n : product + ew_vector_work(op);
    double readings = q->target == EXPWALK_VECTOR ? q->times : q->target != EXPWALK_ENTRY;
    return update + (q->source_terms + readings / 2) * ew_vector_work(op) + step_start;
}

/* A guess at the log of how far exp(top), on which the error bound rests, lies above the answer.
 * Without negative entries the largest eigenvalue is at least the mean row sum, and on a network
 * it is near that. For diffusion the rows that fall short are those at absorbing walls, and the
 * slowest decay is as in a cube: pi^2 / 2 times their mean loss squared, over the rate. */
static double overestimate(const ew_job *job, ew_segment segment)
{
    const expwalk_operator *op = job->op;
    double t = job->question.time;
    if (segment.imaginary)
        return job->question.source ? fmax(segment.top, 0) : 0;
    if (t < 0 ? op->positive : op->negative)
        return fmax(segment.top, 0);
    if (op->kind == EW_STENCIL)
        return 0;
    ew_potentials sums = op->potentials[t < 0];
    double loss = sums.most - sums.mean;
    double at_walls = job->question.source ? 0 : fmin(loss, 5 * loss * loss / op->max_rate);
    return fmax(segment.top - fmax(fabs(t) * sums.mean, 0), fabs(t) * at_walls);
}

/* Lanczos adapts to u, and in two cases beats its own forecast, so this one is raised by as much:
 * where a handful of products is all, and where the walls have drained all but the slowest modes,
 * so that a longer time costs it no more steps. */
static double handicap(const ew_job *job, double products)
{
    double t = job->question.time;
    double drained = fabs(t) * (job->op->potentials[t < 0].most - rightmost(job->op, t < 0));
    return fmax(products < handful ? 2 : 1, drained / long_decay);
}

/* Infinite also where the bound on rounding, as series.c has it, is likely to miss
 * the tolerance. */
ew_forecast ew_chebyshev_forecast(const ew_job *job)
{
    if (ew_chebyshev_refusal(job))
        return (ew_forecast){INFINITY, 0};
    const expwalk_operator *op = job->op;
    ew_segment segment = ew_segment_of(job);
    double lost = overestimate(job, segment);
    double length = ew_chebyshev_length(job, segment);
    double rounding = DBL_EPSILON *
                      ((op->longest_row + 10) / 2.0 * segment.norm + 3 * length + 50) *
                      (segment.imaginary ? sqrt(2 * segment.radius + 1) : 1);
    if (rounding > exp(-ew_log_accuracy(job) - lost) ||
        fabs(segment.top) > log(EW_CHEBYSHEV_RANGE) ||
        (job->options.full_precision && lost > most_lost))
        return (ew_forecast){INFINITY, 0};
    bool sliced = ew_chebyshev_slices(job);
    double vectors = ew_bytes_with(job, 2) / 8 / op->n;
    double coefficients = length * (job->question.times + job->question.source_terms + 1);
    double set_up = (measuring + sliced * slicing) * ew_product_work(op) +
                    vectors * ew_touch_work(op) + coefficients * coefficient + call_start;
    double products = products_for(job, segment, ew_log_truncation(job) + lost);
    double work = set_up + products * ew_chebyshev_step_work(job, sliced);
    return (ew_forecast){handicap(job, products) * work, ew_bytes_with(job, 2) + 8 * coefficients};
}
