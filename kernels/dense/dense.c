/* Scaling and squaring: exp(M) = exp(M / 2^s)^(2^s), from a Taylor polynomial (Moler and Van Loan
 * 2003, method 3), whose degree keeps every entry accurate (Shao, Gao and Xue 2014).
 *
 * It runs in double precision, and again in double-double if that misses the tolerance. power.h
 * says how slow rates survive and how the error is found, and system.h what M is. */
#include "dense/dense.h"

#include <float.h>
#include <stdlib.h>

#include "core/cost.h"
#include "dense/power.h"

static const double step_norm = 2;     /* at most, of (size + 2 radius) / 2^s */
static const double error_margin = 32; /* for the chance that the shadows' noise cancels */
static const double place_work = 1.5;  /* nominal nanoseconds of the passes around a product */
static const double call_work = 1000;  /* and of a product however small */

enum {
    MOST_ROWS = 4096,
    FAR_EXPONENT = 6000, /* beyond any double, and well within a long double */
    REPEAT_PART = 4      /* size / this many products with a vector cost less than a squaring */
};

typedef struct {
    int degree, squarings;
    int repeats; /* the last squarings give way to 2^repeats products with the vector */
} plan;

typedef struct {
    ew_job *job;
    ew_arithmetic arithmetic;
    bool pairs;
    ew_power power, spare, y, next_y;
    long double *reading; /* x, and each shadow's error */
} solver;

/* With reach = size + 2 radius, the polynomial's relative error in any entry of exp(M) is at most
 * reach (reach / 2^s)^degree / (degree + 1)!. */
static plan plan_for(int32_t size, long double radius, int32_t times, bool pairs)
{
    long double reach = size + 2 * radius;
    int halvings = (int)fmaxl(1, ceill(log2l(reach / step_norm)));
    plan p = {0, 0, (int)fmax(0, fmin(halvings - 1, log2((double)size / REPEAT_PART / times)))};
    p.squarings = halvings - p.repeats;
    long double unit = pairs ? DBL_EPSILON * DBL_EPSILON : DBL_EPSILON;
    for (long double error = reach * times; error > unit / 16; p.degree++)
        error *= ldexpl(reach, -halvings) / (p.degree + 2);
    return p;
}

/* The work of one product with a matrix of this pattern; of a term of the polynomial, if the left
 * factor has only `filled` of its places. */
static double product_work(const ew_pattern *p, double places, double filled, bool pairs)
{
    return ew_matrix_work(p->terms * fmin(1, 8 * filled), !p->columns, pairs) +
           place_work * places * (pairs ? 4 : 1) + call_work;
}

static void exchange(ew_power *a, ew_power *b)
{
    ew_power kept = *a;
    *a = *b;
    *b = kept;
}

/* power = I + hM (I + hM/2 (I + ... hM/degree)), where h = span / 2^halvings. */
static bool taylor_polynomial(solver *s, ew_pair span, int halvings, int degree)
{
    const ew_system *system = s->arithmetic.system;
    /* The shadows are not in use yet, so one of them holds hM/k. */
    ew_power step = {
        .identity = s->y.identity, .copies = {s->spare.copies[1]}, .size = s->spare.size};
    ew_power_clear(&step, system->exponent - halvings);
    step.cancels = system->cancels;
    ew_power_clear(&s->power, -EW_TOP_EXPONENT);
    s->power.cancels = false;
    ew_power_add_identity(&s->power);
    for (int k = degree; k > 0 && !ew_job_stopped(s->job); k--) {
        ew_pair factor = ew_pair_over(ew_pair_times(span, (ew_pair){system->time, 0}), k);
        ew_matrix_set(step.copies[0], system->elements, system->count, factor);
        ew_power_multiply(&s->arithmetic, &s->spare, &step, &s->power);
        ew_power_add_identity(&s->spare);
        exchange(&s->power, &s->spare);
    }
    return !ew_job_stopped(s->job);
}

static double work_of(plan p, const ew_pattern *pattern, double places, double elements,
                      int32_t times, bool cancels, bool pairs)
{
    double products = 1 + EW_SHADOWS + (cancels && !pairs);
    return p.degree * (product_work(pattern, places, elements / places, pairs) + 3 * elements) +
           p.squarings * products * product_work(pattern, places, 1, pairs) +
           times * ldexp(products, p.repeats) * (places * (pairs ? 1 : 0.25) + call_work);
}

/* power = exp(span M / 2^repeats). False if it was stopped, or rounding has left nothing of it. */
static bool exponentiate(solver *s, ew_pair span, plan p)
{
    if (!taylor_polynomial(s, span, p.squarings + p.repeats, p.degree))
        return false;
    ew_power_shadow(&s->arithmetic, &s->power);
    double began = ew_now();
    for (int done = 1; done <= p.squarings; done++) {
        ew_power_multiply(&s->arithmetic, &s->spare, &s->power, &s->power);
        exchange(&s->power, &s->spare);
        if (ew_job_stopped(s->job) || ew_power_is_lost(&s->power))
            return false;
        ew_job_progress(s->job, 0, INFINITY, (ew_now() - began) / done * (p.squarings - done));
    }
    return true;
}

