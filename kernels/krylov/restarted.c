/* Restarted Arnoldi: cycle after cycle adds its correction (see cycle.h) to the answers, until the
 * error bound meets the tolerance. Time is cut into substeps where one would span too many
 * oscillations or products, or where corrections would grow large and cancel. */
#include "krylov/restarted.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "krylov/answer.h"
#include "krylov/cycle.h"
#include "krylov/vectors.h"

static const double most_cancellation = 1e3; /* how far a correction may exceed the solution */
static const double most_growth = 300;       /* the exponent by which y may change in a substep */
static const double exact_turns = 256;       /* radians in a substep, if the space is invariant */
static const double most_work = 1e13;        /* hours, beyond which it gives up */

typedef struct {
    double begin, length, end;    /* `end` is exactly 1 for the last */
    int32_t first_time, end_time; /* the times asked for that lie within it */
    ew_direction start;           /* y(begin), whose direction is the first basis vector */
    long double start_error;
    /* For a start of norm 1: y(end), the size of the first cycle's share, and the largest ratio of
     * a correction to that. */
    ew_answer state;
    long double first_size, cancellation;
} substep;

typedef struct {
    ew_job *job;
    const ew_plan *plan;
    ew_space space;
    ew_cycle cycle;
    substep sub;
    ew_answer *answers;              /* at each time, from the finished cycles */
    double *start_state, *end_state; /* of a substep, but for the first's and the last's */
} solver;

/* What a cycle, or a substep, comes to. */
typedef enum {
    FINISHED,
    UNFINISHED,
    STOPPED,
    FAILED
} outcome;

/* Ends the substep before the Ritz values oscillate too often for restarts and for the contour, or
 * take the state out of range. */
static void choose_end(solver *s, double limit)
{
    const ew_polynomial *ritz = &s->cycle.ritz;
    substep *sub = &s->sub;
    double turns = s->cycle.log_gain == -INFINITY ? exact_turns : 2.0 * s->plan->restart + 8;
    double rightmost = ew_rightmost(ritz), length = fmin(limit, 1 - sub->begin);
    for (int j = 0; j < ritz->count; j++) {
        double frequency = ritz->imaginary[j] - (rightmost - ritz->real[j]);
        if (frequency * length > turns)
            length = turns / frequency;
    }
    if (sub->begin + length < 1 && fabs(rightmost) * length > most_growth)
        length = most_growth / fabs(rightmost);
    sub->end = length < 1 - sub->begin ? sub->begin + length : 1;
    sub->length = sub->end - sub->begin;
    sub->end_time = sub->first_time;
    while (sub->end_time < s->job->question.times && ew_job_time(s->job, sub->end_time) <= sub->end)
        sub->end_time++;
}

static long double truncation(const solver *s, double elapsed)
{
    return ew_truncation(&s->space, &s->cycle.residual, 1, s->cycle.rate, elapsed);
}

/* The truncation error at the substep's end, magnified by what a hidden eigenvalue could make of it
 * in the time that remains. Once below rounding in the least entry, it is rounding like any. */
static long double state_truncation(const solver *s)
{
    double left = 1 - s->sub.end;
    double growth =
        fmin(left * s->cycle.rate, left * s->space.sum_growth + log((double)s->space.size) / 2);
    long double hidden = expl(fmax(0, growth - left * ew_rightmost(&s->cycle.residual)));
    long double error = truncation(s, s->sub.length);
    return error == 0 ? 0 : error * fminl(hidden, 1 / (long double)s->cycle.exclusion.least_entry);
}

/* Errors that are not the cycles' own, for a start of norm 1: rounding in the basis, and the error
 * of the start. Both are taken to grow as the rightmost Ritz value, or as the answer has `grown`.
 */
static long double inherited_error(const solver *s, double elapsed, double share, long double grown)
{
    const ew_polynomial *q = &s->cycle.residual;
    long double error = fmaxl(share * ew_basis_rounding(q, elapsed, s->space.norm),
                              grown * DBL_EPSILON * elapsed * s->space.norm);
    if (s->sub.start_error > 0)
        error +=
            fmaxl(expl(elapsed * ew_rightmost(q)), grown) * s->sub.start_error / s->sub.start.scale;
    return error;
}

/* Adds the last correction to a vector, or only measures the sum. Returns its norm. */
static long double correct_vector(const solver *s, ew_update update)
{
    const ew_arnoldi *a = &s->cycle.arnoldi;
    update.fresh = s->cycle.index == 0;
    return ew_space_combine(&s->space, (ew_combination){a->vectors, s->cycle.coordinates, a->size},
                            update);
}

