/* The Lanczos method, without restarts (Druskin and Knizhnerman 1989; Saad 1992).
 *
 * A scalar target needs two vectors, and half the steps if it is u itself (Gauss quadrature; Golub
 * and Meurant 2010). A whole vector is summed from the basis, which is kept or computed again.
 * Lost orthogonality does no harm: the error bound rests on the recurrence alone. */
#include "krylov/lanczos.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/answer.h"
#include "krylov/contour.h"
#include "krylov/recurrence.h"
#include "krylov/vectors.h"

static const double grace = 3e8; /* the work for a best answer after an interruption */

enum {
    MAX_STEPS = 1 << 14,
    ROOM = MAX_STEPS + 1, /* in each small array */
    SMALL_ARRAYS = 8,
    LASTING_MARGIN = 3,
    EQUAL_TERM_ROUNDINGS = 24
};

typedef struct {
    ew_job *job;
    ew_space space;
    ew_recurrence recurrence;
    ew_direction start;
    bool gauss;
    int steps, taken; /* that the answer uses, and in all */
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

/* The mean of |exp(tau (T - rightmost)) c|^2 over tau from 0 to s is at most c^T R c, where R is
 * the inverse of 1 - s (T - rightmost). Returns its root, by an LDL^T factorisation. A NULL c
 * stands for e_1. */
static double lasting_part(const lanczos *l, const double *c, double s, double rightmost)
{
    const double *diagonal = l->recurrence.diagonal, *beside = l->recurrence.lengths;
    double pivot = INFINITY, solved = 0, sum = 0;
    for (int j = 0; j < l->steps; j++) {
        double multiplier = s * beside[j] / pivot;
        pivot = 1 + s * (rightmost - diagonal[j]) - multiplier * s * beside[j];
        solved = (c ? c[j] : j == 0) + multiplier * solved;
        sum += solved * solved / pivot;
        if (!(pivot > 0))
            return 1;
    }
    return sqrt(sum);
}

/* Rounding in a product is eps |M| times the vector, so over time it comes to eps |M| s. But it
 * acts only on what lasts of u, and only what lasts of the target sees it. Modes outside the basis
 * get a random part of it, which follows the size of the entries. */
static double lasting_share(const lanczos *l, double s, double rightmost)
{
    const ew_space *space = &l->space;
    double of_start = fmin(1, LASTING_MARGIN * lasting_part(l, NULL, s, rightmost));
    double of_target = LASTING_MARGIN * lasting_part(l, l->recurrence.targets, s, rightmost);
    double outside = LASTING_MARGIN * (double)(space->w_sum / space->w_norm) * l->start.peak *
                     exp(s * fmax(0, space->row_growth - fmax(rightmost, 0)));
    return fmin(of_start, fmax(of_start * of_target, outside));
}

/* The answer at time k; leaves its coordinates in the basis in contour.y. */
static ew_answer answer_at(lanczos *l, int32_t k)
{
    const ew_space *space = &l->space;
    const double *y = l->contour.y, *targets = l->recurrence.targets;
    double s = ew_job_time(l->job, k), rightmost = ew_rightmost(&l->ritz);
    ew_integral integral = ew_contour_integrate(&l->contour, s, space->norm);
    bool whole = l->job->question.target == EXPWALK_VECTOR;
    long double size = fabsl(l->start.scale) * space->w_norm;
    double share = ew_rounding_share(space, l->start, targets, l->steps, rightmost, s);
    double norm = space->norm * fmin(1, lasting_share(l, s, rightmost) / share);
    /* Gauss quadrature trusts the inner products, and the equal terms of the first round alike. */
    norm += l->gauss ? EQUAL_TERM_ROUNDINGS * fabs(l->recurrence.diagonal[0]) : 0;
    l->scale = integral.scale * l->start.scale;
    ew_answer answer = {whole ? fabsl(l->scale) * sqrt(ew_dot(l->steps, y, y))
                              : l->scale * space->w_norm *
                                    ew_dot(l->gauss ? 1 : l->steps, targets, y),
                        size * ew_truncation(space, &l->ritz, l->gauss ? 2 : 1, l->rate, s),
                        size * share * (integral.rounding + ew_basis_rounding(&l->ritz, s, norm))};
    /* These two values are lower bounds, so more steps cannot undo an overflow. */
    if ((whole || l->gauss) && fabsl(answer.value) > DBL_MAX)
        answer.truncation = 0;
    /* Nor can they undo rounding that overflows: Ritz values only rise. */
    if (answer.rounding > DBL_MAX)
        answer.truncation = fminl(answer.truncation, answer.rounding / 16);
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
    double step_work = ew_lanczos_step_work(l->job->op);
    for (int tested = 0;;) {
        ew_recurrence_step(&l->recurrence, l->steps);
        l->taken = ++l->steps;
        bool last = l->steps == MAX_STEPS || ew_job_stopped(l->job) ||
                    !(l->recurrence.lengths[l->steps] > EW_UNDERFLOW_LENGTH);
        double test_work = ew_lanczos_test_work(l->steps);
        if (!last && (l->steps - tested) * step_work < 8 * test_work && l->steps < 1.3 * tested + 2)
            continue;
        tested = l->steps;
        ew_job_spend(l->job, test_work);
        if (!find_ritz_values(l))
            return false;
        if (last || is_finished(l, expected_steps))
            return true;
        note_least_entry(l);
    }
}

/* x = the sum of weights[j * times + k] times vector j, at each time k, without its scale. False if
 * that was interrupted. */
static bool sum_basis(lanczos *l, const double *weights, bool stopped)
{
    ew_recurrence *r = &l->recurrence;
    int32_t times = l->job->question.times;
    int kept = l->taken <= r->stored + 1 || l->steps <= r->stored ? l->steps : r->stored;
    if (kept == 0) {
        ew_recurrence_start(r);
        kept = 1;
    }
    for (int32_t k = 0; k < times; k++) {
        for (int j = 0; j < kept; j++)
            l->contour.y[j] = weights[j * times + k];
        ew_update x = {l->job->result->vector + k * l->space.n, l->space.n, 1, 1, true, true};
        ew_space_combine(&l->space, (ew_combination){r->vectors, l->contour.y, kept}, x);
    }
    for (int j = kept; j < l->steps; j++) {
        if (!stopped && ew_job_interrupted(l->job))
            return false;
        ew_recurrence_replay(r, j - 1, weights + (ptrdiff_t)j * times);
    }
    return true;
}

static expwalk_code store_vectors(lanczos *l, bool stopped)
{
    ew_job *job = l->job;
    int32_t times = job->question.times;
    double *weights = ew_allocate((size_t)times * (size_t)l->steps, sizeof *weights, job->error);
    long double *scales = ew_allocate((size_t)times, sizeof *scales, job->error);
    expwalk_code code = weights && scales ? EXPWALK_OK : EXPWALK_EMEMORY;
    for (int32_t k = 0; !code && k < times; k++) {
        ew_answer_store(job, k, answer_at(l, k));
        /* A scale that is safely within range goes into the weights, which saves a pass. */
        long double safe = fabsl(logl(fabsl(l->scale))) < 100 ? l->scale : 1;
        scales[k] = l->scale / safe;
        for (int j = 0; j < l->steps; j++)
            weights[j * times + k] = (double)safe * l->contour.y[j] / l->recurrence.lengths[j];
    }
    bool whole = !code && sum_basis(l, weights, stopped);
    for (int32_t k = 0; !code && k < times; k++) {
        double *x = job->result->vector + k * l->space.n;
        if (scales[k] != 1)
            ew_space_combine(&l->space, (ew_combination){x, l->space.ones, 1},
                             (ew_update){x, l->space.n, scales[k], scales[k], true, true});
        job->result->errors[k] = whole ? job->result->errors[k] : INFINITY;
    }
    free(weights);
    free(scales);
    return code;
}

/* Once interrupted, it answers from the steps that are stored or quick to repeat. */
static expwalk_code answer_whole(lanczos *l)
{
    bool stopped = ew_job_interrupted(l->job);
    double affordable = l->recurrence.stored + 1 + grace / ew_lanczos_replay_work(l->job);
    if (stopped && l->steps > affordable) {
        l->steps = (int)affordable;
        if (!find_ritz_values(l))
            return EXPWALK_OK;
    }
    return store_vectors(l, stopped);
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
    ew_job_name_method(job, l->gauss ? "Lanczos, Gauss quadrature" : "Lanczos");
    job->result->cycles++;
    if (!ew_can_start(job, l->start) || !iterate(l, expected_steps))
        return EXPWALK_OK;
    if (job->result->vector)
        return job->work > job->most_work ? EXPWALK_OK : answer_whole(l);
    for (int32_t k = 0; k < job->question.times; k++)
        ew_answer_store(job, k, answer_at(l, k));
    return EXPWALK_OK;
}

expwalk_code ew_lanczos(ew_job *job, const ew_plan *plan)
{
    static const ew_polynomial no_history = {NULL, NULL, 0, 0};
    lanczos l = {.job = job};
    if (ew_space_open(&l.space, job, 2))
        return EXPWALK_EMEMORY;
    int stored = plan->stored;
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
        code = run(&l, plan->steps);
    }
    free(vectors);
    free(small);
    ew_space_close(&l.space);
    return code;
}
