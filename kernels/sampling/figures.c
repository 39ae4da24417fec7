#include "sampling/figures.h"

#include <float.h>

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

double ew_sum_levels(const ew_sampler *sampler, int count, int32_t k)
{
    if (sampler->model.forward)
        return assemble_vector(sampler, count, k);
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += ew_level_mean(sampler, &sampler->levels[i], k);
    return sum;
}

/* An exponent of size E, summed over C stays, is off by about E sqrt(C) roundings. The stepped
 * walker multiplies by the same rounded factors again and again, so its errors add up in full. The
 * blocks' means are merged with one rounding for each height of their tree. */
static double rounding_error(const ew_sampler *sampler, int count, int32_t k, double mean)
{
    const ew_model *model = &sampler->model;
    const ew_instant *at = &sampler->at[k];
    const ew_potentials *d = &model->chain.potentials;
    double exponent = fmin(at->time * fmax(d->most, -d->least), 700);
    double cost = ew_level_cost(sampler, &sampler->levels[count - 1]);
    double roundings = 4 + exponent * (1 + sqrt(cost)) +
                       log2(1 + (double)sampler->levels[0].blocks) +
                       (sampler->stepped && exponent > 0 ? cost : 0);
    double tally = !model->forward ? 0 : EW_TALLY_QUANTUM * (model->forced ? sqrt(cost) : 1);
    return (DBL_EPSILON * roundings + tally) * (fabs(mean) + model->first_term.size / at->unit);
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

double ew_unseen_variance(const ew_sampler *sampler, int32_t k, double mean, double doubt)
{
    const ew_instant *at = &sampler->at[k];
    double size = sampler->model.forward && sampler->model.forced ? 0 : fmax(fabs(mean) - doubt, 0);
    double exact = at->second_moment + copysign(at->second_moment_error, doubt) - size * size;
    return fmax(exact - ew_level_fine_variance(sampler, sampler->levels, k), 0);
}

ew_figures ew_figures_at(const ew_sampler *sampler, int count, int32_t k)
{
    ew_figures f = {.value = sampler->job->result->values[k] / sampler->at[k].unit};
    f.sampled_value = sampler->model.forward ? f.value : ew_sum_levels(sampler, count, k);
    f.rounding = rounding_error(sampler, count, k, f.sampled_value);
    double allowed =
        ew_job_tolerance(sampler->job, sampler->job->result->values[k]) / sampler->at[k].unit;
    f.below_rounding = f.rounding > 0.9 * allowed;
    /* Less a hair, so that the errors' own rounding cannot carry them over. */
    f.tolerance = allowed > 0 && !f.below_rounding
                      ? allowed * sqrt(1 - 1e-9 - pow(f.rounding / allowed, 2))
                      : allowed;
    f.reach = reach_of_scores(sampler, k, f.sampled_value);
    if (sampler->audited)
        f.hidden = ew_unseen_variance(sampler, k, f.sampled_value, f.tolerance);
    for (int i = 0; i < count; i++) {
        const ew_level *level = &sampler->levels[i];
        double variance = ew_level_variance(sampler, level, k) + (i == 0 ? f.hidden : 0);
        f.variances[i] = ew_floored_variance(variance, f.variances, i);
        f.statistical += level->samples > 1 ? f.variances[i] / (double)level->samples : INFINITY;
    }
    return f;
}

void ew_write_errors(const ew_sampler *sampler, int count, bool uncertified)
{
    for (int32_t k = 0; k < sampler->times; k++) {
        ew_figures f = ew_figures_at(sampler, count, k);
        /* The worst that an unseen event adds to the mean square error is (0.74 B / M)^2. */
        double unseen = uncertified && !sampler->audited
                            ? 0.74 * f.reach / (double)sampler->levels[0].samples
                            : 0;
        double error = hypot(hypot(sqrt(f.statistical), sampler->at[k].bias), unseen);
        sampler->job->result->errors[k] = sampler->at[k].unit * hypot(error, f.rounding);
    }
}