/* The answer at time k with the present cycle. Unless `keep` is set, nothing changes. */
static ew_answer answer_at(solver *s, int32_t k, bool keep)
{
    const ew_arnoldi *a = &s->cycle.arnoldi;
    double elapsed = ew_job_time(s->job, k) - s->sub.begin, *vectors = s->job->result->vector;
    ew_integral correction = ew_cycle_correction(&s->cycle, elapsed);
    long double size = s->sub.start.scale * s->space.w_norm, scale = size * correction.scale;
    double share = ew_rounding_share(&s->space, s->sub.start, a->targets, a->size,
                                     ew_rightmost(&s->cycle.residual), elapsed);
    ew_answer answer = s->cycle.index ? s->answers[k] : (ew_answer){0, 0, 0};
    answer.truncation = size * truncation(s, elapsed);
    answer.rounding += size * share * correction.rounding;
    long double most = fabsl(answer.value) + size * correction.magnitude;
    ew_answer at_best = {most, answer.truncation, answer.rounding + most * DBL_EPSILON};
    if (!vectors)
        answer.value += scale * ew_dot(a->size, a->targets, s->cycle.coordinates);
    else if (keep || ew_answer_is_final(s->job, at_best))
        answer.value = correct_vector(
            s, (ew_update){vectors + k * s->space.n, s->space.n, scale, most, .keep = keep});
    else
        return answer;
    if (keep)
        s->answers[k] = answer;
    answer.rounding += size * inherited_error(s, elapsed, share, fabsl(answer.value) / size);
    return answer;
}

static bool is_finished(solver *s)
{
    const substep *sub = &s->sub;
    if (sub->end < 1 &&
        state_truncation(s) > ew_basis_rounding(&s->cycle.residual, sub->length, s->space.norm))
        return false;
    for (int32_t k = sub->end_time - 1; k >= sub->first_time; k--)
        if (!ew_answer_is_final(s->job, answer_at(s, k, false)))
            return false;
    return true;
}

/* Takes the steps of one cycle, testing as often as the tests stay cheap beside them. */
static outcome run_cycle(solver *s, double limit)
{
    ew_cycle *c = &s->cycle;
    const ew_arnoldi *a = &c->arnoldi;
    int end = (int)fmin(a->kept + s->plan->restart, (double)s->space.size);
    for (int tested = a->kept;;) {
        bool broken = !ew_cycle_step(c);
        double work = ew_arnoldi_step_work(s->job->op, a->size);
        ew_job_spend(s->job,
                     work + (c->index || s->sub.begin != 0 ? 0 : ew_touch_work(s->job->op)));
        bool stopped = ew_job_stopped(s->job), last = stopped || broken || a->size == end;
        bool due =
            (a->size - tested) * work >= 8 * ew_arnoldi_test_work(a->size, c->history.count) ||
            (c->index == 0 && a->size >= 2 * tested + 12);
        if (!last && !due)
            continue;
        tested = a->size;
        ew_job_spend(s->job, ew_schur_work(a->size));
        if (!ew_cycle_find_ritz_values(c))
            return FAILED;
        if (c->index == 0)
            choose_end(s, limit);
        if (is_finished(s))
            return FINISHED;
        if (stopped)
            return STOPPED;
        /* If rounding alone would overflow, no further cycle can mend it. */
        long double rounding = ew_basis_rounding(&c->residual, s->sub.length, 0);
        if (last)
            return broken || s->sub.start.scale * rounding > DBL_MAX ? FAILED : UNFINISHED;
    }
}

/* Adds the cycle's corrections to the state at the substep's end, and to the answers. */
static void add_cycle(solver *s)
{
    substep *sub = &s->sub;
    ew_integral correction = ew_cycle_correction(&s->cycle, sub->length);
    if (s->cycle.index == 0)
        sub->first_size = correction.magnitude;
    long double size = fmaxl(sub->first_size, expl(sub->length * ew_rightmost(&s->cycle.residual)));
    sub->cancellation = isinf(correction.rounding)
                            ? INFINITY
                            : fmaxl(sub->cancellation, correction.magnitude / size);
    if (sub->end < 1) {
        sub->state.value =
            correct_vector(s, (ew_update){s->end_state, s->space.size, correction.scale,
                                          sub->state.value + correction.magnitude, .keep = true});
        sub->state.rounding += correction.rounding;
    }
    ew_answer shown = {0, INFINITY, 0};
    for (int32_t k = sub->first_time; k < sub->end_time; k++) {
        shown = answer_at(s, k, true);
        ew_answer_store(s->job, k, shown);
    }
    s->job->result->cycles++;
    double done = (double)s->job->result->products / s->plan->steps;
    ew_answer_report(s->job, shown, sub->begin > 0 ? sub->begin : done);
}

