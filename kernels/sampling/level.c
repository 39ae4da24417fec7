/* The statistics of a level. */
#include "sampling/sampler.h"

double ew_level_mean(const ew_sampler *sampler, const ew_level *level, int32_t k)
{
    if (!sampler->model.forward || level->samples == 0)
        return level->summaries[k].score.mean;
    size_t n = (size_t)sampler->job->op->n;
    const double *sums = level->vector + (size_t)k * n;
    double square = 0;
    for (size_t i = 0; i < n; i++)
        square += sums[i] * sums[i];
    return sqrt(square) / (double)level->samples;
}

static double variance_of(const ew_moments *moments)
{
    return moments->count > 1 ? moments->m2 / (moments->count - 1) : 0;
}

static double mean_square(const ew_moments *moments)
{
    return variance_of(moments) + moments->mean * moments->mean;
}

/* A vector's variance is E|P|^2 - |EP|^2. With a source E|P|^2 is only probed, so nothing is
 * subtracted from it. */
double ew_level_variance(const ew_sampler *sampler, const ew_level *level, int32_t k)
{
    const ew_moments *score = &level->summaries[k].score;
    if (!sampler->model.forward)
        return variance_of(score);
    double norm = sampler->model.forced ? 0 : ew_level_mean(sampler, level, k);
    double variance = mean_square(score) - norm * norm;
    return variance < 0 ? 0 : variance;
}

double ew_level_fine_variance(const ew_sampler *sampler, const ew_level *level, int32_t k)
{
    if (!sampler->model.forward)
        return variance_of(&level->summaries[k].fine);
    return ew_rule_integrals(level->rule) == 2 ? NAN : ew_level_variance(sampler, level, k);
}

double ew_level_cost(const ew_sampler *sampler, const ew_level *level)
{
    if (level->samples > 0)
        return level->work / (double)level->samples;
    const ew_model *model = &sampler->model;
    bool by_steps =
        ew_level_is_stepped(sampler, level) || (model->forced && !model->constant_source);
    if (!by_steps || level->l < 0)
        return sampler->trial_cost;
    return sampler->trial_cost + ldexp(1, level->l) - ldexp(1, sampler->first_level);
}

expwalk_level ew_level_describe(const ew_sampler *sampler, const ew_level *level)
{
    int32_t k = sampler->times - 1;
    const ew_moments *score = &level->summaries[k].score;
    double unit = sampler->at[k].unit, exact = sampler->model.first_term.value;
    double mean = unit * ew_level_mean(sampler, level, k) + exact;
    double fine = unit * level->summaries[k].fine.mean + exact;
    bool difference = ew_rule_integrals(level->rule) == 2;
    if (sampler->model.forward)
        fine = difference ? NAN : mean;
    return (expwalk_level){
        .l = level->l,
        .samples = level->samples,
        .difference = difference,
        .mean = mean,
        .variance = unit * (unit * ew_level_variance(sampler, level, k)),
        .kurtosis = score->m2 > 0 ? score->count * score->m4 / score->m2 / score->m2 : 0,
        .mean_fine = fine,
        .variance_fine = unit * (unit * ew_level_fine_variance(sampler, level, k)),
        .cost = ew_level_cost(sampler, level),
        .seconds = level->seconds,
        .block_paths = level->block_paths};
}
