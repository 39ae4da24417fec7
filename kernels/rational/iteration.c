/* Shift-and-invert Arnoldi (Moret and Novati, 2004; van den Eshof and Hochbruck, 2006).
 *
 * The truncation error is taken from the distance to the two answers before, term by term so that
 * nothing cancels by chance, and from the modes that all three may have missed. */
#include "rational/iteration.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "rational/unseen.h"

enum {
    KEPT = EW_ITERATION_KEPT
};

static const double tolerance_share = 0.25;

/* Z^m u averages x(s) about s = m / (pole - rate), so fewer steps than that divisor have not seen
 * what arrives by the last time. No more than this many are demanded. */
static const double longest_reach = 40;

/* Beyond this, rounding is too large for its first-order estimate. */
static const double worst_condition = 1e10;

expwalk_code ew_iteration_open(ew_iteration *it, ew_lu *lu, const double *u, int count)
{
    *it = (ew_iteration){.job = lu->job, .count = count};
    if (ew_basis_open(&it->basis, lu, u))
        return EXPWALK_EMEMORY;
    size_t answer = (size_t)count * (size_t)it->basis.most_steps;
    size_t size = 2 * (size_t)count + KEPT * answer + ew_projection_size(it->basis.most_steps);
    if (ew_basis_provide(&it->basis, &it->times, size))
        return EXPWALK_EMEMORY;
    it->truncation = it->times + count;
    for (int age = 0; age < KEPT; age++)
        it->answers[age] = it->truncation + count + age * answer;
    it->projection = ew_projection_new(&it->basis, it->answers[KEPT - 1] + answer);
    return EXPWALK_OK;
}

void ew_iteration_free(ew_iteration *it)
{
    ew_basis_free(&it->basis);
    free(it->times);
}

static const double *coordinates(const ew_iteration *it, int age, int k)
{
    return it->answers[age] + (ptrdiff_t)k * it->basis.most_steps;
}

static bool is_vector(const ew_iteration *it)
{
    return it->job->question.target == EXPWALK_VECTOR;
}

/* The number asked for, without a pass over the basis. */
static double value_at(const ew_iteration *it, int k)
{
    const ew_basis *basis = &it->basis;
    const double *y = coordinates(it, 0, k);
    if (!is_vector(it))
        return ew_dot(basis->steps, y, basis->targets);
    double norm = ew_safe_norm(basis->steps, y), share_of_x = 1;
    for (int i = basis->lu->n; norm > 0 && i < basis->length; i++) {
        double entry = 0;
        for (int j = 0; j < basis->steps; j++)
            entry += y[j] / norm * basis->vectors[j][i];
        share_of_x -= entry * entry;
    }
    return norm * sqrt(fmax(share_of_x, 0));
}

double ew_iteration_answer(const ew_iteration *it, int k, double *x)
{
    if (!is_vector(it))
        return value_at(it, k);
    ew_basis_combine(&it->basis, coordinates(it, 0, k), x);
    return ew_safe_norm(it->basis.lu->n, x);
}

/* Of the answer with the coordinates y - other. */
typedef struct {
    double norm; /* of x */
    double size; /* of the number asked for, if nothing cancelled */
} magnitude;

static magnitude magnitude_of(const ew_iteration *it, const double *y, const double *other)
{
    int m = it->basis.steps;
    double terms[EW_BASIS_MOST_STEPS];
    for (int j = 0; j < m; j++)
        terms[j] = fabs(y[j] - (other ? other[j] : 0));
    double norm = ew_safe_norm(m, terms);
    return (magnitude){norm, is_vector(it) ? norm : ew_dot(m, terms, it->basis.sizes)};
}

double ew_iteration_rounding(const ew_iteration *it, int k)
{
    const ew_projection *p = &it->projection;
    magnitude answer = magnitude_of(it, coordinates(it, 0, k), NULL);
    double time = it->times[k];
    double norm = fmax(answer.norm, ew_times_exp(it->basis.start_norm, p->rate * time));
    double weight = is_vector(it) ? 1 : ew_safe_norm(p->m, it->basis.targets);
    double condition = p->m + ew_projection_condition(p, time);
    return 4 * DBL_EPSILON * condition * norm * weight + 4 * DBL_EPSILON * answer.size;
}

