/* The shifted Taylor series in time steps (Al-Mohy and Higham 2011), summed until every entry has
 * settled.
 *
 * Where nothing can cancel, this is uniformisation (Jensen 1953): each entry keeps a small relative
 * error, and double precision is tried first. Otherwise it runs in long double, beside shadows:
 * solutions whose every term gets random errors well above rounding. */
#include "taylor/taylor.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/cost.h"
#include "dense/state.h"
#include "dense/system.h"
#include "taylor/series.h"

static const double most_cancellation = 1e5; /* in a step */
static const double error_margin = 16;       /* for the chance that the noise cancels */
static const double most_plain_growth = 100; /* the exponent by which an underflow may grow */
static const double most_work = 1e13;        /* hours, beyond which it gives up */

enum {
    LONG_SERIES = 600,         /* terms, from which a longer step saves nothing */
    STEPS_AFTER_REJECTION = 16 /* before a longer step is tried again */
};

typedef struct {
    ew_job *job;
    ew_series series;
    long double *y, *shadows; /* none if nothing can cancel */
    ew_state state;           /* y and its errors */
    bool plain;               /* in double precision */
    long double h;
    int hold;
} stepper;

/* In an entry of a term, where nothing cancels. */
static double roundings(const expwalk_operator *op)
{
    return 3 + fmax(1, op->longest_row / 7.0);
}

/* Whether double precision is likely to serve, if u has one sign. */
static bool suits_plain(const ew_job *job, double growth)
{
    return ew_keeps_signs(job) && !job->question.source && growth < most_plain_growth &&
           ew_job_tolerance(job, 1) >
               2 * roundings(job->op) * DBL_EPSILON * (ew_matrix_norm(job) + 30);
}

static void start(stepper *m, bool plain)
{
    int64_t n = m->job->op->n, size = m->series.size;
    long double peak = 0;
    for (int64_t i = 0; i < size; i++) {
        m->y[i] = i < n ? ew_vector_at(&m->job->question.u, (int32_t)i) : i == n;
        peak = fabsl(m->y[i]) > peak ? fabsl(m->y[i]) : peak;
    }
    m->state = (ew_state){.x = m->y};
    for (int shadow = 0; m->shadows && shadow < EW_SHADOWS; shadow++)
        m->state.errors[shadow] =
            memset(m->shadows + shadow * size, 0, (size_t)size * sizeof *m->y);
    m->plain = plain;
    double growth = m->series.growth;
    long double h = plain ? EW_PLAIN_STEP / fmaxl(growth - m->series.shift, 1) : 8 / m->series.norm;
    m->h = ldexpl(1, ilogbl(h)); /* so that the steps add up exactly */
    if (plain)
        m->state.absolute = EW_PLAIN_RANGE * peak * exp(growth) * n * n * (1 + 1 / m->h);
}

/* The most that an entry lost to cancellation in the last series. */
static double cancellation(const stepper *m)
{
    const ew_series *s = &m->series;
    long double most = 1;
    for (int64_t i = 0; m->shadows && i < s->size; i++) {
        long double kept = fabsl(m->y[i]) + fabsl(s->sum[i]) + s->negligible / LDBL_EPSILON;
        if (s->magnitude[i] > most * kept)
            most = s->magnitude[i] / kept;
    }
    return (double)most;
}

/* Between steps a shadow is kept as its distance from y, with the margin. */
static void step_shadow(stepper *m, long double *shadow, long double h, int terms)
{
    for (int64_t i = 0; i < m->series.size; i++)
        shadow[i] = m->y[i] + shadow[i] / error_margin;
    ew_series_noisy_step(&m->series, shadow, h, terms);
    for (int64_t i = 0; i < m->series.size; i++)
        shadow[i] = error_margin * (shadow[i] - m->series.sum[i]);
}

/* Tries a step of h, and adapts m->h. False if it was rejected or stopped. */
static bool step(stepper *m, long double h)
{
    ew_series *series = &m->series;
    int terms = (m->plain ? ew_series_plain_step : ew_series_step)(series, m->y, h);
    double lost = cancellation(m);
    if (!terms || lost > most_cancellation) {
        m->h /= 2;
        m->hold = STEPS_AFTER_REJECTION;
        return false;
    }
    for (int shadow = 0; m->shadows && shadow < EW_SHADOWS; shadow++)
        step_shadow(m, m->shadows + shadow * series->size, h, terms);
    memcpy(m->y, series->sum, (size_t)series->size * sizeof *m->y);
    m->state.relative += (m->plain ? DBL_EPSILON : LDBL_EPSILON) * roundings(m->job->op) *
                         (terms + fabsl(h * series->shift));
    if (m->hold > 0)
        m->hold--;
    else if (!m->plain && h == m->h && lost < sqrt(most_cancellation) && terms < LONG_SERIES)
        m->h *= 2;
    return !ew_job_stopped(m->job);
}

