/* A sample variance says nothing of events that have not been sampled. So the answer stands only
 * once one of two things holds, whichever costs less:
 *
 *   - there are at least 2B / eps samples, where B bounds a score's distance from the mean. An
 *     unseen event of any probability then adds at most 0.14 eps^2 to the mean square error;
 *   - the exact variance is known (audit.c), and the samples are counted by it. */
#include "sampling/estimate.h"

#include "sampling/audit.h"

/* More work than this, some minutes' worth, is not spent on a variance that is out of scale. */
static const double patience = 1e10;

/* Nominal nanoseconds for a unit of counted work. */
static double work_price(const ew_sampler *sampler)
{
    if (sampler->stepped)
        return 25;
    const expwalk_operator *op = sampler->job->op;
    if (op->kind == EW_STENCIL)
        return sampler->model.forced ? 12 : 3;
    return sampler->model.starts.fixed < 0 && op->entries > 1 << 22 ? 5 : 3;
}

typedef struct {
    double needed[EW_MOST_LEVELS]; /* for the variance, or to measure the bias */
    double brief[EW_MOST_LEVELS];  /* to meet brief states */
    double certifying;             /* 2B / eps */
    double audit_accuracy;
    bool met, below_rounding;
    int32_t hardest; /* the time that needs the most samples */
} needs;

/* Each level's are those of its hardest time. */
static needs find_needs(const ew_sampler *sampler, const ew_estimate *estimate)
{
    needs n = {.audit_accuracy = 1e-2, .met = true, .hardest = sampler->times - 1};
    const ew_model *model = &sampler->model;
    const ew_level *check = ew_sampler_check(sampler);
    double costs[EW_MOST_LEVELS], needed[EW_MOST_LEVELS] = {0};
    for (int i = 0; i < estimate->count; i++)
        costs[i] = ew_level_cost(sampler, &sampler->levels[i]);
    for (int32_t k = 0; k < sampler->times; k++) {
        ew_figures f = ew_figures_at(sampler, estimate->count, k);
        double budget = estimate->variance_share * f.tolerance * f.tolerance;
        ew_optimal_samples(f.variances, costs, estimate->count, budget, needed);
        if (check)
            needed[estimate->count] =
                ew_check_samples(ew_level_variance(sampler, check, k), f.tolerance);
        if (needed[0] > n.needed[0])
            n.hardest = k;
        for (int i = 0; i < sampler->level_count; i++) {
            n.needed[i] = fmax(n.needed[i], needed[i]);
            n.brief[i] = fmax(n.brief[i], ew_brief_samples(sampler, &sampler->levels[i], k, &f));
        }
        n.certifying = fmax(n.certifying, ew_ratio(2 * f.reach, f.tolerance));
        n.met &= f.statistical <= budget;
        n.below_rounding |= f.below_rounding;
        double still =
            ew_ratio(model->first_term.second_moment, model->scale) * pow(sampler->factors[k], 2);
        double matters = fmax(f.variances[0], fabs(f.sampled_value) * f.tolerance);
        double whole = f.variances[0] + f.sampled_value * f.sampled_value + still;
        if (matters > 0)
            n.audit_accuracy = fmax(fmin(n.audit_accuracy, 0.02 * matters / whole), 1e-10);
    }
    return n;
}

/* Sets what each level needs and wants next, and returns the work of the whole run. */
static double require_levels(ew_sampler *sampler, needs *n)
{
    double work = 0, share = sampler->audited ? 0 : n->certifying;
    for (int i = 0; i < sampler->level_count; i++) {
        ew_level *level = &sampler->levels[i];
        double least = fmax(fmax(share, n->brief[i]), level->rule == EW_BIAS ? n->needed[i] : 0);
        double have = (double)level->samples;
        n->met &= have >= least;
        level->needed = ew_above_floor(n->needed[i], least, have);
        level->wanted = ew_next_goal(have, level->needed);
        work += fmax(level->needed, have) * ew_level_cost(sampler, level);
        share = ew_least_above(i, fmax(n->needed[i], share));
    }
    return work;
}

/* Concludes, unless the work ahead is merely that of a tight tolerance. */
static bool give_up(ew_sampler *sampler, const ew_estimate *estimate, const needs *n)
{
    if (ew_conclude_hopeless(sampler, estimate->count, n->hardest, n->needed[0], n->certifying))
        return true;
    for (int i = 0; sampler->audited && i < sampler->level_count; i++)
        if (n->brief[i] > 64 * n->needed[0]) {
            ew_conclude_too_brief(sampler);
            return true;
        }
    return false;
}

/* A relative tolerance is tighter than it will be while the value is mostly noise. */
static double least_work(const ew_sampler *sampler, double work, int32_t k)
{
    const ew_level *base = sampler->levels;
    double noise =
        sampler->at[k].unit * sqrt(ew_level_variance(sampler, base, k) / (double)base->samples);
    double value = fabs(sampler->job->result->values[k]);
    double part =
        ew_job_tolerance(sampler->job, value) / ew_job_tolerance(sampler->job, value + 3 * noise);
    return isfinite(work) && part > 0 ? work * part * part : work;
}

/* Notes the forecast of the whole run as the job's work, and stops if that is too much. */
static bool is_too_dear(ew_sampler *sampler, double work)
{
    ew_job *job = sampler->job;
    job->work = ew_model_setup_work(job, sampler->model.first_term.on) + work;
    if (job->work > job->most_work)
        ew_job_conclude(job, EXPWALK_BUDGET, "sampling would take too long");
    return job->work > job->most_work;
}

expwalk_code ew_estimate_update(ew_sampler *sampler, ew_estimate *estimate)
{
    expwalk_code code = ew_estimate_report(sampler, estimate);
    if (code || estimate->verdict == EW_CONCLUDED)
        return code;
    needs n = find_needs(sampler, estimate);
    double price = work_price(sampler), cost = ew_level_cost(sampler, sampler->levels);
    double extra = n.certifying - fmax(n.needed[0], (double)sampler->levels[0].samples);
    if (!sampler->audited && !sampler->audit_failed && extra * cost * price > sampler->audit_work) {
        estimate->verdict = EW_CONCLUDED;
        if (is_too_dear(sampler, sampler->audit_work + n.needed[0] * cost * price))
            return EXPWALK_OK;
        ew_audit(sampler, n.audit_accuracy);
        code = ew_estimate_report(sampler, estimate);
        if (code || estimate->verdict == EW_CONCLUDED)
            return code;
        n = find_needs(sampler, estimate);
    }
    double work = require_levels(sampler, &n);
    estimate->verdict = EW_CONCLUDED;
    if (n.below_rounding)
        ew_job_conclude(sampler->job, EXPWALK_UNRELIABLE,
                        "the tolerance is below the rounding error of the scores; loosen it");
    else if (n.met)
        ew_job_converge(sampler->job);
    else if (is_too_dear(sampler, work * price))
        return EXPWALK_OK;
    else if (least_work(sampler, work, n.hardest) > patience && give_up(sampler, estimate, &n))
        ew_write_errors(sampler, estimate->count, true);
    else
        estimate->verdict = EW_MORE;
    return EXPWALK_OK;
}