/* Runs cycles from the substep's start. UNFINISHED means that it was too long. */
static outcome run_substep(solver *s)
{
    double limit = s->sub.length;
    for (ew_cycle_start(&s->cycle, s->sub.start.target);;
         ew_cycle_restart(&s->cycle, s->plan->deflate)) {
        outcome result = run_cycle(s, limit);
        if (result == FAILED)
            return FAILED;
        add_cycle(s);
        if (result != STOPPED && s->sub.cancellation > most_cancellation)
            return UNFINISHED;
        if (result != UNFINISHED || s->cycle.residual.count > EW_MAX_ROOTS)
            return result;
    }
}

/* The same start, with at most half the length: one that the steps taken would have covered. */
static substep shortened(const solver *s)
{
    const substep *sub = &s->sub;
    double length = sub->length / 2;
    while (sub->cancellation <= most_cancellation && length > DBL_EPSILON &&
           truncation(s, length) > DBL_EPSILON * DBL_EPSILON)
        length /= 2;
    return (substep){sub->begin, length, .first_time = sub->first_time, .start = sub->start,
                     sub->start_error};
}

/* The substep after a finished one; twice as long if that was easy. */
static substep following(solver *s)
{
    const substep *sub = &s->sub;
    long double error = state_truncation(s) + sub->state.rounding +
                        inherited_error(s, sub->length, 1, sub->state.value);
    bool easy = sub->cancellation < sqrt(most_cancellation) / 4 &&
                s->cycle.residual.count < EW_MAX_ROOTS / 3;
    memcpy(s->start_state, s->end_state, (size_t)s->space.size * sizeof(double));
    ew_direction start = ew_normalise(&s->space, s->start_state);
    start.scale *= sub->start.scale;
    return (substep){sub->end, easy ? 2 * sub->length : sub->length, .first_time = sub->end_time,
                     .start = start, sub->start.scale * error};
}

/* The times after a substep that was stopped get its last state, with an unknown error. */
static void answer_from_state(solver *s)
{
    ew_direction end = ew_normalise(&s->space, s->end_state);
    long double scale = end.scale * s->sub.start.scale;
    double *vectors = s->job->result->vector;
    for (int32_t k = s->sub.end_time; k < s->job->question.times; k++) {
        ew_answer answer = {scale * s->space.w_norm * end.target, INFINITY, 0};
        if (vectors)
            answer.value = ew_space_combine(
                &s->space, (ew_combination){s->end_state, s->space.ones, 1},
                (ew_update){vectors + k * s->space.n, s->space.n, scale, scale, true, true});
        ew_answer_store(s->job, k, answer);
    }
}

static void integrate(solver *s)
{
    double *first = s->cycle.arnoldi.vectors;
    ew_job_region(s->job, "setup", true);
    ew_bound_growth(&s->space, first, first + s->space.stride);
    s->sub = (substep){.length = 1, .start = ew_initial_direction(&s->space, first)};
    for (bool hopeful = ew_can_start(s->job, s->sub.start); hopeful;) {
        double work = s->job->work;
        outcome result = run_substep(s);
        if (result == STOPPED && s->sub.end < 1)
            answer_from_state(s);
        if (result == STOPPED || result == FAILED || (result == FINISHED && s->sub.end == 1))
            return;
        s->sub = result == FINISHED ? following(s) : shortened(s);
        if (s->sub.begin > 0)
            memcpy(first, s->start_state, (size_t)s->space.size * sizeof *first);
        else
            ew_initial_direction(&s->space, first);
        hopeful = (s->job->work - work) * (1 - s->sub.begin) < most_work * s->sub.length &&
                  s->sub.start_error < s->sub.start.scale && isfinite(s->sub.start.scale);
    }
}

expwalk_code ew_restarted(ew_job *job, const ew_plan *plan)
{
    solver s = {.job = job, .plan = plan};
    int room = plan->restart + plan->deflate + 2;
    if (ew_space_open(&s.space, job, room + 1))
        return EXPWALK_EMEMORY;
    double *vectors = ew_allocate((size_t)s.space.stride, (room + 2) * sizeof *vectors, job->error);
    s.answers = ew_allocate((size_t)job->question.times, sizeof *s.answers, job->error);
    expwalk_code code = ew_cycle_open(&s.cycle, &s.space, room, vectors);
    if (!vectors || !s.answers)
        code = EXPWALK_EMEMORY;
    if (!code) {
        s.end_state = vectors + room * s.space.stride;
        s.start_state = s.end_state + s.space.stride;
        ew_job_name_method(job, "%s, restart %d, deflate %d",
                           s.cycle.arnoldi.symmetric ? "Lanczos" : "Arnoldi", plan->restart,
                           plan->deflate);
        integrate(&s);
    }
    free(vectors);
    free(s.answers);
    ew_cycle_close(&s.cycle);
    ew_space_close(&s.space);
    return code;
}
