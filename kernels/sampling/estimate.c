/* A sample variance says nothing of events that have not been sampled. So the answer stands only
 * once one of two things holds, whichever costs less:
 *
 *   - there are at least 2B / eps samples, where B bounds a score's distance from the mean. An
 *     unseen event of any probability then adds at most 0.14 eps^2 to the mean square error;
 *   - the exact variance is known (audit.c), and the samples are counted by it. */
#include "sampling/estimate.h"

#include <float.h>

#include "sampling/audit.h"

/* More work than this, some minutes' worth, is not spent on a variance that is out of scale. */
static const double patience = 1e10;
static const double most_samples = 0x1p52;

static const char *const use_krylov = "use --kernel krylov";

/* One time's figures, in units. */
typedef struct {
    double value, sampled_value; /* with and without the exact first term */
    double tolerance, reach;     /* eps and B */
    double hidden;               /* variance that the audit knows and the samples have not shown */
    double variances[EXPWALK_MAX_LEVEL + 1];
    double statistical; /* the variance of the estimate */
} figures;

/* Nominal nanoseconds for a unit of counted work. */
static double work_price(const ew_sampler *sampler)
{
    if (sampler->walker == ew_walk_stepped)
        return 25;
    const expwalk_operator *op = sampler->job->op;
    if (op->kind == EW_STENCIL)
        return sampler->model.forced ? 12 : 3;
    return sampler->model.starts.fixed < 0 && op->entries > 1 << 22 ? 5 : 3;
}

static double assemble_vector(const ew_sampler *sampler, int count, int32_t k)
{
    size_t n = (size_t)sampler->job->op->n, first = (size_t)k * n;
    double *x = sampler->job->result->vector + first, square = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (const ew_level *level = sampler->levels; level < sampler->levels + count; level++)
            sum += level->samples ? level->vector[first + i] / (double)level->samples : 0;
        x[i] = sum * sampler->at[k].unit;
        square += sum * sum;
    }
    return sqrt(square);
}

static double sum_levels(const ew_sampler *sampler, int count, int32_t k)
{
    if (sampler->model.forward)
        return assemble_vector(sampler, count, k);
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += ew_level_mean(sampler, &sampler->levels[i], k);
    return sum;
}

double ew_estimate_tolerance(const ew_sampler *sampler, int32_t k)
{
    return ew_job_tolerance(sampler->job, sampler->job->result->values[k]) / sampler->at[k].unit;
}

static double reach_of_scores(const ew_sampler *sampler, int32_t k, double mean)
{
    const ew_model *model = &sampler->model;
    const ew_instant *at = &sampler->at[k];
    ew_range scores = ew_model_scores(model, at->time);
    if (scores.least == scores.most && !sampler->controlled)
        return 0;
    double potentials = model->chain.potentials.most - model->chain.potentials.least;
    return fmax(scores.most / at->unit - mean, mean - scores.least / at->unit) +
           fabs(at->slopes[0]) * at->time * potentials +
           fabs(at->slopes[1]) * (model->ends.most - model->ends.least);
}

/* The exact variance less the sampled one, with `doubt` taken from the size of the mean. */
static double unseen_variance(const ew_sampler *sampler, int32_t k, double mean, double doubt)
{
    const ew_instant *at = &sampler->at[k];
    double size = sampler->model.forward && sampler->model.forced ? 0 : fmax(fabs(mean) - doubt, 0);
    double exact = at->second_moment + copysign(at->second_moment_error, doubt) - size * size;
    return fmax(exact - ew_level_fine_variance(sampler, sampler->levels, k), 0);
}

