/* The restarted method's memory, and its way from leg to leg. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/leg.h"
#include "krylov/plan.h"

/* Whether legs like this one would take too long, or have already lost every digit. */
static bool is_hopeless(const ew_solver *s, const ew_leg *leg, double products)
{
    double step = (double)(s->job->op->entries + s->space.size * s->arnoldi.room) + 1e5;
    return products * step * (1 - leg->begin) > EW_MAX_VISITS * leg->length ||
           !(leg->start_error < leg->start.scale) || !isfinite(leg->start.scale);
}

/* `state` keeps the start of any leg but the first, in case it has to be repeated. */
static void travel(ew_solver *s, double *state)
{
    size_t bytes = (size_t)s->space.size * sizeof *state;
    ew_leg leg = {.length = 1, .start = ew_initial_direction(&s->space, s->arnoldi.vectors)};
    for (double products = 0; !is_hopeless(s, &leg, products);) {
        uint64_t before = s->job->result->products;
        ew_leg_outcome outcome = ew_leg_run(s, &leg);
        products = (double)(s->job->result->products - before);
        if (outcome == EW_LEG_DONE && leg.end < 1) {
            ew_direction start = ew_normalise(&s->space, memcpy(state, s->end_state, bytes));
            start.scale *= leg.start.scale;
            leg = (ew_leg){leg.end, leg.easy ? 2 * leg.length : leg.length, leg.end_time, start,
                           .start_error = leg.end_error};
        } else if (outcome != EW_LEG_TOO_LONG) {
            return;
        }
        if (leg.begin > 0)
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
static void lay_out(ew_solver *s, double *small, size_t roots)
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
    ew_solver s = {.job = job, .cycle = cycle, .expected_steps = steps};
    size_t room = (size_t)cycle.steps + (size_t)cycle.kept + 2, roots = EW_LEG_MAX_ROOTS + 2 * room;
    if (ew_space_open(&s.space, job, (int)room))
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
        ew_bound_growth(&s.space, vectors);
        ew_name_method(job, "%s, restart %d, deflate %d", symmetric ? "Lanczos" : "Arnoldi",
                       cycle.steps, cycle.kept);
        travel(&s, s.end_state + stride);
    }
    free(vectors);
    free(small);
    free(s.answers);
    ew_schur_close(&s.schur);
    ew_space_close(&s.space);
    return code;
}
