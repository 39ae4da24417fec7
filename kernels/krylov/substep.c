#include "krylov/substep.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "krylov/plan.h"
#include "krylov/vectors.h"

#define MAX_CANCELLATION                                                                           \
    1e3                /* how far a correction may exceed the solution, and so cancel later        \
                        */
#define MAX_GROWTH 300 /* the exponent by which the state may grow or shrink in a substep */
#define MIN_TURNS 256  /* radians of oscillation that any substep may span */

typedef struct {
    ew_restarter *solver;
    ew_substep *substep;
    int cycles;           /* finished */
    long double log_gain; /* of the present cycle */
    ew_exclusion exclusion;
    double rate;
    ew_answer state;     /* at the substep's end: its norm and errors */
    long double natural; /* the size of the first cycle's answer there, for a start of norm 1 */
    long double cancellation;
} substep_state;

static void copy_roots(ew_polynomial *to, int place, const ew_polynomial *from, int first, int end)
{
    size_t bytes = (size_t)(end - first) * sizeof(double);
    memcpy(to->real + place, from->real + first, bytes);
    memcpy(to->imaginary + place, from->imaginary + first, bytes);
    to->count = place + end - first;
}

/* The kept Ritz values end the history, and the present cycle's replace them. */
static bool find_ritz_values(substep_state *c)
{
    ew_restarter *s = c->solver;
    const ew_arnoldi *a = &s->arnoldi;
    if (!ew_schur_factor(&s->schur, a->h, a->room, a->size))
        return false;
    s->schur.start = a->kept;
    s->contour.size = a->size;
    copy_roots(&s->residual, 0, &s->history, 0, s->history.count - a->kept);
    copy_roots(&s->residual, s->residual.count, &s->schur.values, 0, a->size);
    s->residual.log_gain = s->history.log_gain + c->log_gain;
    c->rate = ew_exclusion_rate(&c->exclusion, &s->space, &s->residual);
    return true;
}

static double time_at(const ew_job *job, int32_t k)
{
    return (k + 1.0) / job->question.times;
}

/* Ends the substep before the Ritz values oscillate too often for restarts and for the contour, or
 * take the state out of range. */
static void choose_end(substep_state *c, double limit)
{
    const ew_restarter *s = c->solver;
    const ew_polynomial *ritz = &s->schur.values;
    ew_substep *substep = c->substep;
    bool exact = c->log_gain == -INFINITY;
    double rightmost = ew_rightmost(ritz), turns = exact ? MIN_TURNS : 2.0 * s->cycle.steps + 8;
    double length = fmin(limit, 1 - substep->begin);
    for (int j = 0; j < ritz->count; j++) {
        double frequency = ritz->imaginary[j] - (rightmost - ritz->real[j]);
        if (frequency * length > turns)
            length = turns / frequency;
    }
    if (substep->begin + length < 1 && fabs(rightmost) * length > MAX_GROWTH)
        length = MAX_GROWTH / fabs(rightmost);
    substep->end = length < 1 - substep->begin ? substep->begin + length : 1;
    substep->length = substep->end - substep->begin;
    substep->end_time = substep->first_time;
    while (substep->end_time < s->job->question.times &&
           time_at(s->job, substep->end_time) <= substep->end)
        substep->end_time++;
}

/* The present cycle's correction after `elapsed`, with its coordinates left in the solver. */
static ew_integral correction(substep_state *c, double elapsed)
{
    ew_restarter *s = c->solver;
    ew_integral integral = ew_contour_integrate(&s->contour, elapsed, s->space.norm);
    ew_schur_expand(&s->schur, s->contour.y, s->coordinates);
    return integral;
}

/* Adds the correction to x, or only measures the sum, which must stay the same. */
static long double corrected_norm(substep_state *c, ew_update update, long double before,
                                  long double magnitude)
{
    const ew_restarter *s = c->solver;
    update.guess = before + magnitude;
    update.fresh = c->cycles == 0;
    ew_combination basis = {s->arnoldi.vectors, s->coordinates, s->arnoldi.size};
    return ew_space_combine(&s->space, basis, update);
}

/* Errors that are not the cycles' own, for a start of norm 1: rounding in the basis, and the error
 * of the start, which is taken to grow as the rightmost Ritz value or as y does. */
static long double inherited_error(const substep_state *c, double elapsed, double share,
                                   long double grown)
{
    const ew_restarter *s = c->solver;
    long double growth = fmaxl(expl(elapsed * ew_rightmost(&s->residual)), grown);
    long double error = share * ew_basis_rounding(&s->residual, elapsed, s->space.norm);
    if (c->substep->start_error > 0)
        error += growth * c->substep->start_error / c->substep->start.scale;
    return error;
}

