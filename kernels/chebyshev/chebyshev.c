/* The Chebyshev propagator (Tal-Ezer and Kosloff, J. Chem. Phys. 81, 1984). With tA mapped to a
 * matrix B whose spectrum is in [-1, 1] or [-i, i],
 *
 *     x(t) = the sum of c_k p_k,    p_0 = u,    p_1 = B u,    p_{k+1} = 2 B p_k -+ p_{k-1}.
 *
 * The error of each partial sum is bounded before any product. Only the tolerance has to wait,
 * where it is relative to the answer. */
#include "chebyshev/chebyshev.h"

#include <string.h>

#include "chebyshev/expansion.h"

static const double range = EW_CHEBYSHEV_RANGE;

/* Of the start and the source together; far below their rounding. See ew_grid_step. */
static const double floor_share = 1e-30;

static bool in_range(long double size)
{
    return size > 1 / range && size < range;
}

/* What x(t) could reach if A were 0. */
static long double size_of_inputs(const expwalk_question *q, const ew_series_sizes *sizes)
{
    long double size = sizes->u, power = 1;
    for (int j = 0; j < q->source_terms; j++) {
        power *= fabs(q->time) / (j + 1.0L);
        size += power * sizes->source[j];
    }
    return size;
}

/* Whether nothing can overflow, and no underflow can matter. */
static bool is_representable(const ew_expansion *e, const ew_series_sizes *sizes, long double size)
{
    const ew_potentials *potentials = e->job->op->potentials;
    double growth = exp(e->segment.top), norm = fmax(potentials[0].most, potentials[1].most);
    double largest = e->series.most[e->series.length - 1] / sizes->weights;
    for (int32_t time = 0; time < e->job->question.times; time++)
        if (!(e->series.times[time].rounding < range))
            return false;
    return in_range(size) && in_range(sizes->weights) && in_range(growth) &&
           in_range(growth * size) && largest < range * range && norm < range &&
           fabs(e->job->question.time) < range;
}

/* The degree past which no time gains anything. */
static int32_t last_degree(const ew_expansion *e)
{
    int32_t last = 1;
    for (int32_t time = 0; time < e->job->question.times; time++)
        last = e->series.times[time].last > last ? e->series.times[time].last : last;
    return last;
}

/* The degree that is enough if each answer is as large as its error allows, and so is not more
 * than is needed. If that is already reached, the tolerance is on each entry, and takes all. */
static int32_t next_degree(const ew_expansion *e)
{
    const expwalk_result *result = e->job->result;
    int32_t next = 1;
    bool missed = e->degree < 0;
    for (int32_t time = 0; time < result->times; time++) {
        const ew_series_time *at = &e->series.times[time];
        double value = fabs(result->values[time]), error = result->errors[time];
        double allowed = ew_job_tolerance(e->job, value + error) - at->rounding;
        int32_t degree = ew_series_degree(&e->series, time, allowed);
        degree = degree < at->last ? degree : at->last;
        next = degree > next ? degree : next;
        missed |= error > ew_job_tolerance(e->job, value);
    }
    return !missed || e->job->options.full_precision ? last_degree(e)
           : next > e->degree                        ? next
                                                     : e->degree + 2;
}

static void advance_to(ew_expansion *e, int32_t degree)
{
    ew_job *job = e->job;
    int32_t last = job->question.times - 1, products = ew_expansion_products(e, degree);
    double step = ew_chebyshev_step_work(job, e->wavefront.grid.slices.slices != NULL);
    ew_job_spend(job, (products - e->wavefront.k) * step);
    while (e->degree < degree && !ew_job_stopped(job)) {
        ew_expansion_advance(e, degree);
        double seconds = ew_now() - job->started - job->result->setup_seconds;
        ew_job_progress(job, job->result->values[last], INFINITY,
                        seconds * (products - e->wavefront.k) / e->wavefront.k);
    }
}

