/* The Lanczos method, without restarts (Druskin and Knizhnerman 1989; Saad 1992).
 *
 * A scalar target needs two vectors, and half the steps if it is u itself (Gauss quadrature; Golub
 * and Meurant 2010). A whole vector keeps what fits of the basis and recomputes the rest.
 * Lost orthogonality does no harm: the error bound rests on the recurrence alone. */
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/answer.h"
#include "krylov/contour.h"
#include "krylov/plan.h"
#include "krylov/recurrence.h"
#include "krylov/vectors.h"

#define MAX_STORED_BYTES 4e9

enum {
    ROOM = EW_LANCZOS_MAX_STEPS + 1, /* in each small array */
    SMALL_ARRAYS = 8
};

typedef struct {
    ew_job *job;
    ew_space space;
    ew_recurrence recurrence;
    ew_direction start;
    bool gauss;
    int steps;
    ew_polynomial ritz;
    ew_exclusion exclusion;
    double rate;
    ew_contour contour;
    long double scale; /* of contour.y */
} lanczos;

/* x = (z - T)^-1 e_1, eliminating from the last row up. */
static double solve_tridiagonal(const void *context, double complex z, double complex *x)
{
    const lanczos *l = context;
    const double *diagonal = l->recurrence.diagonal, *beside = l->recurrence.lengths;
    double complex below = 0;
    for (int j = l->steps - 1; j >= 0; j--) {
        x[j] = ew_reciprocal(z - diagonal[j] - below);
        below = beside[j] * beside[j] * x[j];
    }
    for (int j = 1; j < l->steps; j++)
        x[j] *= beside[j] * x[j - 1];
    return 0;
}

/* Brings the Ritz values and the assumed growth up to l->steps. False if LAPACK fails. */
static bool find_ritz_values(lanczos *l)
{
    const ew_recurrence *r = &l->recurrence;
    size_t bytes = (size_t)l->steps * sizeof(double);
    l->ritz.count = l->contour.size = l->steps;
    l->ritz.log_gain = 0;
    for (int j = 1; j <= l->steps; j++)
        l->ritz.log_gain += logl(r->lengths[j]);
    if (LAPACKE_dsterf_work(l->steps, memcpy(l->ritz.real, r->diagonal, bytes),
                            memcpy(l->contour.y, r->lengths + 1, bytes)))
        return false;
    l->rate = ew_exclusion_rate(&l->exclusion, &l->space, &l->ritz);
    return true;
}

/* The answer at time k; leaves its coordinates in the basis in contour.y. */
static ew_answer answer_at(lanczos *l, int32_t k)
{
    const ew_space *space = &l->space;
    const double *y = l->contour.y, *targets = l->recurrence.targets;
    double s = (k + 1.0) / l->job->question.times;
    ew_integral integral = ew_contour_integrate(&l->contour, s, space->norm);
    bool whole = l->job->question.target == EXPWALK_VECTOR;
    long double size = fabsl(l->start.scale) * space->w_norm;
    l->scale = integral.scale * l->start.scale;
    ew_answer answer = {
        whole ? fabsl(l->scale) * sqrt(ew_dot(l->steps, y, y))
              : l->scale * space->w_norm * ew_dot(l->gauss ? 1 : l->steps, targets, y),
        size * ew_truncation(&l->ritz, l->gauss ? 2 : 1, l->rate, s),
        size * (integral.rounding + ew_basis_rounding(&l->ritz, s, space->norm)) *
            ew_rounding_share(space, l->start, targets, l->steps, ew_rightmost(&l->ritz), s)};
    /* These two values are lower bounds, so more steps cannot undo an overflow. */
    if ((whole || l->gauss) && fabsl(answer.value) > DBL_MAX)
        answer.truncation = 0;
    return answer;
}

static bool is_finished(lanczos *l, double expected_steps)
{
    int32_t last = l->job->question.times - 1;
    ew_answer answer = answer_at(l, last);
    ew_answer_report(l->job, answer, l->steps / expected_steps);
    bool finished = ew_answer_is_final(l->job, answer);
    for (int32_t k = 0; finished && k < last; k++)
        finished = ew_answer_is_final(l->job, answer_at(l, k));
    return finished;
}

static void note_least_entry(lanczos *l)
{
    const ew_recurrence *r = &l->recurrence;
    const double *latest = ew_recurrence_vector(r, l->steps);
    if (latest && ew_exclusion_helps(&l->space, &l->ritz) &&
        l->exclusion.least_entry < sqrt(DBL_EPSILON)) {
        double least = ew_least_entry(&l->space, latest);
        ew_exclusion_note(&l->exclusion, &l->ritz, least / r->lengths[l->steps]);
    }
}

/* Takes steps, testing as often as the tests stay cheap beside them. False if LAPACK fails. */
static bool iterate(lanczos *l, double expected_steps)
{
    double step_work = ew_product_work(l->job->op) + 5 * ew_vector_work(l->job->op);
    for (int tested = 0;;) {
        ew_recurrence_step(&l->recurrence, l->steps++);
        bool last = l->steps == EW_LANCZOS_MAX_STEPS || ew_job_stopped(l->job) ||
                    !(l->recurrence.lengths[l->steps] > EW_UNDERFLOW_LENGTH);
        double test_work = 2e4 + l->steps * (1500 + 20.0 * l->steps);
        if (!last && (l->steps - tested) * step_work < 8 * test_work && l->steps < 1.3 * tested + 2)
            continue;
        tested = l->steps;
        if (!find_ritz_values(l))
            return false;
        if (last || is_finished(l, expected_steps))
            return true;
        note_least_entry(l);
    }
}