/* The answer at time k with the present cycle. Unless `keep` is set, nothing changes. */
static ew_answer answer_at(substep_state *c, int32_t k, bool keep)
{
    ew_restarter *s = c->solver;
    const ew_arnoldi *a = &s->arnoldi;
    double elapsed = time_at(s->job, k) - c->substep->begin;
    ew_integral integral = correction(c, elapsed);
    long double size = c->substep->start.scale * s->space.w_norm;
    double share = ew_rounding_share(&s->space, c->substep->start, a->targets, a->size,
                                     ew_rightmost(&s->residual), elapsed);
    ew_answer answer = c->cycles ? s->answers[k] : (ew_answer){0, 0, 0};
    answer.truncation = size * ew_truncation(&s->residual, 1, c->rate, elapsed);
    answer.rounding += size * share * integral.rounding;
    long double most = fabsl(answer.value) + size * integral.magnitude;
    if (!s->job->result->vector) {
        answer.value += size * integral.scale * ew_dot(a->size, a->targets, s->coordinates);
    } else if (keep ||
               ew_answer_is_final(s->job, (ew_answer){most, answer.truncation,
                                                      answer.rounding + most * DBL_EPSILON})) {
        ew_update update = {.x = s->job->result->vector + k * s->space.n,
                            .rows = s->space.n,
                            .scale = size * integral.scale,
                            .keep = keep};
        answer.value = corrected_norm(c, update, answer.value, size * integral.magnitude);
    } else {
        return answer;
    }
    if (keep)
        s->answers[k] = answer;
    answer.rounding += size * inherited_error(c, elapsed, share, fabsl(answer.value) / size);
    return answer;
}

/* The truncation error at the substep's end, magnified by what a hidden eigenvalue could make of it
 * in the time that remains. Once it is below rounding in the least entry, it is rounding like any.
 */
static long double state_truncation(const substep_state *c)
{
    const ew_restarter *s = c->solver;
    long double hidden =
        expl((1 - c->substep->end) * fmax(0, c->rate - ew_rightmost(&s->residual)));
    long double error = ew_truncation(&s->residual, 1, c->rate, c->substep->length);
    return error == 0 ? 0 : error * fminl(hidden, 1 / (long double)c->exclusion.least_entry);
}

static bool is_finished(substep_state *c)
{
    ew_restarter *s = c->solver;
    const ew_substep *substep = c->substep;
    if (substep->end < 1 &&
        state_truncation(c) > ew_basis_rounding(&s->residual, substep->length, s->space.norm))
        return false;
    for (int32_t k = substep->end_time - 1; k >= substep->first_time; k--)
        if (!ew_answer_is_final(s->job, answer_at(c, k, false)))
            return false;
    return true;
}

/* Adds the cycle to the state at the substep's end, and watches its size. */
static void add_to_state(substep_state *c)
{
    ew_restarter *s = c->solver;
    ew_substep *substep = c->substep;
    ew_integral integral = correction(c, substep->length);
    if (c->cycles == 0)
        c->natural = integral.magnitude;
    long double growth = expl(substep->length * ew_rightmost(&s->residual));
    c->cancellation = fmaxl(c->cancellation, integral.magnitude / fmaxl(c->natural, growth));
    if (isinf(integral.rounding))
        c->cancellation = INFINITY;
    if (substep->end == 1)
        return;
    ew_update update = {s->end_state, s->space.size, integral.scale, .keep = true};
    c->state.value = corrected_norm(c, update, c->state.value, integral.magnitude);
    c->state.rounding += integral.rounding;
    substep->end_error =
        substep->start.scale * (state_truncation(c) + c->state.rounding +
                                inherited_error(c, substep->length, 1, c->state.value));
}

static void add_cycle(substep_state *c)
{
    ew_restarter *s = c->solver;
    const ew_substep *substep = c->substep;
    ew_answer shown = {0, INFINITY, 0};
    add_to_state(c);
    for (int32_t k = substep->first_time; k < substep->end_time; k++) {
        shown = answer_at(c, k, true);
        ew_answer_store(s->job, k, shown);
    }
    c->cycles++;
    s->job->result->cycles++;
    double done = (double)s->job->result->products / s->expected_steps;
    ew_answer_report(s->job, shown, substep->begin > 0 ? substep->begin : done);
}