static void start_vector(solver *s)
{
    const ew_system *system = s->arithmetic.system;
    double *y = s->y.copies[0].high, least = 0, most = 0;
    bool forced = s->job->question.source && system->source_exponent > -4 * FAR_EXPONENT;
    ew_power_clear(&s->y, 0);
    for (int32_t i = 0; i < system->n; i++) {
        y[i] = ew_vector_at(&s->job->question.u, i);
        least = fmin(least, y[i]);
        most = fmax(most, y[i]);
    }
    double top = fmax(logb(fmax(most, -least)), forced ? system->source_exponent : -HUGE_VAL);
    s->y.exponent = top - EW_TOP_EXPONENT; /* -infinity if y is 0 */
    s->y.cancels = least < 0 && (most > 0 || forced);
    for (int32_t i = 0; isfinite(top) && i < system->n; i++)
        y[i] = ldexp(y[i], -(int)s->y.exponent);
    if (forced)
        y[system->n] = exp2(system->source_exponent - s->y.exponent);
    ew_power_shadow(&s->arithmetic, &s->y);
}

static void store_answer(solver *s, int32_t k)
{
    ptrdiff_t n = s->job->op->n;
    long double scale = ldexpl(1, (int)fmax(-FAR_EXPONENT, fmin(s->y.exponent, FAR_EXPONENT)));
    for (int32_t i = 0; i < n; i++) {
        ew_pair x = ew_matrix_at(s->y.copies[0], i);
        s->reading[i] = scale * ((long double)x.high + x.low);
        for (int copy = 1; copy <= EW_SHADOWS; copy++) {
            ew_pair shadow = ew_matrix_at(s->y.copies[copy], i);
            s->reading[copy * n + i] =
                scale * error_margin * ((shadow.high - x.high) + (shadow.low - x.low));
        }
    }
    ew_state state = {s->reading, {s->reading + n, s->reading + 2 * n}, LDBL_EPSILON, 0};
    ew_state_store(s->job, k, &state);
}

/* The times from the k-th on that one exponential serves, and its span. */
static int32_t equal_steps(const ew_job *job, int32_t k, ew_pair *span)
{
    int32_t times = job->question.times, equal = 0;
    while (equal < times && ew_job_time(job, equal) == (equal + 1.0) / times)
        equal++;
    *span = equal == times ? ew_pair_over((ew_pair){1, 0}, times)
                           : ew_two_sum(ew_job_time(job, k), k ? -ew_job_time(job, k - 1) : 0);
    return equal == times ? times : 1;
}

static void integrate(solver *s)
{
    ew_job *job = s->job;
    const ew_system *system = s->arithmetic.system;
    start_vector(s);
    for (int32_t k = 0; k < job->question.times;) {
        ew_pair span;
        int32_t steps = equal_steps(job, k, &span);
        plan p = plan_for(system->size, system->radius * span.high, steps, s->pairs);
        ew_job_spend(job, work_of(p, &system->pattern, system->pattern.start[system->size],
                                  (double)system->count, steps, system->cancels, s->pairs));
        if (!exponentiate(s, span, p))
            return;
        for (; steps > 0; steps--, k++) {
            for (int repeat = 0; repeat < 1 << p.repeats; repeat++) {
                if (ew_job_stopped(job))
                    return;
                ew_power_multiply(&s->arithmetic, &s->next_y, &s->y, &s->power);
                exchange(&s->y, &s->next_y);
            }
            store_answer(s, k);
        }
    }
}

static void read_diagonal(const solver *s, int32_t k, ew_wide *entries)
{
    const ew_power *p = &s->power;
    for (int32_t i = 0; i < s->job->op->n; i++) {
        int32_t place = ew_pattern_place(p->size.pattern, i, i);
        ew_pair x = ew_matrix_at(p->copies[0], place);
        long double value = (long double)p->identity[i] + x.high + x.low, stray = 0;
        for (int copy = 1; copy <= EW_SHADOWS; copy++) {
            ew_pair shadow = ew_matrix_at(p->copies[copy], place);
            stray = hypotl(stray, (shadow.high - x.high) + (shadow.low - x.low));
        }
        long double scale = M_LN2l * p->exponent;
        long double error = error_margin * stray + LDBL_EPSILON * (2 + fabsl(scale)) * fabsl(value);
        entries[(size_t)i * (size_t)s->job->question.times + (size_t)k] =
            (ew_wide){value, error, scale};
    }
}

