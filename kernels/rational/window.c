/* Time is scaled so that the window ends at 1. The error is the sum of three parts:
 *
 *   - truncation, from the iteration;
 *   - rounding: a bound in norm if A is symmetric and that is enough, or else the change when the
 *     iteration is repeated with noise well above its rounding;
 *   - oscillation that is too fast for the pole to tell from decay. Further poles look for it. */
#include "rational/window.h"

#include <float.h>
#include <stdlib.h>

#include "core/cost.h"
#include "rational/iteration.h"
#include "rational/unseen.h"

enum {
    FEWEST_REPETITIONS = 2,
    MOST_REPETITIONS = 3
};

/* From the spectrum to the pole, for a single time. */
static const double pole_distance = 10;

/* For a symmetric A: the answer's error over that of a solve, for each unit of the distance. */
static const double solve_sensitivity = 30;

/* The noise over the error of a solve, and the answer's error over the change that noise makes.
 * Two changes may be small by chance, but hardly by the last factor. */
static const double noise_ratio = 16, noise_safety = 2, chance = 100;

/* Each further pole lies in the middle of a band of frequencies whose ends are this far apart. */
static const double band_ratio = 100;

typedef struct {
    ew_job *job;
    ew_lu *lu;
    ew_iteration it;
    double *values, *errors, *vectors; /* the window's part of the result */
} window;

static void distrust(window *w, const char *why)
{
    for (int k = 0; k < w->it.count; k++)
        w->errors[k] = INFINITY;
    w->it.met = false;
    if (!ew_job_stopped(w->job))
        ew_job_remark(w->job, "%s", why);
}

static double *vector_at(const window *w, int k)
{
    return w->vectors ? w->vectors + (ptrdiff_t)k * w->lu->n : NULL;
}

static expwalk_code find_values(window *w, int sweeps)
{
    ew_iteration *it = &w->it;
    if (ew_iteration_run(it, sweeps))
        return EXPWALK_EMEMORY;
    for (int k = 0; it->known > 0 && k < it->count; k++) {
        double value = ew_iteration_answer(it, k, vector_at(w, k));
        it->met &= isfinite(value); /* an overflow here proves none in x(t) */
        w->values[k] = isfinite(value) ? value : 0;
        if (it->met)
            w->errors[k] = it->truncation[k] + ew_iteration_rounding(it, k);
    }
    if (!it->met)
        distrust(w, "the steps did not settle, as when x(t) oscillates, travels far, overflows or "
                    "is tiny beside u");
    return EXPWALK_OK;
}

/* For a symmetric A: adds the bound on what solves with this error do, if that is enough. */
static bool bound_suffices(window *w, double solve_error)
{
    const ew_iteration *it = &w->it;
    double error = solve_error + DBL_EPSILON * it->basis.source_size / it->distance;
    double size = solve_sensitivity * it->distance * error * it->basis.start_norm;
    size *= it->basis.weights_norm * (it->basis.terms ? it->distance : 1);
    bool enough = true;
    for (int k = 0; enough && k < it->count; k++)
        enough = w->errors[k] + ew_times_exp(size, it->spectrum.growth * it->times[k]) <=
                 ew_job_tolerance(w->job, w->values[k]);
    for (int k = 0; enough && k < it->count; k++)
        w->errors[k] += ew_times_exp(size, it->spectrum.growth * it->times[k]);
    return enough;
}

/* From the recorded answer at time k to the iteration's. */
static double change_at(window *w, int k)
{
    double *x = w->it.basis.scratch, value = ew_iteration_answer(&w->it, k, x);
    if (!w->vectors)
        return fabs(value - w->values[k]);
    ew_add(w->lu->n, -1, vector_at(w, k), x);
    return ew_safe_norm(w->lu->n, x);
}

static void measure_rounding(window *w, double solve_error)
{
    ew_iteration *it = &w->it;
    int steps = it->basis.steps;
    bool doubtful = true;
    for (int repetition = 0; doubtful && repetition < MOST_REPETITIONS; repetition++) {
        if (!ew_iteration_repeat(it, steps, noise_ratio * solve_error)) {
            distrust(w, "the steps are too sensitive to rounding");
            return;
        }
        doubtful = repetition + 1 < FEWEST_REPETITIONS;
        for (int k = 0; k < it->count; k++) {
            double rounding = noise_safety * change_at(w, k);
            w->errors[k] += rounding;
            doubtful |= chance * rounding > ew_job_tolerance(w->job, w->values[k]);
        }
    }
}

/* The search for oscillation. Modes with a real part near `rate` matter if their amplitude exceeds
 * `allowed`, and those below `damped` never do. */
typedef struct {
    double rate, damped, allowed;
    double cleared, highest; /* frequencies: up to which none is left; the most that any has */
    double amplitude;        /* the most that those below `cleared` may have */
} search;

static bool clears(search *s, const ew_projection *p, double frequency)
{
    double amplitude = ew_unseen_oscillation(p, s->rate, s->cleared, frequency);
    if (!(amplitude <= s->allowed))
        return false;
    s->amplitude = fmax(s->amplitude, amplitude);
    s->cleared = frequency;
    return true;
}

