/* Control variates for the unbiased kernel.
 *
 * If A is symmetric, the chain leaves the uniform law as it is. From a uniform start, then, the
 * integral of the potential has the mean t * mean(d), and u at the path's end the mean of u. The
 * slopes are fitted on paths that are not counted, so the controlled score is unbiased and its
 * sample variance is honest. */
#include <stdlib.h>

#include "sampling/sampler.h"

enum {
    FIT_WORK = 1 << 17,
    MOST_ROWS_BY_CALLBACK = 1 << 16 /* beyond that, the mean of u costs more than it saves */
};

/* Sums of products of the score (last) and the controls, about their known or rough means. */
typedef struct {
    double count, sums[EW_CONTROLS + 1], products[EW_CONTROLS][EW_CONTROLS + 1];
} regression;

static bool end_is_control(const ew_model *model)
{
    return model->end.values || (model->end.at && model->job->op->n <= MOST_ROWS_BY_CALLBACK);
}

/* Paths that never jump keep their start's d and u, so leaving them out only reweights the mean. */
static void set_means(ew_sampler *sampler)
{
    const ew_model *model = &sampler->model;
    double potential = model->chain.potentials.mean, end = 0;
    if (model->first_term.on || end_is_control(model))
        ew_starts_means(model, &potential, &end);
    for (ew_instant *at = sampler->at; at < sampler->at + sampler->times; at++) {
        at->control_means[0] = at->time * potential;
        at->control_means[1] = end;
    }
}

static void observe(ew_sampler *sampler, ew_scratch *scratch, int32_t k, void *context)
{
    regression *fit = (regression *)context + k;
    const double *means = sampler->at[k].control_means;
    bool with_end = end_is_control(&sampler->model);
    for (int i = 0; i < scratch->paths.count; i++) {
        double x[EW_CONTROLS + 1] = {
            ew_control(sampler, &scratch->paths, 0, i) - means[0],
            with_end ? ew_control(sampler, &scratch->paths, 1, i) - means[1] : 0,
            scratch->scores[0][i]};
        for (int a = 0; a <= EW_CONTROLS; a++) {
            fit->sums[a] += x[a];
            for (int c = 0; c < EW_CONTROLS; c++)
                fit->products[c][a] += x[c] * x[a];
        }
    }
    fit->count += scratch->paths.count;
}

/* Least squares by elimination. A control that hardly varies, or repeats the other, gets no
 * slope: its rounding errors would be blown up. */
static void solve_slopes(const regression *fit, ew_instant *at)
{
    double c[EW_CONTROLS][EW_CONTROLS + 1], noise[EW_CONTROLS];
    for (int a = 0; a < EW_CONTROLS; a++) {
        for (int b = 0; b <= EW_CONTROLS; b++)
            c[a][b] = fit->products[a][b] - fit->sums[a] * fit->sums[b] / fit->count;
        noise[a] = 1e-6 * fit->products[a][a] +
                   1e-12 * fit->count * at->control_means[a] * at->control_means[a];
    }
    bool first = c[0][0] > noise[0];
    double ratio = first ? c[1][0] / c[0][0] : 0, rest = c[1][1] - ratio * c[0][1];
    double second = rest > noise[1] ? (c[1][2] - ratio * c[0][2]) / rest : 0;
    double slope = first ? (c[0][2] - second * c[0][1]) / c[0][0] : 0;
    if (isfinite(slope + second)) {
        at->slopes[0] = slope;
        at->slopes[1] = second;
    }
}

expwalk_code ew_controls_fit(ew_sampler *sampler)
{
    const ew_model *model = &sampler->model;
    const ew_job *job = sampler->job;
    expwalk_target target = job->question.target;
    if (!job->op->symmetric || (target != EXPWALK_MEAN && target != EXPWALK_SUM) ||
        model->scale == 0)
        return EXPWALK_OK;
    regression *fits = ew_allocate_zeroed((size_t)sampler->times, sizeof *fits, job->error);
    expwalk_code code =
        ew_ranks_agree(&job->ranks, fits ? EXPWALK_OK : EXPWALK_EMEMORY, job->error);
    double paths = FIT_WORK / sampler->trial_cost;
    if (!code && fits && paths >= 256) {
        set_means(sampler);
        ew_level exact = {.l = -1, .rule = EW_EXACT};
        ew_block block = {ew_trial_stream(1), 0, (int)fmin(paths, sampler->most_paths),
                          EW_WHOLE_WINDOW};
        uint64_t failed = 0;
        for (; !failed && (double)block.number * block.paths < paths; block.number++)
            failed = !ew_block_walk(sampler, sampler->scratch, &exact, block, observe, fits);
        ew_ranks_sum(&job->ranks, &failed, 1);
        for (int32_t k = 0; !failed && k < sampler->times; k++) {
            solve_slopes(&fits[k], &sampler->at[k]);
            sampler->controlled |= sampler->at[k].slopes[0] != 0 || sampler->at[k].slopes[1] != 0;
        }
    }
    free(fits);
    return code;
}