static figures figures_at(const ew_sampler *sampler, int count, int32_t k)
{
    figures f = {.value = sampler->job->result->values[k] / sampler->at[k].unit,
                 .tolerance = ew_estimate_tolerance(sampler, k)};
    f.sampled_value = sampler->model.forward ? f.value : sum_levels(sampler, count, k);
    f.reach = reach_of_scores(sampler, k, f.sampled_value);
    if (sampler->audited)
        f.hidden = unseen_variance(sampler, k, f.sampled_value, f.tolerance);
    for (int i = 0; i < count; i++) {
        const ew_level *level = &sampler->levels[i];
        double variance = ew_level_variance(sampler, level, k) + (i == 0 ? f.hidden : 0);
        /* Giles's floor: half of what the level before predicts. */
        f.variances[i] =
            i >= 2 && variance < f.variances[i - 1] / 8 ? f.variances[i - 1] / 8 : variance;
        f.statistical += level->samples > 1 ? f.variances[i] / (double)level->samples : INFINITY;
    }
    return f;
}

/* What the arithmetic of the weights, and the tally, leave uncertain. */
static double rounding_error(const ew_sampler *sampler, int32_t k, double value)
{
    const ew_potentials *d = &sampler->model.chain.potentials;
    double exponent = fmin(sampler->at[k].time * fmax(d->most, -d->least), 700);
    double relative =
        DBL_EPSILON * (4 + exponent) + (sampler->model.forward ? EW_TALLY_QUANTUM : 0);
    return relative * fabs(value);
}

static bool scores_overflowed(const ew_sampler *sampler, int count)
{
    double most = sampler->model.forward ? EW_TALLY_LARGEST * EW_TALLY_LARGEST : DBL_MAX;
    for (int i = 0; i < count; i++)
        for (int32_t k = 0; k < sampler->times; k++)
            if (!(sampler->levels[i].summaries[k].score.m2 < most))
                return true;
    return false;
}

static void forget_answer(const ew_sampler *sampler)
{
    expwalk_result *result = sampler->job->result;
    for (int32_t k = 0; k < sampler->times; k++) {
        result->values[k] = sampler->model.forward ? assemble_vector(sampler, 0, k) : 0;
        result->errors[k] = INFINITY;
    }
}

/* Where no signs can cancel, an infinite score means an infinite answer. */
static expwalk_code conclude_overflow(ew_sampler *sampler)
{
    const ew_model *model = &sampler->model;
    const ew_moments *last = &sampler->levels[0].summaries[sampler->times - 1].fine;
    bool one_sign = model->ends.least >= 0 || model->ends.most <= 0;
    if (!isfinite(last->mean) && one_sign && !model->chain.flips && !model->starts.signs)
        return ew_job_overflow(sampler->job);
    forget_answer(sampler);
    ew_job_conclude(sampler->job, EXPWALK_UNRELIABLE,
                    "the paths' weights span more than double precision holds; %s", use_krylov);
    return EXPWALK_OK;
}

static void conclude_early(ew_sampler *sampler)
{
    ew_job *job = sampler->job;
    if (sampler->course == EW_ENDLESS || sampler->spoilt)
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the paths are too long to sample: rates reach %.3g / t and potentials "
                        "%.3g / t, and a step must resolve them; %s",
                        sampler->model.chain.op->max_rate * sampler->model.duration,
                        ldexp(0.5, ew_model_natural_level(&sampler->model)), use_krylov);
    else
        ew_job_conclude(job, EXPWALK_BUDGET, "stopped before the end, with the best value so far");
}

static void write_errors(const ew_sampler *sampler, int count, bool uncertified)
{
    for (int32_t k = 0; k < sampler->times; k++) {
        figures f = figures_at(sampler, count, k);
        /* The worst that an unseen event adds to the mean square error is (0.74 B / M)^2. */
        double unseen = uncertified && !sampler->audited
                            ? 0.74 * f.reach / (double)sampler->levels[0].samples
                            : 0;
        double error = hypot(hypot(sqrt(f.statistical), sampler->at[k].bias), unseen);
        sampler->job->result->errors[k] =
            sampler->at[k].unit * fmax(error, rounding_error(sampler, k, f.value));
    }
}