/* Each time takes an exponential of its own, squared to the end. */
static void find_diagonals(solver *s, ew_wide *entries)
{
    const ew_system *system = s->arithmetic.system;
    ew_power_clear(&s->y, 0);
    for (int32_t k = 0; k < s->job->question.times; k++) {
        double share = ew_job_time(s->job, k);
        plan p = plan_for(system->size, system->radius * share, 1, s->pairs);
        ew_pair span = ew_pair_over((ew_pair){ew_job_time_at(s->job, k), 0}, s->job->question.time);
        if (!exponentiate(s, span, (plan){p.degree, p.squarings + p.repeats, 0}))
            return;
        read_diagonal(s, k, entries);
    }
}

/* The job's question; or, if there is room for them, the diagonals. */
static expwalk_code solve_in(ew_job *job, const ew_system *system, bool pairs, ew_wide *diagonals)
{
    int32_t ends[2] = {0, system->size};
    const ew_pattern *square = &system->pattern, row = {1, system->size, .start = ends};
    size_t matrix = ew_power_doubles(square, pairs), vector = ew_power_doubles(&row, pairs);
    size_t doubles = 2 * matrix + 2 * vector + 3 * (size_t)system->size;
    if (ew_job_fits(job, ew_bytes_with(job, 16) + 8.0 * (double)doubles +
                             (double)(system->count * sizeof *system->elements)))
        return EXPWALK_EMEMORY;
    double *memory = ew_allocate(doubles, sizeof *memory, job->error);
    long double *reading =
        ew_allocate((1 + EW_SHADOWS) * (size_t)system->n, sizeof *reading, job->error);
    expwalk_code code = memory && reading ? EXPWALK_OK : EXPWALK_EMEMORY;
    if (!code) {
        double noise = 2 * DBL_EPSILON * (4 + sqrt(square->longest)), *rest = memory + 2 * matrix;
        solver s = {job,
                    {system, job->options.threads, pairs ? noise * noise : noise,
                     .scratch = rest + 2 * vector},
                    pairs,
                    ew_power_in(memory, square, pairs),
                    ew_power_in(memory + matrix, square, pairs),
                    ew_power_in(rest, &row, pairs),
                    ew_power_in(rest + vector, &row, pairs),
                    reading};
        ew_job_name_method(job, pairs ? "in double-double" : "scaling and squaring");
        if (diagonals)
            find_diagonals(&s, diagonals);
        else
            integrate(&s);
    }
    free(memory);
    free(reading);
    return code;
}

static expwalk_code solve(ew_job *job)
{
    if (job->op->n > MOST_ROWS)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "dense takes up to %d rows, and %d matter here; use the kernel rational or "
                       "krylov",
                       MOST_ROWS, job->op->n);
    if (ew_state_prepare(job))
        return EXPWALK_EINPUT;
    ew_system system;
    expwalk_code code = ew_system_open(&system, job);
    ew_job_ready(job);
    if (!code)
        code = solve_in(job, &system, false, NULL);
    bool lacks_memory = !code && ew_state_needs_more(job) && solve_in(job, &system, true, NULL);
    ew_system_close(&system);
    if (lacks_memory)
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rounding may exceed the tolerance, and double-double precision does not "
                        "fit in memory; loosen the tolerance or allow more memory");
    else if (!code)
        ew_state_conclude(job);
    return code;
}

expwalk_code ew_dense_diagonal(ew_job *job, bool pairs, ew_wide *entries)
{
    ew_system system;
    expwalk_code code = ew_system_open(&system, job);
    if (!code)
        code = solve_in(job, &system, pairs, entries);
    ew_system_close(&system);
    return code;
}

/* As if the exponential were full. Double precision serves if the tolerance is above the error
 * that the shadows will show, which grows with the norm unless signs are kept. */
static ew_forecast forecast(const ew_job *job)
{
    if (job->op->n > MOST_ROWS)
        return (ew_forecast){INFINITY, 0};
    int32_t size = job->op->n + job->question.source_terms, times = job->question.times;
    double places = (double)size * size, entries = (double)job->op->entries, work = 50 * call_work;
    double norm = fmin(ew_matrix_norm(job), DBL_MAX), tolerance = ew_job_tolerance(job, 1);
    bool cancels = !ew_keeps_signs(job);
    ew_pattern full = {.terms = places * size};
    for (int pairs = 0; pairs <= (tolerance < 1e-12 * (cancels ? 1 + norm / 10 : 1)); pairs++)
        work += work_of(plan_for(size, norm / times, times, pairs), &full, places, entries, times,
                        cancels, pairs);
    return (ew_forecast){work, ew_bytes_with(job, 40) + 24 * entries + places / 8};
}

const ew_kernel ew_dense = {
    {"dense", "scaling and squaring, for small systems", .targets = EW_ALL_TARGETS, ""},
    .solve = solve,
    .forecast = forecast};