static void restart(substep_state *c)
{
    ew_restarter *s = c->solver;
    int size = s->arnoldi.size, kept = ew_schur_select(&s->schur, s->cycle.kept);
    if (ew_exclusion_helps(&s->space, &s->residual))
        ew_exclusion_note(&c->exclusion, &s->residual,
                          ew_least_entry(&s->space, s->arnoldi.vectors + size * s->space.stride));
    copy_roots(&s->history, s->residual.count - size, &s->schur.values, kept, size);
    copy_roots(&s->history, s->history.count, &s->schur.values, 0, kept);
    s->history.log_gain = s->residual.log_gain;
    c->log_gain = 0;
    ew_arnoldi_restart(&s->arnoldi, &s->schur, kept);
}

/* Whether rounding alone would overflow, which no further cycle can mend. */
static bool is_out_of_range(const substep_state *c)
{
    const ew_restarter *s = c->solver;
    return c->substep->start.scale * ew_basis_rounding(&s->residual, c->substep->length, 0) >
           DBL_MAX;
}

/* Takes steps to the end of a cycle, testing as often as the tests stay cheap beside them.
 * EW_SUBSTEP_TOO_LONG means that the substep needs another cycle. */
static ew_substep_outcome run_cycle(substep_state *c, double limit)
{
    ew_restarter *s = c->solver;
    ew_arnoldi *a = &s->arnoldi;
    int end =
        a->kept + s->cycle.steps < s->space.size ? a->kept + s->cycle.steps : (int)s->space.size;
    double product_work = ew_product_work(s->job->op);
    for (int tested = a->kept;;) {
        double length = ew_arnoldi_step(a), size = a->size;
        c->log_gain += logl(length);
        bool stopped = ew_job_stopped(s->job), broken = !(length > EW_UNDERFLOW_LENGTH);
        bool last = stopped || broken || a->size == end;
        double work = product_work + 2 * size * ew_vector_work(s->job->op);
        ew_job_spend(s->job, work + 500 * size);
        double test_work = 5e4 + size * size * (300 + 5 * size) + 200.0 * s->history.count;
        bool due = (a->size - tested) * work >= 8 * test_work ||
                   (c->cycles == 0 && a->size >= 2 * tested + 12);
        if (!last && !due)
            continue;
        tested = a->size;
        if (!find_ritz_values(c))
            return EW_SUBSTEP_FAILED;
        if (c->cycles == 0)
            choose_end(c, limit);
        if (is_finished(c))
            return EW_SUBSTEP_DONE;
        if (stopped)
            return EW_SUBSTEP_STOPPED;
        if (last)
            return broken || is_out_of_range(c) ? EW_SUBSTEP_FAILED : EW_SUBSTEP_TOO_LONG;
    }
}

/* A length that the steps so far would have covered, and at most half the present one. */
static double shorter_length(const substep_state *c)
{
    const ew_restarter *s = c->solver;
    double length = c->substep->length / 2;
    while (c->cancellation <= MAX_CANCELLATION && length > DBL_EPSILON &&
           ew_truncation(&s->residual, 1, c->rate, length) > DBL_EPSILON * DBL_EPSILON)
        length /= 2;
    return length;
}

ew_substep_outcome ew_substep_run(ew_restarter *solver, ew_substep *substep)
{
    substep_state c = {.solver = solver, .substep = substep, .exclusion = ew_exclusion_new()};
    double limit = substep->length;
    solver->history.count = 0;
    solver->history.log_gain = 0;
    ew_arnoldi_start(&solver->arnoldi, substep->start.target);
    if (ew_exclusion_helps(&solver->space, &solver->history))
        ew_exclusion_note(&c.exclusion, &solver->history,
                          ew_least_entry(&solver->space, solver->arnoldi.vectors));
    for (;;) {
        ew_substep_outcome outcome = run_cycle(&c, limit);
        if (outcome == EW_SUBSTEP_FAILED)
            return outcome;
        add_cycle(&c);
        bool full = outcome == EW_SUBSTEP_TOO_LONG && solver->residual.count > EW_SUBSTEP_MAX_ROOTS;
        if (outcome != EW_SUBSTEP_STOPPED && (full || c.cancellation > MAX_CANCELLATION)) {
            substep->length = shorter_length(&c);
            return EW_SUBSTEP_TOO_LONG;
        }
        substep->easy = c.cancellation < sqrt(MAX_CANCELLATION) / 4 &&
                        solver->residual.count < EW_SUBSTEP_MAX_ROOTS / 3;
        if (outcome != EW_SUBSTEP_TOO_LONG)
            return outcome;
        restart(&c);
    }
}