expwalk_code ew_estimate_report(ew_sampler *sampler, ew_estimate *estimate)
{
    estimate->verdict = EW_CONCLUDED;
    estimate->forecast = INFINITY;
    if (estimate->count == 0 || sampler->levels[0].samples == 0) {
        forget_answer(sampler);
        conclude_early(sampler);
        return EXPWALK_OK;
    }
    if (scores_overflowed(sampler, estimate->count))
        return conclude_overflow(sampler);
    for (int32_t k = 0; k < sampler->times; k++)
        sampler->job->result->values[k] =
            sampler->model.first_term.value +
            sampler->at[k].unit * sum_levels(sampler, estimate->count, k);
    write_errors(sampler, estimate->count, sampler->course != EW_WALKING);
    if (sampler->course != EW_WALKING)
        conclude_early(sampler);
    else
        estimate->verdict = EW_ENOUGH;
    return EXPWALK_OK;
}

/* x / y, where nothing is needed of nothing. */
static double ratio(double x, double y)
{
    return x > 0 ? x / y : 0;
}

typedef struct {
    double needed[EXPWALK_MAX_LEVEL + 1]; /* for the variance */
    double certifying;                    /* 2B / eps */
    double audit_accuracy;
    bool met, below_rounding;
    int32_t hardest; /* the time that needs the most samples */
} needs;

/* M_l = sqrt(V_l / C_l) * sum of sqrt(V_k C_k) / (share * eps^2), for the hardest time. */
static needs find_needs(const ew_sampler *sampler, const ew_estimate *estimate)
{
    needs n = {.audit_accuracy = 1e-2, .met = true, .hardest = sampler->times - 1};
    const ew_model *model = &sampler->model;
    for (int32_t k = 0; k < sampler->times; k++) {
        figures f = figures_at(sampler, estimate->count, k);
        double budget = estimate->variance_share * f.tolerance * f.tolerance, effort = 0;
        for (int i = 0; i < estimate->count; i++)
            effort += sqrt(f.variances[i] * ew_level_cost(sampler, &sampler->levels[i]));
        for (int i = 0; i < estimate->count; i++) {
            double part = sqrt(f.variances[i] / ew_level_cost(sampler, &sampler->levels[i]));
            double needed = part > 0 ? ratio(part * effort, budget) : 0;
            if (i == 0 && needed > n.needed[0])
                n.hardest = k;
            n.needed[i] = fmax(n.needed[i], needed);
        }
        n.certifying = fmax(n.certifying, ratio(2 * f.reach, f.tolerance));
        n.met &= f.statistical <= budget;
        n.below_rounding |= f.tolerance < rounding_error(sampler, k, f.value);
        double still =
            ratio(model->first_term.second_moment, model->scale) * pow(sampler->factors[k], 2);
        double matters = fmax(f.variances[0], fabs(f.sampled_value) * f.tolerance);
        double whole = f.variances[0] + f.sampled_value * f.sampled_value + still;
        if (matters > 0)
            n.audit_accuracy = fmax(fmin(n.audit_accuracy, 0.02 * matters / whole), 1e-10);
    }
    return n;
}

void ew_level_require(ew_level *level, double needed)
{
    /* A variance from few samples is rough, so a distant goal is approached in rounds. */
    double have = (double)level->samples, goal = level->needed = ceil(needed);
    if (goal > 4 * have)
        goal = fmin(goal / 3, 64 * have);
    else if (goal > have)
        goal = fmax(goal, 1.01 * have + 16);
    level->wanted = (uint64_t)fmin(fmax(goal, have), most_samples);
}

static double require_levels(ew_sampler *sampler, int count, const needs *n, bool *floors_met)
{
    double work = 0, least = sampler->audited ? 0 : n->certifying;
    for (int i = 0; i < count; i++) {
        ew_level *level = &sampler->levels[i];
        *floors_met &= (double)level->samples >= least;
        /* A little above the floor, which moves with each estimate. */
        ew_level_require(level,
                         fmax(n->needed[i], (double)level->samples >= least ? 0 : 1.02 * least));
        work += fmax(level->needed, (double)level->samples) * ew_level_cost(sampler, level);
        least = fmax(n->needed[i], least) / (i == 0 ? EW_DIFFERENCE_PART : 4);
    }
    return work;
}