double ew_iteration_goal(const ew_iteration *it, int k)
{
    double tolerance = ew_job_truncation(it->job, value_at(it, k));
    return fmax(tolerance_share * tolerance, ew_iteration_rounding(it, k));
}

/* The rightmost eigenvalue of a Metzler matrix is real, and the search for real ones finds it. */
double ew_iteration_oscillation_rate(const ew_iteration *it)
{
    return it->spectrum.metzler ? it->projection.rate : it->spectrum.growth;
}

/* In one number, small changes that are still growing may be the front of a wave: they then count
 * in norm. */
static double change_at(const ew_iteration *it, int k)
{
    const ew_basis *basis = &it->basis;
    if (ew_basis_is_invariant(basis))
        return 0;
    if (it->known < KEPT ||
        basis->steps < fmin(basis->lu->pole - it->projection.rate, longest_reach))
        return INFINITY;
    magnitude newer = magnitude_of(it, coordinates(it, 0, k), coordinates(it, 1, k));
    magnitude older = magnitude_of(it, coordinates(it, 1, k), coordinates(it, 2, k));
    if (newer.size > fmax(older.size / 2, ew_iteration_rounding(it, k)))
        return (newer.norm + older.norm) * basis->weights_norm;
    return newer.size + older.size;
}

/* Fills `truncation` for as long as it meets the goal, and says whether that is at all times. */
static bool meets_goal(ew_iteration *it)
{
    const ew_projection *p = &it->projection;
    double rate = ew_iteration_oscillation_rate(it);
    double band = fmin(it->spectrum.frequency, EW_ITERATION_BAND * it->distance);
    double amplitude = ew_unseen_oscillation(p, rate, it->distance, band);
    for (int k = 0; k < it->count; k++) {
        double time = it->times[k];
        it->truncation[k] =
            2 * change_at(it, k) + ew_times_exp(amplitude, rate * time) +
            ew_unseen_growth(p, p->rate + it->distance / 4, it->spectrum.growth, time);
        if (!(it->truncation[k] <= ew_iteration_goal(it, k)))
            return false;
    }
    return true;
}

/* It may fail for some steps: a non-normal matrix can give Ritz values far right of its spectrum.
 */
static bool find_answer(ew_iteration *it)
{
    double *y = it->answers[KEPT - 1];
    it->known = it->known < KEPT ? it->known : KEPT - 1;
    if (!ew_projection_update(&it->projection, it->spectrum.growth) ||
        ew_projection_condition(&it->projection, 1) > worst_condition ||
        !ew_projection_exponential(&it->projection, it->count, it->times, y))
        return false;
    memmove(it->answers + 1, it->answers, (KEPT - 1) * sizeof *it->answers);
    it->answers[0] = y;
    it->known++;
    return true;
}

bool ew_iteration_can_step(const ew_iteration *it)
{
    const ew_basis *basis = &it->basis;
    return basis->steps < basis->most_steps && !ew_basis_is_invariant(basis) &&
           !ew_job_stopped(it->job);
}

/* Enough steps for the answer to move, and to repay the small problem. */
expwalk_code ew_iteration_advance(ew_iteration *it)
{
    int steps = it->basis.steps < 12 ? 2 : it->basis.steps / 6;
    do {
        if (ew_basis_step(&it->basis))
            return EXPWALK_EMEMORY;
    } while (--steps > 0 && ew_iteration_can_step(it));
    return EXPWALK_OK;
}

expwalk_code ew_iteration_run(ew_iteration *it, int sweeps)
{
    ew_basis_start(&it->basis, sweeps, 0);
    it->known = 0;
    it->met = false;
    while (!it->met && ew_iteration_can_step(it)) {
        if (ew_iteration_advance(it))
            return EXPWALK_EMEMORY;
        bool found = find_answer(it);
        it->met = found && meets_goal(it);
        if (found)
            ew_job_progress(it->job, value_at(it, it->count - 1), change_at(it, it->count - 1), -1);
    }
    return EXPWALK_OK;
}

bool ew_iteration_repeat(ew_iteration *it, int steps, double noise)
{
    ew_basis_start(&it->basis, it->basis.sweeps, noise);
    while (it->basis.steps < steps && ew_iteration_can_step(it))
        ew_basis_step(&it->basis); /* its vectors are there already */
    return !ew_job_stopped(it->job) && find_answer(it);
}
