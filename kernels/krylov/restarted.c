/* Restarted Arnoldi (Eiermann and Ernst 2006), with deflation (Eiermann, Ernst and Guettel 2011)
 * and each cycle's correction by quadrature (Frommer, Guettel and Schweitzer 2014).
 *
 * Time is cut into substeps where one would not do. This file has their sequence, and the memory.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/plan.h"
#include "krylov/substep.h"

#define BAD_SCALING 1e3 /* the norm over the spectral radius */

enum {
    POWER_STEPS = 16 /* to settle, and as many to measure */
};

/* Whether substeps like this one would take too long, or have already lost every digit. */
static bool is_hopeless(const ew_restarter *s, const ew_substep *substep, double products)
{
    double step = (double)(s->job->op->entries + s->space.size * s->arnoldi.room) + 1e5;
    return products * step * (1 - substep->begin) > EW_MAX_VISITS * substep->length ||
           !(substep->start_error < substep->start.scale) || !isfinite(substep->start.scale);
}

typedef struct {
    const double *from;
    double *to;
} pair;

static void multiply(const ew_space *space, const void *context, ew_chunk chunk, double *sums)
{
    (void)sums;
    const pair *p = context;
    ew_space_product(space, p->from, chunk, p->to + chunk.first);
}

/* Whether the power method finds the spectrum tiny beside the norm, as where the unknowns differ
 * greatly in scale. Orthogonal bases suffer from that, and Taylor steps do not. */
static bool is_badly_scaled(ew_restarter *s)
{
    double *vectors[2] = {s->arnoldi.vectors, s->arnoldi.vectors + s->space.stride};
    long double growth = 1;
    ew_initial_direction(&s->space, vectors[0]);
    for (int step = 0; step < 2 * POWER_STEPS; step++) {
        double *next = vectors[(step + 1) % 2];
        ew_space_sweep(&s->space, multiply, &(pair){vectors[step % 2], next}, 0, NULL);
        long double scale = ew_normalise(&s->space, next).scale * fabs(s->job->question.time);
        growth *= step < POWER_STEPS ? 1 : scale;
        s->job->result->products++;
    }
    return BAD_SCALING * powl(growth, 1.0L / POWER_STEPS) < s->space.norm;
}

/* The times after a substep that was cut short get its last state, with an unknown error. */
static void answer_from_state(ew_restarter *s, const ew_substep *substep)
{
    ew_direction end = ew_normalise(&s->space, s->end_state);
    long double scale = end.scale * substep->start.scale;
    double *vectors = s->job->result->vector;
    for (int32_t k = substep->end_time; k < s->job->question.times; k++) {
        ew_answer answer = {scale * s->space.w_norm * end.target, INFINITY, 0};
        if (vectors) {
            ew_update update = {vectors + k * s->space.n, s->space.n, scale, scale, true, true};
            answer.value = ew_space_combine(
                &s->space, (ew_combination){s->end_state, s->space.ones, 1}, update);
        }
        ew_answer_store(s->job, k, answer);
    }
}

/* `state` keeps the start of any substep but the first, in case it has to be repeated. */
static void integrate(ew_restarter *s, double *state)
{
    size_t bytes = (size_t)s->space.size * sizeof *state;
    ew_job_region(s->job, "setup", true);
    ew_bound_growth(&s->space, s->arnoldi.vectors);
    ew_substep substep = {.length = 1,
                          .start = ew_initial_direction(&s->space, s->arnoldi.vectors)};
    ew_end_setup(s->job);
    if (!ew_can_start(s->job, substep.start))
        return;
    bool suspect = !s->job->op->symmetric;
    for (double products = 0; !is_hopeless(s, &substep, products); suspect = false) {
        uint64_t before = s->job->result->products;
        ew_substep_outcome outcome = ew_substep_run(s, &substep);
        products = (double)(s->job->result->products - before);
        if (outcome == EW_SUBSTEP_DONE && substep.end < 1) {
            ew_direction start = ew_normalise(&s->space, memcpy(state, s->end_state, bytes));
            start.scale *= substep.start.scale;
            substep = (ew_substep){substep.end, substep.easy ? 2 * substep.length : substep.length,
                                   substep.end_time, start, .start_error = substep.end_error};
        } else if (outcome != EW_SUBSTEP_TOO_LONG) {
            if (outcome == EW_SUBSTEP_STOPPED && substep.end < 1)
                answer_from_state(s, &substep);
            return;
        }
        if (suspect && is_badly_scaled(s))
            return;
        if (substep.begin > 0)
            memcpy(s->arnoldi.vectors, state, bytes);
        else
            ew_initial_direction(&s->space, s->arnoldi.vectors);
    }
}

static double *take(double **memory, size_t count)
{
    *memory += count;
    return *memory - count;
}

/* Divides `small` among the arrays that do not grow with n. */
static void lay_out(ew_restarter *s, double *small, size_t roots)
{
    size_t room = (size_t)s->arnoldi.room;
    s->contour = (ew_contour){&s->history, &s->schur.values,
                              0,           ew_schur_solve,
                              &s->schur,   .x = (double complex *)take(&small, 2 * room)};
    s->contour.y = take(&small, 2 * room);
    s->coordinates = take(&small, room);
    s->arnoldi.targets = take(&small, room);
    s->arnoldi.sums = take(&small, 2 * room);
    s->arnoldi.h = take(&small, room * room);
    s->history.real = take(&small, roots);
    s->history.imaginary = take(&small, roots);
    s->residual.real = take(&small, roots);
    s->residual.imaginary = take(&small, roots);
}

expwalk_code ew_restarted(ew_job *job, ew_cycle cycle, double steps)
{
    ew_restarter s = {.job = job, .cycle = cycle, .expected_steps = steps};
    size_t room = (size_t)cycle.steps + (size_t)cycle.kept + 2,
           roots = EW_SUBSTEP_MAX_ROOTS + 2 * room;
    if (ew_space_open(&s.space, job, (int)room + 1))
        return EXPWALK_EMEMORY;
    size_t stride = (size_t)s.space.stride;
    double *vectors = ew_allocate(stride, (room + 2) * sizeof *vectors, job->error);
    double *small = ew_allocate(room * (room + 8) + 4 * roots, sizeof *small, job->error);
    s.answers = ew_allocate((size_t)job->question.times, sizeof *s.answers, job->error);
    expwalk_code code = ew_schur_open(&s.schur, (int)room, job->error);
    if (!vectors || !small || !s.answers)
        code = EXPWALK_EMEMORY;
    if (!code) {
        bool symmetric = job->op->symmetric && !job->question.source && room < (size_t)s.space.size;
        s.arnoldi = (ew_arnoldi){&s.space, (int)room, .symmetric = symmetric, .vectors = vectors};
        s.end_state = vectors + room * stride;
        lay_out(&s, small, roots);
        ew_job_name_method(job, "%s, restart %d, deflate %d", symmetric ? "Lanczos" : "Arnoldi",
                           cycle.steps, cycle.kept);
        integrate(&s, s.end_state + stride);
    }
    free(vectors);
    free(small);
    free(s.answers);
    ew_schur_close(&s.schur);
    ew_space_close(&s.space);
    return code;
}