/* Whether the work ahead comes from a variance that makes sampling the wrong tool. */
static bool conclude_hopeless(ew_sampler *sampler, int count, const needs *n)
{
    ew_job *job = sampler->job;
    figures f = figures_at(sampler, count, n->hardest);
    double unit = sampler->at[n->hardest].unit, seen = f.variances[0] - f.hidden;
    seen = isfinite(seen) ? seen : ew_level_variance(sampler, sampler->levels, n->hardest);
    double noise = 6 * sqrt(seen / (double)sampler->levels[0].samples) + f.tolerance;
    if (sampler->audit_failed && n->certifying > 2 * n->needed[0])
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rare events cannot be ruled out: a score may reach %.2g, and the exact "
                        "variance could not be computed; %s",
                        f.reach * unit, use_krylov);
    else if (sampler->audited &&
             unseen_variance(sampler, n->hardest, f.sampled_value, -noise) > 4 * seen)
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rare paths carry the variance: a score's standard deviation is %.2g, of "
                        "which the samples show %.2g; %s",
                        sqrt(f.variances[0]) * unit, sqrt(seen) * unit, use_krylov);
    else if (f.variances[0] > 1e3 * f.value * f.value &&
             !(sampler->model.forward && job->options.eps > 0))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the scores' standard deviation, %.2g, dwarfs the value, so the tolerance "
                        "needs about %.1g samples; %s, or a looser --eps",
                        sqrt(f.variances[0]) * unit, n->needed[0], use_krylov);
    else
        return false;
    return true;
}

expwalk_code ew_estimate_update(ew_sampler *sampler, ew_estimate *estimate)
{
    expwalk_code code = ew_estimate_report(sampler, estimate);
    if (code || estimate->verdict == EW_CONCLUDED)
        return code;
    needs n = find_needs(sampler, estimate);
    double price = work_price(sampler), cost = ew_level_cost(sampler, sampler->levels);
    double extra = n.certifying - fmax(n.needed[0], (double)sampler->levels[0].samples);
    if (!sampler->audited && !sampler->audit_failed &&
        extra * cost * price > ew_audit_work(sampler)) {
        estimate->forecast = ew_audit_work(sampler) + n.needed[0] * cost * price;
        estimate->verdict = EW_TOO_DEAR;
        if (estimate->forecast > estimate->most_work)
            return EXPWALK_OK;
        ew_audit(sampler, n.audit_accuracy);
        code = ew_estimate_report(sampler, estimate);
        if (code || estimate->verdict == EW_CONCLUDED)
            return code;
        n = find_needs(sampler, estimate);
    }
    double work = require_levels(sampler, estimate->count, &n, &n.met);
    estimate->forecast = work * price;
    estimate->verdict = n.met ? EW_ENOUGH : EW_MORE;
    if (n.below_rounding) {
        ew_job_conclude(sampler->job, EXPWALK_UNRELIABLE,
                        "the tolerance is below the rounding error of the scores; loosen it");
        estimate->verdict = EW_CONCLUDED;
    } else if (!n.met && estimate->forecast > estimate->most_work) {
        estimate->verdict = EW_TOO_DEAR;
    } else if (!n.met && work > patience && conclude_hopeless(sampler, estimate->count, &n)) {
        write_errors(sampler, estimate->count, true);
        estimate->verdict = EW_CONCLUDED;
    }
    return EXPWALK_OK;
}

double ew_bias_ratio(const ew_sampler *sampler, int32_t l)
{
    return ldexp(sampler->model.chain.op->max_rate * sampler->model.duration, -l) > 2 ? 2 : 4;
}

void ew_conclude_too_fine(ew_sampler *sampler)
{
    ew_job_conclude(sampler->job, EXPWALK_UNRELIABLE,
                    "the splitting error is still too large at the finest level, %d; use --kernel "
                    "unbiased or krylov",
                    EXPWALK_MAX_LEVEL);
}
