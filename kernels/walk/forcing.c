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

static void stay_by_points(ew_walk *walk, uint64_t key, double from, double to, double slope,
                           const double exponents[2])
{
    double fine = exponents[0] - slope * ew_trapezoid_mark(from, 1, walk->leg.steps);
    double coarse = exponents[1] - slope * ew_trapezoid_mark(from, 2, walk->leg.steps);
    bool pair = walk->leg.rule == EW_PAIR;
    for (int64_t n = from > 0 ? (int64_t)from + 1 : 0; n <= (int64_t)to && ew_walk_goes_on(walk);
         n++)
        ew_forcing_point(walk, key, n, exp(fine + slope * (double)n),
                         pair && n % 2 == 0 ? exp(coarse + slope * (double)n) : 0);
}

/* The weight's integral over the stay, times f at a moment drawn in proportion to the weight. */
static void stay_exactly(ew_walk *walk, uint64_t key, double from, double to, double slope,
                         double exponent)
{
    double length = to - from, decay = -fabs(slope), all = expm1(decay * length);
    double uniform = ew_random_uniform(&walk->random);
    double offset = fmin(all < 0 ? log1p(uniform * all) / decay : uniform * length, length);
    double largest = exp(exponent + fmax(slope, 0) * length);
    deposit(walk, key, slope > 0 ? to - offset : from + offset,
            walk->leg.h * largest * (all < 0 ? all / decay : length), 0);
}

void ew_forcing_stay(ew_walk *walk, uint64_t key, double from, double to, double slope,
                     const double exponents[2])
{
    walk->work += STAY_WORK;
    if (walk->leg.rule == EW_EXACT)
        stay_exactly(walk, key, from, to, slope, exponents[0]);
    else
        stay_by_points(walk, key, from, to, slope, exponents);
}

void ew_forcing_constant(ew_walk *walk, const uint64_t *keys, const double *fine,
                         const double *coarse, int count)
{
    walk->work += 2 * (uint64_t)count;
    if (walk->forcing->origins) {
        for (int i = 0; i < count; i++)
            deposit(walk, keys[i], 0, fine[i], coarse[i]);
        return;
    }
    const double *source = walk->job->question.source;
    double *fine_sums = ew_forcing_sums(walk->forcing, 0, 0);
    double *coarse_sums = ew_forcing_sums(walk->forcing, 0, 1);
    uint64_t flip = walk->chain->negated ? EW_SIGN : 0;
    for (int i = 0; i < count; i++) {
        double f = ew_key_sign(keys[i] ^ flip) * source[ew_key_state(keys[i])];
        fine_sums[ew_key_path(keys[i])] += f * fine[i];
        coarse_sums[ew_key_path(keys[i])] += f * coarse[i];
    }
}
