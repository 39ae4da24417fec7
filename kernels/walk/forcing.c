#include "walk/forcing.h"

enum {
    STAY_WORK = 8 /* a stay in a forced state, against a plain one */
};

double ew_source_at(const ew_job *job, double s, int32_t i)
{
    const expwalk_question *question = &job->question;
    double sign = question->time < 0 ? -1 : 1, value = 0;
    if (question->source_at)
        return sign * question->source_at(question->source_context, sign * s, i);
    for (int32_t k = question->source_terms - 1; k >= 0; k--)
        value = question->source[(size_t)k * (size_t)job->op->n + (size_t)i] +
                value * sign * s / (k + 1);
    return sign * value;
}

/* Adds weight * f(t_k - s) to each time t_k from this leg's on, where s is `at` steps into it. */
static void deposit(ew_walk *walk, uint64_t key, double at, double fine, double coarse)
{
    const ew_forcing *forcing = walk->forcing;
    const ew_leg *leg = &walk->leg;
    uint32_t path = ew_key_path(key), state = ew_key_state(key);
    bool forward = forcing->origins;
    int32_t read = forward ? forcing->origins[path] : (int32_t)state;
    double scale = forward ? ew_key_sign(key) / forcing->shares[read] : ew_key_sign(key);
    double probe = forward ? ew_forcing_probe(forcing, key) : 1;
    int32_t end = forcing->constant && !forward ? leg->index + 1 : walk->job->question.times;
    for (int32_t k = leg->index; k < end; k++) {
        double s = ((k - leg->index + 1) * leg->steps - at) * leg->h;
        double f = scale * ew_source_at(walk->job, s, read);
        if (!forcing->constant || k == leg->index) {
            ew_forcing_sums(forcing, k, 0)[path] += probe * f * fine;
            ew_forcing_sums(forcing, k, 1)[path] += probe * f * coarse;
        }
        if (forcing->tally.words)
            ew_tally_add(&forcing->tally, (size_t)k * (size_t)walk->job->op->n + state,
                         forcing->factors[k] * f * (fine - coarse));
    }
    walk->work += (uint64_t)(end - leg->index);
}

/* Simpson's weight of point n out of 0 ... last, in steps. */
static double simpson(int64_t n, int64_t last)
{
    return (n == 0 || n == last ? 1.0 : n % 2 ? 4.0 : 2.0) / 3;
}

void ew_forcing_point(ew_walk *walk, uint64_t key, int64_t n, double fine, double coarse)
{
    if (!ew_forcing_reaches(walk->forcing, key))
        return;
    const ew_leg *leg = &walk->leg;
    int64_t last = (int64_t)leg->steps;
    bool on_coarse_grid = leg->rule == EW_PAIR && n % 2 == 0;
    deposit(walk, key, (double)n, leg->h * simpson(n, last) * fine,
            on_coarse_grid ? 2 * leg->h * simpson(n / 2, last / 2) * coarse : 0);
}

/* The grid points within a stay, on a grid with this many steps between points. */
typedef struct {
    int64_t first, last;
    double mark; /* g(from), in steps */
} grid_points;

static grid_points points_within(double from, double to, double spacing, double end)
{
    return (grid_points){from > 0 ? (int64_t)(from / spacing) + 1 : 0, (int64_t)(to / spacing),
                         ew_trapezoid_mark(from, spacing, end)};
}

/* Simpson's sum of the weights at a stay's points, in steps, whatever their number: its weights
 * are 1 - (-1)^n / 3, less 1/3 at either end of the leg, which makes two geometric series. */
static double simpson_series(double from, double to, double spacing, double end, double slope,
                             double exponent)
{
    grid_points points = points_within(from, to, spacing, end);
    int64_t count = points.last - points.first + 1;
    if (count <= 0)
        return 0;
    /* Summed from the largest term down, so that nothing overflows before the answer does. */
    int64_t top = slope > 0 ? points.last : points.first;
    int64_t bottom = points.first + points.last - top, closing = (int64_t)(end / spacing);
    double decay = -fabs(slope) * spacing, one = expm1(decay), all = expm1(decay * (double)count);
    double plain = one < 0 ? all / one : (double)count;
    double alternating = (count % 2 ? 2 + all : -all) / (2 + one) * (top % 2 ? -1 : 1);
    double ends = top == 0 || top == closing ? 1 : 0;
    if (bottom != top && (bottom == 0 || bottom == closing))
        ends += exp(decay * (double)(count - 1));
    return spacing * exp(exponent + slope * ((double)top * spacing - points.mark)) *
           (plain - (alternating + ends) / 3);
}

static void stay_by_points(ew_walk *walk, uint64_t key, double from, double to, double slope,
                           double fine, double coarse)
{
    grid_points points = points_within(from, to, 1, walk->leg.steps);
    double coarse_mark = ew_trapezoid_mark(from, 2, walk->leg.steps);
    bool pair = walk->leg.rule == EW_PAIR;
    for (int64_t n = points.first; n <= points.last && ew_walk_goes_on(walk); n++)
        ew_forcing_point(walk, key, n, exp(fine + slope * ((double)n - points.mark)),
                         pair && n % 2 == 0 ? exp(coarse + slope * ((double)n - coarse_mark)) : 0);
}

/* The weight's integral over the stay, times f at a moment drawn in proportion to the weight:
 * unbiased for any f, and exact for a constant one. */
static void stay_exactly(ew_walk *walk, uint64_t key, double from, double to, double slope,
                         double exponent)
{
    double length = to - from, decay = -fabs(slope), all = expm1(decay * length), offset = 0;
    if (!walk->forcing->constant) {
        double uniform = ew_random_uniform(&walk->random);
        offset = fmin(all < 0 ? log1p(uniform * all) / decay : uniform * length, length);
    }
    double largest = exp(exponent + fmax(slope, 0) * length);
    deposit(walk, key, slope > 0 ? to - offset : from + offset,
            walk->leg.h * largest * (all < 0 ? all / decay : length), 0);
}

void ew_forcing_stay(ew_walk *walk, uint64_t key, double from, double to, double potential,
                     double fine, double coarse)
{
    const ew_leg *leg = &walk->leg;
    double slope = potential * leg->h, end = leg->steps;
    walk->work += STAY_WORK;
    if (leg->rule == EW_EXACT)
        stay_exactly(walk, key, from, to, slope, fine);
    else if (!walk->forcing->constant)
        stay_by_points(walk, key, from, to, slope, fine, coarse);
    else
        deposit(walk, key, 0, leg->h * simpson_series(from, to, 1, end, slope, fine),
                leg->rule == EW_PAIR ? leg->h * simpson_series(from, to, 2, end, slope, coarse)
                                     : 0);
}