/* Whether the value has left the range of a double for good: it can only rise, or is far out. */
static bool overflowed(const stepper *m, long double value, long double error)
{
    bool rising = !m->shadows && m->series.shift >= 0 && m->job->question.target != EXPWALK_WEIGHTS;
    return fabsl(value) - error > (rising ? DBL_MAX : fmaxl(DBL_MAX, sqrtl(LDBL_MAX)));
}

/* Steps through `span`, after which `later` is left. False if that was cut short. */
static bool advance(stepper *m, long double span, double later)
{
    ew_job *job = m->job;
    while (span > 0) {
        long double h = fminl(m->h, span), error;
        double began = ew_now(), work = job->work;
        if (!step(m, h)) {
            if (ew_job_stopped(job))
                return false;
            continue;
        }
        span -= h;
        long double value = ew_state_value(job, &m->state, &error);
        if (overflowed(m, value, error))
            job->result->values[job->question.times - 1] = INFINITY;
        double steps_left = (double)((span + later) / m->h);
        if (ew_job_overflowed(job) || !isfinite(value + error) ||
            (m->h == h && steps_left * (job->work - work) > most_work))
            return false;
        ew_job_progress(job, fabsl(value) <= DBL_MAX ? (double)value : 0, INFINITY,
                        steps_left * (ew_now() - began));
    }
    return true;
}

/* A share such as 1/3 is taken as the fraction that it stands for. */
static long double exact_time(const ew_job *job, int32_t k)
{
    bool even = ew_job_time(job, k) == (k + 1.0) / job->question.times;
    return even ? (k + 1.0L) / job->question.times : ew_job_time(job, k);
}

static void integrate(stepper *m, bool plain)
{
    ew_job *job = m->job;
    ew_job_name_method(job, plain ? "uniformisation" : "Taylor steps in long double");
    start(m, plain);
    for (int32_t k = 0; k < job->question.times; k++) {
        if (!advance(m, exact_time(job, k) - (k ? exact_time(job, k - 1) : 0),
                     1 - ew_job_time(job, k)))
            return;
        ew_state_store(job, k, &m->state);
    }
}

static double bytes_needed(const ew_job *job, bool cancels)
{
    int states = 1 + EW_SERIES_VECTORS + (cancels ? EW_SHADOWS : 0);
    return ew_bytes_with(job, (double)states * sizeof(long double) / sizeof(double));
}

static bool start_has_both_signs(const ew_job *job)
{
    bool positive = job->question.source, negative = false;
    for (int32_t i = 0; i < job->op->n; i++) {
        double u = ew_vector_at(&job->question.u, i);
        positive |= u > 0;
        negative |= u < 0;
    }
    return positive && negative;
}

static expwalk_code solve(ew_job *job)
{
    size_t size = (size_t)job->op->n + (size_t)job->question.source_terms;
    if (ew_state_prepare(job))
        return EXPWALK_EINPUT;
    stepper m = {.job = job, .series = ew_series_new(job)};
    bool cancels = !m.series.keeps_signs || start_has_both_signs(job);
    if (ew_job_fits(job, bytes_needed(job, cancels)))
        return EXPWALK_EMEMORY;
    m.y = ew_allocate(size, (1U + EW_SERIES_VECTORS + EW_SHADOWS * cancels) * sizeof *m.y,
                      job->error);
    if (!m.y)
        return EXPWALK_EMEMORY;
    ew_series_use(&m.series, m.y + size);
    m.shadows = cancels ? m.y + (1 + EW_SERIES_VECTORS) * size : NULL;
    ew_job_ready(job);
    bool plain = !cancels && suits_plain(job, m.series.growth);
    integrate(&m, plain);
    if (plain && ew_state_needs_more(job))
        integrate(&m, false);
    free(m.y);
    ew_state_conclude(job);
    return EXPWALK_OK;
}

/* Without cancellation the steps are long, and take one to three terms for each unit of
 * the shifted norm, which is half of Gershgorin's for a diffusion. With it they take several, and
 * each shadow as many. The signs of u are not looked at, and the growth is taken to be
 * the mean of the rows. */
static ew_forecast forecast(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    bool cancels = !ew_keeps_signs(job);
    double width = fabs(job->question.time) * (op->potentials[0].most + op->potentials[1].most);
    double norm = fmax(width / 2, fabs(job->question.time) * op->max_rate);
    double growth = fabs(job->question.time) * op->potentials[job->question.time < 0].mean;
    bool plain = suits_plain(job, growth);
    double terms = (cancels ? 12
                    : plain ? 1.6
                            : 2.5) *
                       norm +
                   (cancels ? 60 : 20) * job->question.times;
    double work = terms * ew_series_work(op, plain) + 6 * ew_touch_work(op);
    return (ew_forecast){fmin(work, DBL_MAX), bytes_needed(job, cancels)};
}

const ew_kernel ew_taylor = {
    {"taylor", "Taylor steps, for tiny entries and last digits", .targets = EW_ALL_TARGETS, ""},
    .solve = solve,
    .forecast = forecast};