static void sum_series(ew_expansion *e, double size)
{
    ew_job *job = e->job;
    ew_segment segment = e->segment;
    int32_t last = last_degree(e);
    e->wavefront.step = (ew_grid_step){2 * job->question.time / segment.radius,
                                       -2 * segment.centre / segment.radius,
                                       segment.imaginary ? 1 : -1, floor_share * size};
    e->wavefront.visits_odd = job->result->vector && !job->question.source;
    if (job->question.target == EXPWALK_ENTRY) {
        e->wavefront.focus = job->question.entry;
        e->wavefront.horizon = last;
    }
    ew_expansion_settle(e);
    do {
        advance_to(e, next_degree(e));
        ew_expansion_settle(e);
    } while (!ew_job_stopped(job) && e->degree < last && ew_job_first_miss(job) >= 0);
}

static void clear_vectors(const ew_job *job)
{
    if (job->result->vector)
        memset(job->result->vector, 0,
               (size_t)job->question.times * (size_t)job->op->n * sizeof(double));
}

static void conclude(ew_expansion *e)
{
    ew_job *job = e->job;
    if (e->degree < 0)
        clear_vectors(job);
    int32_t k = ew_job_first_miss(job);
    const expwalk_result *result = job->result;
    if (job->op->block.staging && !ew_expansion_is_bounded(e)) {
        for (k = 0; k < result->times; k++) {
            result->values[k] = 0;
            result->errors[k] = INFINITY;
        }
        clear_vectors(job);
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the series grows: the spectrum of the caller's "
                        "product lies outside its bounds; widen them, or use krylov");
    } else if (k >= 0 && e->degree < last_degree(e))
        ew_job_conclude(job, EXPWALK_BUDGET, "stopped before the tolerance was met");
    else if (k >= 0 && result->errors[k] > ew_job_tolerance(job, result->values[k]))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rounding may reach %.1e, as the answer is small beside the terms of the "
                        "series (|tA| is up to %.1e, and the growth up to exp(%.3g)); loosen the "
                        "tolerance, or use krylov, taylor or dense",
                        result->errors[k], e->segment.norm, e->segment.top);
    else
        ew_job_converge(job);
}

static expwalk_code expand(ew_expansion *e, const ew_series_sizes *sizes)
{
    ew_job *job = e->job;
    if (ew_series_make(&e->series, job, e->segment, sizes))
        return EXPWALK_EMEMORY;
    ew_job_name_method(job, "%s spectrum%s", e->segment.imaginary ? "imaginary" : "real",
                       e->doubles ? ", two terms a product" : "");
    ew_job_ready(job);
    long double size = size_of_inputs(&job->question, sizes);
    if (size == 0 || sizes->weights == 0) {
        clear_vectors(job);
        memset(job->result->errors, 0, (size_t)job->question.times * sizeof(double));
        ew_job_converge(job);
    } else if (is_representable(e, sizes, size)) {
        sum_series(e, (double)size);
        conclude(e);
    } else {
        clear_vectors(job);
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the inputs or the bound on their growth, exp(%.3g), lie outside 1e-100 to "
                        "1e100; use krylov",
                        e->segment.top);
    }
    return EXPWALK_OK;
}

static expwalk_code solve(ew_job *job)
{
    const char *refusal = ew_chebyshev_refusal(job);
    if (refusal)
        return ew_fail(job->error, EXPWALK_EINPUT, "chebyshev %s", refusal);
    ew_expansion e;
    ew_series_sizes sizes;
    expwalk_code code = ew_expansion_open(&e, job, &sizes);
    if (!code)
        code = expand(&e, &sizes);
    ew_expansion_free(&e);
    return code;
}

const ew_kernel ew_chebyshev = {{"chebyshev",
                                 "a series with an error bound, for a real or imaginary spectrum",
                                 .targets = EW_ALL_TARGETS, ""},
                                solve,
                                ew_chebyshev_forecast,
                                .takes_blocks = true};
