/* The shifted Taylor series in time steps (Al-Mohy and Higham 2011), in extended precision.
 *
 * Where nothing cancels, each entry keeps a small relative
 * error. Elsewhere a shadow solution, disturbed by more than rounding at each step, measures how
 * errors grow. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/plan.h"
#include "krylov/squaring.h"

#define MAX_CANCELLATION 1e5
#define QUICK_VISITS 3e7 /* a fraction of a second */
#define SLOWDOWN 10      /* of extended precision */
#define SHADOW_MARGIN 16 /* for the chance that the noise happens to cancel */

enum {
    STEPS_AFTER_REJECTION = 16 /* before a longer step is tried again */
};

typedef struct {
    ew_job *job;
    ew_extended system;
    long double *y, *shadow; /* no shadow if nothing can cancel */
    long double h, drift;    /* the step, and the relative error gathered without cancellation */
    int hold;
    double max_visits; /* still to make, beyond which stepping gives up */
} stepper;

static void start(stepper *m, long double *spare)
{
    const expwalk_operator *op = m->job->op;
    bool positive = false, negative = false;
    for (int64_t i = 0; i < m->system.size; i++) {
        m->y[i] = i < op->n ? ew_vector_at(&m->job->question.u, (int32_t)i) : i == op->n;
        positive |= m->y[i] > 0;
        negative |= m->y[i] < 0;
    }
    if (!m->system.keeps_signs || (positive && negative)) {
        m->shadow = spare;
        ew_extended_disturb(&m->system, m->y, m->y, m->shadow);
    }
    m->h = 8 / m->system.norm;
    m->drift = 0;
}

/* The target's value at y; *error bounds its error. */
static long double evaluate(const stepper *m, long double *error)
{
    const expwalk_question *q = &m->job->question;
    int32_t n = m->job->op->n, first = q->target == EXPWALK_ENTRY ? q->entry : 0;
    int32_t end = q->target == EXPWALK_ENTRY ? first + 1 : n;
    long double value = 0, size = 0, gap = 0;
    for (int32_t i = first; i < end; i++) {
        long double difference = m->shadow ? m->y[i] - m->shadow[i] : 0;
        long double w = q->target == EXPWALK_WEIGHTS ? q->weights[i] : 1;
        if (w == 0)
            continue;
        value += (q->target == EXPWALK_VECTOR ? m->y[i] : w) * m->y[i];
        gap += (q->target == EXPWALK_VECTOR ? difference : w) * difference;
        size += fabsl(w * m->y[i]);
    }
    if (q->target == EXPWALK_VECTOR) {
        size = value = sqrtl(value);
        gap = sqrtl(gap);
    }
    long double scale = q->target == EXPWALK_MEAN ? n : 1;
    long double drift = m->drift + LDBL_EPSILON * sqrtl(end - first);
    *error = (SHADOW_MARGIN * fabsl(gap) + drift * size + DBL_EPSILON / 2 * fabsl(value)) / scale;
    return value / scale;
}

/* Offers y as the answer at time k, which it may not have reached. */
static void record(const stepper *m, int32_t k, bool reached)
{
    expwalk_result *result = m->job->result;
    long double error, value = evaluate(m, &error);
    bool overflow = !(fabsl(value) <= DBL_MAX) && !(error > fabsl(value));
    if (!reached || !(error <= DBL_MAX))
        error = INFINITY;
    if (overflow ? !reached : error > result->errors[k] || !(fabsl(value) <= DBL_MAX))
        return;
    result->values[k] = overflow ? INFINITY : (double)value;
    result->errors[k] = (double)error;
    for (int64_t i = 0, n = m->job->op->n; result->vector && i < n; i++)
        result->vector[k * n + i] = (double)m->y[i];
}

/* Tries a step of h, adapts m->h, and returns the number of terms, or 0 if it was rejected. */
static int step(stepper *m, long double h)
{
    ew_extended *system = &m->system;
    ew_extended_outcome outcome = ew_extended_step(system, m->y, h);
    if (outcome.cancellation > MAX_CANCELLATION) {
        m->h = h / 2;
        m->hold = STEPS_AFTER_REJECTION;
        return 0;
    }
    memcpy(m->y, system->sum, (size_t)system->size * sizeof *m->y);
    if (m->shadow) {
        ew_extended_step(system, m->shadow, h);
        ew_extended_disturb(system, system->sum, system->magnitude, m->shadow);
    }
    m->drift += 4 * LDBL_EPSILON * (outcome.terms + fabsl(h * system->shift));
    if (m->hold > 0)
        m->hold--;
    else if (outcome.cancellation < sqrt(MAX_CANCELLATION) &&
             outcome.terms < EW_EXTENDED_MAX_TERMS / 2)
        m->h = fmaxl(m->h, 2 * h);
    return outcome.terms;
}