/* Adds `count` vectors from `first` on to x at each time. */
static void add_vectors(lanczos *l, const double *weights, const long double *scales, int first,
                        int count)
{
    const double *basis = ew_recurrence_vector(&l->recurrence, first);
    for (int32_t k = 0; k < l->job->question.times; k++) {
        ew_combination part = {basis, weights + (int64_t)k * l->steps + first, count};
        ew_update update = {l->job->result->vector + k * l->space.n,
                            l->space.n,
                            scales[k],
                            scales[k],
                            first == 0,
                            true};
        ew_space_combine(&l->space, part, update);
    }
}

/* False if time ran out. */
static bool assemble(lanczos *l, const double *weights, const long double *scales)
{
    ew_recurrence *r = &l->recurrence;
    if (l->steps <= r->stored + 1) {
        add_vectors(l, weights, scales, 0, l->steps);
        return true;
    }
    add_vectors(l, weights, scales, 0, r->stored);
    for (int j = r->stored; j < l->steps; j++) {
        if (ew_job_stopped(l->job))
            return false;
        if (j == 0)
            ew_recurrence_start(r);
        else
            ew_recurrence_step(r, j - 1);
        add_vectors(l, weights, scales, j, 1);
    }
    return true;
}

static expwalk_code store_vectors(lanczos *l)
{
    ew_job *job = l->job;
    int32_t times = job->question.times;
    double *weights = ew_allocate((size_t)times * (size_t)l->steps, sizeof *weights, job->error);
    long double *scales = ew_allocate((size_t)times, sizeof *scales, job->error);
    for (int32_t k = 0; weights && scales && k < times; k++) {
        ew_answer_store(job, k, answer_at(l, k));
        scales[k] = l->scale;
        for (int j = 0; j < l->steps; j++)
            weights[(int64_t)k * l->steps + j] = l->contour.y[j] / l->recurrence.lengths[j];
    }
    expwalk_code code = weights && scales ? EXPWALK_OK : EXPWALK_EMEMORY;
    if (!code && !assemble(l, weights, scales))
        for (int32_t k = 0; k < times; k++)
            job->result->errors[k] = INFINITY;
    free(weights);
    free(scales);
    return code;
}

static expwalk_code run(lanczos *l, double expected_steps)
{
    ew_job *job = l->job;
    ew_recurrence *r = &l->recurrence;
    ew_job_region(job, "setup", true);
    l->start = ew_recurrence_start(r);
    l->gauss = ew_target_is_start(job);
    l->exclusion = ew_exclusion_new();
    if (ew_exclusion_helps(&l->space, &l->ritz))
        ew_exclusion_note(&l->exclusion, &l->ritz,
                          r->from_ones ? l->start.peak : ew_least_entry(&l->space, r->vectors));
    ew_end_setup(job);
    ew_job_name_method(job, l->gauss ? "Lanczos, Gauss quadrature" : "Lanczos");
    job->result->cycles++;
    if (!ew_can_start(job, l->start) || !iterate(l, expected_steps))
        return EXPWALK_OK;
    if (!job->result->vector) {
        for (int32_t k = 0; k < job->question.times; k++)
            ew_answer_store(job, k, answer_at(l, k));
        return EXPWALK_OK;
    }
    /* With no time left to recompute, the stored vectors give the best answer. */
    if (ew_job_stopped(job) && l->steps > r->stored + 1 && r->stored > 0) {
        l->steps = r->stored;
        if (!find_ritz_values(l))
            return EXPWALK_OK;
    }
    return store_vectors(l);
}

static int vectors_to_store(const ew_job *job)
{
    if (job->question.target != EXPWALK_VECTOR)
        return 0;
    double bytes = MAX_STORED_BYTES;
    if (job->options.max_bytes)
        bytes = fmin(bytes, (double)job->options.max_bytes - ew_bytes_with(job, 2));
    return (int)fmin(EW_LANCZOS_MAX_STORED, bytes / (8.0 * job->op->n + 128));
}

expwalk_code ew_lanczos(ew_job *job, double steps)
{
    static const ew_polynomial no_history = {NULL, NULL, 0, 0};
    lanczos l = {.job = job};
    if (ew_space_open(&l.space, job, 2))
        return EXPWALK_EMEMORY;
    int stored = vectors_to_store(job);
    size_t room = ROOM;
    double *vectors =
        ew_allocate((size_t)l.space.stride, (stored + 2) * sizeof(double), job->error);
    double *small = ew_allocate(SMALL_ARRAYS * room, sizeof *small, job->error);
    expwalk_code code = EXPWALK_EMEMORY;
    if (vectors && small) {
        bool from_ones = ew_vector_is_constant(&job->question.u) && !job->result->vector;
        l.recurrence = (ew_recurrence){.space = &l.space,
                                       .vectors = vectors,
                                       .stored = stored,
                                       .from_ones = from_ones,
                                       .diagonal = small,
                                       .lengths = small + room,
                                       .targets = small + 2 * room};
        l.ritz.real = small + 3 * room;
        l.contour = (ew_contour){.history = &no_history,
                                 .ritz = &l.ritz,
                                 .solve = solve_tridiagonal,
                                 .context = &l,
                                 .x = (double complex *)(small + 4 * room),
                                 .y = small + 6 * room};
        code = run(&l, steps);
    }
    free(vectors);
    free(small);
    ew_space_close(&l.space);
    return code;
}
