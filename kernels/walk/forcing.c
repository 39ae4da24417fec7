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

/* Adds weight * f(t_k - s) to each time t_k from this interval's on, where s is `at` steps into it.
 */
static void deposit(ew_walk *walk, uint64_t key, double at, double first, double second)
{
    const ew_forcing *forcing = walk->forcing;
    const ew_interval *interval = &walk->interval;
    uint32_t path = ew_key_path(key), state = ew_key_state(key);
    bool forward = forcing->origins;
    int32_t read = forward ? forcing->origins[path] : (int32_t)state;
    double scale = forward ? ew_key_sign(key) / forcing->shares[read] : ew_key_sign(key);
    double probe = forward ? ew_forcing_probe(forcing, key) : 1;
    int32_t end = forcing->constant && !forward ? interval->index + 1 : walk->job->question.times;
    for (int32_t k = interval->index; k < end; k++) {
        double s = ((k - interval->index + 1) * interval->steps - at) * interval->h;
        double f = scale * ew_source_at(walk->job, s, read);
        if (!forcing->constant || k == interval->index) {
            ew_forcing_sums(forcing, k, 0)[path] += probe * f * first;
            ew_forcing_sums(forcing, k, 1)[path] += probe * f * second;
        }
        if (forcing->tally.words)
            ew_tally_add(&forcing->tally, (size_t)k * (size_t)walk->job->op->n + state,
                         forcing->factors[k] * f * (first - second));
    }
    walk->work += (uint64_t)(end - interval->index);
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
    const ew_interval *interval = &walk->interval;
    int64_t last = (int64_t)interval->steps;
    bool on_coarse_grid = interval->rule == EW_PAIR && n % 2 == 0;
    deposit(walk, key, (double)n, interval->h * simpson(n, last) * fine,
            on_coarse_grid ? 2 * interval->h * simpson(n / 2, last / 2) * coarse : 0);
}

static void stay_by_points(ew_walk *walk, uint64_t key, const ew_stay *stay)
{
    double from = stay->from, slope = stay->slope;
    double fine = stay->exponents[0] - slope * ew_trapezoid_mark(from, 1, walk->interval.steps);
    double coarse = stay->exponents[1] - slope * ew_trapezoid_mark(from, 2, walk->interval.steps);
    bool pair = walk->interval.rule == EW_PAIR;
    int64_t last = (int64_t)stay->to;
    for (int64_t n = from > 0 ? (int64_t)from + 1 : 0; n <= last && ew_walk_goes_on(walk); n++)
        ew_forcing_point(walk, key, n, exp(fine + slope * (double)n),
                         pair && n % 2 == 0 ? exp(coarse + slope * (double)n) : 0);
}

/* The weight's integral over a part of a stay, times f at a moment drawn in proportion to the
 * weight. */
static void integrate_part(ew_walk *walk, uint64_t key, const ew_stay *stay, double after,
                           double length)
{
    int second = walk->interval.rule == EW_BIAS;
    double slope = stay->slope, decay = -fabs(slope), all = expm1(decay * length);
    double uniform = ew_random_uniform(&walk->random);
    double offset = fmin(all < 0 ? log1p(uniform * all) / decay : uniform * length, length);
    double largest = exp(stay->exponents[second] + slope * after + fmax(slope, 0) * length);
    double integral = walk->interval.h * largest * (all < 0 ? all / decay : length);
    double moment = fmin(stay->from + after + (slope > 0 ? length - offset : offset), stay->to);
    deposit(walk, key, moment, second ? 0 : integral, second ? integral : 0);
}

/* In parts of one step, so that the noise of the moments falls with h, as the bias does. */
static void stay_exactly(ew_walk *walk, uint64_t key, const ew_stay *stay)
{
    for (int64_t n = 0; (double)n < stay->length && ew_walk_goes_on(walk); n++)
        integrate_part(walk, key, stay, (double)n, fmin(stay->length - (double)n, 1));
}

void ew_forcing_stay(ew_walk *walk, uint64_t key, const ew_stay *stay)
{
    walk->work += STAY_WORK;
    if (walk->interval.rule != EW_EXACT)
        stay_by_points(walk, key, stay);
    if (walk->interval.rule == EW_EXACT || walk->interval.rule == EW_BIAS)
        stay_exactly(walk, key, stay);
}

void ew_forcing_constant(ew_walk *walk, const uint64_t *keys, const double *first,
                         const double *second, int count)
{
    walk->work += 2 * (uint64_t)count;
    if (walk->forcing->origins) {
        for (int i = 0; i < count; i++)
            deposit(walk, keys[i], 0, first[i], second[i]);
        return;
    }
    const double *source = walk->job->question.source;
    double *first_sums = ew_forcing_sums(walk->forcing, 0, 0);
    double *second_sums = ew_forcing_sums(walk->forcing, 0, 1);
    uint64_t flip = walk->chain->negated ? EW_SIGN : 0;
    for (int i = 0; i < count; i++) {
        double f = ew_key_sign(keys[i] ^ flip) * source[ew_key_state(keys[i])];
        first_sums[ew_key_path(keys[i])] += f * first[i];
        second_sums[ew_key_path(keys[i])] += f * second[i];
    }
}