/* Whether the value has left the range of a double for good. */
static bool overflowed(const stepper *m, long double value)
{
    bool rising = !m->shadow && m->system.shift >= 0 && m->job->question.target != EXPWALK_WEIGHTS;
    return !isfinite(value) || (rising && fabsl(value) > DBL_MAX);
}

/* Steps from time k to time k + 1, of K. False if that was cut short. */
static bool advance(stepper *m, int32_t k)
{
    ew_job *job = m->job;
    int32_t times = job->question.times;
    double visits = (double)(job->op->n + job->op->entries + 16) * (m->shadow ? 2 : 1);
    for (long double left = 1.0L / times; left > 0;) {
        long double h = fminl(m->h, left), error;
        double began = ew_now();
        int terms = step(m, h);
        if (ew_job_stopped(job))
            return false;
        if (!terms)
            continue;
        left -= h;
        long double value = evaluate(m, &error);
        if (overflowed(m, value)) {
            job->result->values[times - 1] = INFINITY;
            return false;
        }
        double steps_left = (double)((left + (long double)(times - 1 - k) / times) / m->h);
        if (m->h == h && steps_left * terms * visits > m->max_visits)
            return false;
        ew_job_progress(job, (double)value, INFINITY, steps_left * (ew_now() - began));
    }
    return true;
}

static bool step_through(stepper *m)
{
    bool reached = true;
    ew_job_name_method(m->job, "Taylor steps");
    for (int32_t k = 0; k < m->job->question.times; k++) {
        reached = reached && advance(m, k);
        if (isfinite(m->job->result->values[k]))
            record(m, k, reached);
    }
    return reached;
}

static void apply_square(stepper *m, const long double *matrix, long double *y)
{
    ew_squaring_apply(m->system.size, matrix, y, m->system.sum);
    memcpy(y, m->system.sum, (size_t)m->system.size * sizeof *y);
}

/* Goes from each time to the next at once, with the whole exponential. */
static expwalk_code square_through(stepper *m)
{
    size_t area = (size_t)(m->system.size * m->system.size);
    long double span = 1.0L / m->job->question.times;
    long double *exact = ew_allocate(3 * area, sizeof *exact, m->job->error);
    if (!exact)
        return EXPWALK_EMEMORY;
    long double *disturbed = exact + area, *scratch = disturbed + area;
    ew_job_name_method(m->job, "squaring");
    bool built = ew_squaring_build(&m->system, span, false, exact, scratch) &&
                 (!m->shadow || ew_squaring_build(&m->system, span, true, disturbed, scratch));
    for (int32_t k = 0; built && k < m->job->question.times && !ew_job_stopped(m->job); k++) {
        apply_square(m, exact, m->y);
        if (m->shadow)
            apply_square(m, disturbed, m->shadow);
        m->drift += ew_squaring_drift(&m->system, span);
        record(m, k, true);
    }
    free(exact);
    return EXPWALK_OK;
}

double ew_taylor_bytes(const ew_job *job)
{
    return ew_bytes_with(job, (EW_EXTENDED_VECTORS + 2.0) * sizeof(long double) / sizeof(double));
}

expwalk_code ew_taylor_steps(ew_job *job)
{
    /* Every method leaves a callback's bad value to this one, which can afford the pass. */
    for (int32_t i = 0; job->question.u.at && i < job->op->n; i++)
        if (!isfinite(ew_vector_at(&job->question.u, i)))
            return ew_fail(job->error, EXPWALK_EINPUT, "u[%d] is not finite", i);
    size_t size = (size_t)job->op->n + (size_t)job->question.source_terms;
    long double *memory = ew_allocate((EW_EXTENDED_VECTORS + 2) * size, sizeof *memory, job->error);
    if (!memory)
        return EXPWALK_EMEMORY;
    stepper m = {.job = job, .system = ew_extended_new(job, memory + 2 * size), .y = memory};
    double squaring = ew_squaring_visits(&m.system, 1.0L / job->question.times);
    double squaring_bytes = ew_taylor_bytes(job) + 3.0 * pow((double)size, 2) * sizeof *memory;
    if (job->options.max_bytes && squaring_bytes > (double)job->options.max_bytes)
        squaring = INFINITY;
    /* Steps are the more accurate, so they get the benefit of the doubt. */
    m.max_visits = fmin(EW_MAX_VISITS / SLOWDOWN, fmax(squaring, QUICK_VISITS));
    start(&m, memory + size);
    expwalk_code code = EXPWALK_OK;
    if (!step_through(&m) && isfinite(squaring + job->result->values[job->question.times - 1]) &&
        !ew_job_stopped(job)) {
        start(&m, memory + size);
        code = square_through(&m);
    }
    free(memory);
    return code;
}
