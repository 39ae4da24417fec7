/* One block of paths, from its random stream to its moments. */
#include <string.h>

#include "sampling/sampler.h"

uint64_t ew_level_stream(const ew_level *level)
{
    return (uint64_t)level->rule << 8 | (uint64_t)(level->l + 1);
}

uint64_t ew_trial_stream(int trial)
{
    return (uint64_t)(trial + 1) << 16;
}

double ew_interval_steps(int32_t l, int32_t times)
{
    return l < 0 ? 1 : ldexp(1, l - ilogb(times));
}

static void begin_forcing(const ew_sampler *sampler, ew_scratch *scratch, bool tallied)
{
    ew_forcing *forcing = &scratch->forcing;
    const ew_paths *paths = &scratch->paths;
    forcing->paths = paths->count;
    forcing->salt = ew_random_bits(&scratch->walk.random);
    forcing->tally = tallied ? scratch->tally : (ew_tally){0};
    double *end = ew_forcing_sums(forcing, sampler->times - 1, 1) + paths->count;
    memset(forcing->sums, 0, (size_t)(end - forcing->sums) * sizeof(double));
    for (int i = 0; forcing->origins && i < paths->count; i++)
        forcing->origins[i] = (int32_t)ew_key_state(paths->key[i]);
}

static void score_backward(const ew_sampler *sampler, ew_scratch *scratch, int32_t k, int rule)
{
    const ew_paths *paths = &scratch->paths;
    const expwalk_vector end = sampler->model.end;
    const double *weights = paths->weight[rule];
    double *scores = scratch->scores[rule], factor = sampler->factors[k];
    int count = paths->count;
    if (ew_vector_is_constant(&end)) {
#pragma omp simd
        for (int i = 0; i < count; i++)
            scores[i] = factor * end.constant * weights[i];
    } else {
        for (int i = 0; i < count; i++) {
            /* A weight may overflow in a state where it counts for nothing. */
            double u = ew_vector_at(&end, (int32_t)ew_key_state(paths->key[i]));
            scores[i] = isinf(weights[i]) && u == 0 ? 0 : factor * u * weights[i];
        }
    }
    if (!sampler->model.forced)
        return;
    const double *sums = ew_forcing_sums(&scratch->forcing, k, rule);
    for (int i = 0; i < count; i++)
        scores[i] += factor * sums[ew_key_path(paths->key[i])];
}

static void score_forward(const ew_sampler *sampler, ew_scratch *scratch, int32_t k, int rules,
                          bool tallied)
{
    const ew_paths *paths = &scratch->paths;
    const ew_forcing *forcing = sampler->model.forced ? &scratch->forcing : NULL;
    size_t first_entry = (size_t)k * (size_t)sampler->job->op->n;
    double factor = sampler->factors[k];
    for (int i = 0; i < paths->count; i++) {
        uint64_t key = paths->key[i];
        double part = factor, amounts[2] = {0, 0};
        if (forcing) {
            int32_t origin = forcing->origins[ew_key_path(key)];
            part *= ew_vector_at(&sampler->job->question.u, origin) / forcing->shares[origin];
        }
        for (int rule = 0; rule < rules; rule++) {
            double score = amounts[rule] = part * paths->weight[rule][i];
            if (forcing)
                score = ew_forcing_probe(forcing, key) * score +
                        factor * ew_forcing_sums(forcing, k, rule)[ew_key_path(key)];
            scratch->scores[rule][i] = score;
        }
        if (tallied)
            ew_tally_add(&scratch->tally, first_entry + ew_key_state(key), amounts[0] - amounts[1]);
    }
}

bool ew_block_walk(ew_sampler *sampler, ew_scratch *scratch, const ew_level *level, ew_block block,
                   ew_observer *observe, void *context)
{
    const ew_model *model = &sampler->model;
    ew_walk *walk = &scratch->walk;
    ew_walker *walker = ew_level_is_stepped(sampler, level) ? ew_walk_stepped : model->isa->event;
    double steps = ew_interval_steps(level->l, sampler->times);
    int rules = ew_rule_integrals(level->rule);
    bool tallied = block.stream == ew_level_stream(level);
    walk->interval = (ew_interval){level->rule, steps, model->duration / sampler->times / steps, 0};
    walk->work = (uint64_t)block.paths;
    walk->most_work = (uint64_t)sampler->most_block_work;
    walk->next_poll = walk->most_work < EW_POLL_WORK ? walk->most_work : EW_POLL_WORK;
    ew_random_seed(&walk->random, sampler->job->options.seed, block.stream, block.number);
    scratch->paths.count = block.paths;
    ew_starts_draw(model, block.window, walk, &scratch->paths);
    if (model->forced)
        begin_forcing(sampler, scratch, tallied);
    for (int32_t k = 0; k < sampler->times; k++) {
        walk->interval.index = k;
        if (model->scale == 0) /* there is nowhere to start */
            memset(scratch->scores, 0, sizeof scratch->scores);
        else if (!walker(walk, &scratch->paths))
            return false;
        else if (model->forward)
            score_forward(sampler, scratch, k, rules, tallied);
        else
            for (int rule = 0; rule < rules; rule++)
                score_backward(sampler, scratch, k, rule);
        observe(sampler, scratch, k, context);
    }
    return true;
}

static void subtract_controls(const ew_sampler *sampler, ew_scratch *scratch, int32_t k)
{
    const ew_instant at = sampler->at[k];
    const ew_paths *paths = &scratch->paths;
    double *scores = scratch->scores[0];
    int count = paths->count;
#pragma omp simd
    for (int i = 0; i < count; i++)
        scores[i] -= at.slopes[0] * (ew_control(sampler, paths, 0, i) - at.control_means[0]);
    for (int i = 0; at.slopes[1] != 0 && i < count; i++)
        scores[i] -= at.slopes[1] * (ew_control(sampler, paths, 1, i) - at.control_means[1]);
}

void ew_block_summarise(ew_sampler *sampler, ew_scratch *scratch, int32_t k, void *context)
{
    ew_summary *summary = (ew_summary *)context + k;
    double *scores = scratch->scores[0];
    const double *second = scratch->scores[1];
    int count = scratch->paths.count;
    bool pair = ew_rule_integrals(scratch->walk.interval.rule) == 2;
    summary->score = summary->fine = sampler->model.isa->moments(scores, count);
    if (pair) {
#pragma omp simd
        for (int i = 0; i < count; i++)
            scores[i] -= second[i];
    }
    if (sampler->controlled)
        subtract_controls(sampler, scratch, k);
    if (pair || sampler->controlled)
        summary->score = sampler->model.isa->moments(scores, count);
}