/* With what the steps of the answer have cleared. */
static search begin_search(const ew_iteration *it)
{
    search s = {ew_iteration_oscillation_rate(it), .allowed = INFINITY,
                .cleared = EW_ITERATION_BAND * it->distance};
    for (int k = 0; k < it->count; k++)
        s.allowed = fmin(s.allowed, ew_times_exp(ew_iteration_goal(it, k), -s.rate * it->times[k]));
    double largest = it->basis.start_norm * ew_peak(it->basis.steps, it->basis.sizes);
    double decay = fmin(fmax(log(largest / s.allowed), 0), -log(DBL_MIN)) + 10;
    s.damped = s.rate - decay / it->times[0];
    s.amplitude = largest * exp(-decay);
    s.highest = ew_spectrum_frequency(&it->spectrum, it->basis.lu, s.damped);
    double followed = fmin(s.highest, EW_PROJECTION_FREQUENCY);
    while (s.cleared < followed && clears(&s, &it->projection, fmin(1.5 * s.cleared, followed)))
        continue;
    return s;
}

/* Steps with a pole in the next band, until they show that it is empty: the answer lacks any mode
 * that they find there. A Ritz value must be damped twice as much as needed. If its mode were not
 * damped, the Ritz value would then be so far off that the mode counts as unseen. */
static expwalk_code search_band(window *w, search *s, int sweeps)
{
    ew_iteration *it = &w->it;
    double top = fmin(band_ratio * s->cleared, s->highest);
    double pole = fmax(it->spectrum.centre, 0) + sqrt(s->cleared * top);
    if (ew_lu_factor(w->lu, w->lu->time, pole, false))
        return EXPWALK_EMEMORY;
    if (w->lu->numeric)
        ew_basis_start(&it->basis, sweeps, 0);
    while (w->lu->numeric && ew_iteration_can_step(it)) {
        if (ew_iteration_advance(it))
            return EXPWALK_EMEMORY;
        if (ew_projection_update(&it->projection, it->spectrum.growth) &&
            !ew_seen_oscillation(&it->projection, 2 * s->damped - s->rate, s->cleared, top) &&
            clears(s, &it->projection, top))
            return EXPWALK_OK;
    }
    distrust(w, "x(t) may oscillate faster than the steps can follow");
    return EXPWALK_OK;
}

static expwalk_code rule_out_oscillation(window *w, search s, int sweeps)
{
    ew_iteration *it = &w->it;
    while (it->met && s.cleared < s.highest && s.allowed < INFINITY)
        if (search_band(w, &s, sweeps))
            return EXPWALK_EMEMORY;
    for (int k = 0; k < it->count; k++)
        w->errors[k] += ew_times_exp(s.amplitude, s.rate * it->times[k]);
    return EXPWALK_OK;
}

/* Solves without refinement are tried first where the bound has a chance with them. */
static expwalk_code answer_symmetric(window *w, ew_refinement rough, ew_refinement fine)
{
    double hope = 10 * solve_sensitivity * w->it.distance * rough.error;
    if (fine.sweeps > 0 && log(hope) < -ew_log_truncation(w->job)) {
        expwalk_code code = find_values(w, 0);
        if (code || !w->it.met || bound_suffices(w, rough.error))
            return code;
    }
    expwalk_code code = find_values(w, fine.sweeps);
    if (!code && w->it.met && !bound_suffices(w, fine.error))
        measure_rounding(w, fine.error);
    return code;
}

static expwalk_code answer_general(window *w, ew_refinement fine)
{
    ew_iteration *it = &w->it;
    if (w->job->question.target == EXPWALK_ENTRY && it->spectrum.metzler &&
        ew_basis_equilibrate(&it->basis, it->distance))
        return EXPWALK_EMEMORY;
    expwalk_code code = find_values(w, fine.sweeps);
    if (code || !it->met)
        return code;
    search s = begin_search(it);
    measure_rounding(w, fine.error);
    return rule_out_oscillation(w, s, fine.sweeps);
}

static expwalk_code answer(window *w)
{
    ew_refinement rough, fine;
    ew_basis_calibrate(&w->it.basis, &rough, &fine);
    if (fine.error < sqrt(DBL_EPSILON))
        return w->job->op->symmetric ? answer_symmetric(w, rough, fine) : answer_general(w, fine);
    distrust(w, "the fastest rates leave no digit of the slowest in the sparse LU");
    return EXPWALK_OK;
}

expwalk_code ew_window_solve(ew_lu *lu, const double *u, int32_t first, int32_t count)
{
    ew_job *job = lu->job;
    expwalk_result *result = job->result;
    window w = {job, lu, .values = result->values + first, result->errors + first,
                result->vector ? result->vector + (ptrdiff_t)first * lu->n : NULL};
    double end = ew_job_time(job, first + count - 1);
    double distance = pole_distance * sqrt(end / ew_job_time(job, first));
    ew_spectrum spectrum;
    expwalk_code code = ew_spectrum_bound(&spectrum, lu, job->question.time * end, distance);
    if (code)
        return code;
    if (isinf(spectrum.growth)) {
        if (!ew_job_stopped(job))
            ew_job_remark(job, "no bound on the growth of x(t) could be proved");
        return EXPWALK_OK;
    }
    if (first + count == job->question.times)
        ew_job_ready(job);
    if (!(code = ew_iteration_open(&w.it, lu, u, count))) {
        for (int k = 0; k < count; k++)
            w.it.times[k] = ew_job_time(job, first + k) / end;
        w.it.distance = distance;
        w.it.spectrum = spectrum;
        code = answer(&w);
    }
    ew_iteration_free(&w.it);
    return code;
}
