/* A sample variance says nothing of events that have not been sampled. So the answer stands only
 * once one of two things holds, whichever costs less:
 *
 *   - there are at least 2B / eps samples, where B bounds a score's distance from the mean. An
 *     unseen event of any probability then adds at most 0.14 eps^2 to the mean square error;
 *   - the exact variance is known (audit.c), and the samples are counted by it. */
#include "sampling/estimate.h"

#include "sampling/audit.h"
#include "sampling/figures.h"

/* More work than this, some minutes' worth, is not spent on a variance that is out of scale. */
static const double patience = 1e10;
static const double most_samples = 0x1p52;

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
        ew_figures f = ew_figures_at(sampler, estimate->count, k);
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
        n.below_rounding |= f.tolerance < ew_rounding_error(sampler, k, f.value);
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

expwalk_code ew_estimate_update(ew_sampler *sampler, ew_estimate *estimate)
{
    expwalk_code code = ew_estimate_report(sampler, estimate);
    if (code || estimate->verdict == EW_CONCLUDED)
        return code;
    needs n = find_needs(sampler, estimate);
    double price = work_price(sampler), cost = ew_level_cost(sampler, sampler->levels);
    double extra = n.certifying - fmax(n.needed[0], (double)sampler->levels[0].samples);
    if (!sampler->audited && !sampler->audit_failed && extra * cost * price > sampler->audit_work) {
        estimate->forecast = sampler->audit_work + n.needed[0] * cost * price;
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
    } else if (!n.met && least_work(sampler, work, n.hardest) > patience &&
               ew_conclude_hopeless(sampler, estimate->count, n.hardest, n.needed[0],
                                    n.certifying)) {
        ew_write_errors(sampler, estimate->count, true);
        estimate->verdict = EW_CONCLUDED;
    }
    return EXPWALK_OK;
}

double ew_bias_ratio(const ew_sampler *sampler, int32_t l)
{
    return ldexp(sampler->model.chain.op->max_rate * sampler->model.duration, -l) > 2 ? 2 : 4;
}
