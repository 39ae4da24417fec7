/* One round of sampling over threads and ranks. */
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "sampling/sampler.h"

enum {
    MOST_SUMMARIES = 1 << 17, /* in a round: enough tasks for some ten thousand cores */
    MOST_TASK_BLOCKS = 1024,
    FEWEST_TASKS = 16 /* of a level that has as many blocks */
};

/* The exchange is this header, then each level's tasks. Only a task's owner writes to it. */
typedef struct {
    uint64_t stopped, endless, spoilt;
} round_header;

typedef struct {
    uint64_t work;
    ew_summary summaries[]; /* by time */
} task;

typedef struct {
    uint64_t samples, blocks, task_count, task_blocks;
    uint64_t sweep_tasks; /* 0 if the starts are not sorted; see sweep.h */
    uint64_t *words;
} level_share;

typedef struct {
    ew_sampler *sampler;
    round_header *header;
    double began;
    double work_left; /* of the whole run, when the round began */
    uint64_t work_done;
} round_state;

static size_t task_words(const ew_sampler *sampler)
{
    return (sizeof(task) + (size_t)sampler->times * sizeof(ew_summary)) / sizeof(uint64_t);
}

size_t ew_sampler_exchange_words(const ew_sampler *sampler)
{
    size_t tasks = MOST_SUMMARIES / (size_t)sampler->times + (size_t)FEWEST_TASKS * EW_MOST_LEVELS;
    return sizeof(round_header) / sizeof(uint64_t) + tasks * task_words(sampler);
}

static uint64_t samples_due(const ew_level *level)
{
    return level->wanted > level->samples ? level->wanted - level->samples : 0;
}

/* A vector's tally could not drop an interrupted sweep, and the paper's loop is left as it is. */
static uint64_t blocks_in_sweep(const ew_sampler *sampler, const ew_level *level)
{
    const ew_model *model = &sampler->model;
    if (model->starts.fixed >= 0 || model->forward || model->chain.layout == EW_CHAIN_STENCIL ||
        ew_level_is_stepped(sampler, level) || level->block_paths < EW_MAX_PATHS)
        return 0;
    /* With many starts to a row, the cache misses of the starts are shared out to nothing. */
    return (uint64_t)fmin(16.0 * sampler->job->op->n / EW_MAX_PATHS, EW_SWEEP_BLOCKS);
}

static level_share plan_level(const ew_sampler *sampler, const ew_level *level, uint64_t most_tasks)
{
    uint64_t size = (uint64_t)level->block_paths, most = most_tasks * MOST_TASK_BLOCKS * size;
    level_share share = {.samples = samples_due(level) < most ? samples_due(level) : most};
    if (share.samples == 0)
        return share;
    share.blocks = (share.samples + size - 1) / size;
    share.task_blocks = (share.blocks + most_tasks - 1) / most_tasks;
    share.task_count = (share.blocks + share.task_blocks - 1) / share.task_blocks;
    share.sweep_tasks = blocks_in_sweep(sampler, level) / share.task_blocks;
    return share;
}

/* Deals the tasks out to the levels by their work, and returns the words that they take. */
static size_t plan_round(const ew_sampler *sampler, level_share *shares)
{
    double work = 1;
    for (int i = 0; i < sampler->level_count; i++)
        work +=
            (double)samples_due(&sampler->levels[i]) * ew_level_cost(sampler, &sampler->levels[i]);
    size_t words = sizeof(round_header) / sizeof(uint64_t);
    for (int i = 0; i < sampler->level_count; i++) {
        const ew_level *level = &sampler->levels[i];
        double part = (double)samples_due(level) * ew_level_cost(sampler, level) / work;
        uint64_t most = FEWEST_TASKS + (uint64_t)(part * MOST_SUMMARIES) / (uint64_t)sampler->times;
        shares[i] = plan_level(sampler, level, most);
        shares[i].words = sampler->exchange + words;
        words += shares[i].task_count * task_words(sampler);
    }
    return words;
}

static void report_progress(const round_state *round)
{
    const ew_job *job = round->sampler->job;
    int32_t last = round->sampler->times - 1;
    double done = (double)__atomic_load_n(&round->work_done, __ATOMIC_RELAXED) * job->ranks.size;
    double left = fmax(round->work_left - done, 0) * (ew_now() - round->began) / done;
    ew_job_progress(job, job->result->values[last], job->result->errors[last], left);
}

static void raise_flag(uint64_t *flag)
{
    __atomic_store_n(flag, 1, __ATOMIC_RELAXED);
}

/* A level's first block is always walked, so that even the shortest budget buys a value. */
static bool should_stop(const round_state *round, uint64_t block)
{
    if (block > 0 && ew_job_stopped(round->sampler->job))
        raise_flag(&round->header->stopped);
    return block > 0 && (__atomic_load_n(&round->header->stopped, __ATOMIC_RELAXED) ||
                         __atomic_load_n(&round->header->endless, __ATOMIC_RELAXED));
}

/* The samples of `count` blocks from the share's block number `first`. */
static uint64_t samples_of(const ew_level *level, const level_share *share, uint64_t first,
                           uint64_t count)
{
    uint64_t size = (uint64_t)level->block_paths, left = share->samples - first * size;
    return left < count * size ? left : count * size;
}

static ew_block block_of(const ew_sampler *sampler, const ew_level *level, const level_share *share,
                         uint64_t number, ew_sweep_cache *cache)
{
    ew_block block = {ew_level_stream(level), level->blocks + number,
                      (int)samples_of(level, share, number, 1), EW_WHOLE_WINDOW};
    uint64_t length = share->sweep_tasks * share->task_blocks;
    if (length == 0)
        return block;
    uint64_t first = number - number % length;
    ew_sweep sweep = {sampler->job->options.seed, block.stream, level->blocks + first,
                      samples_of(level, share, first, length), (uint64_t)level->block_paths};
    block.window = ew_sweep_window(&sweep, number - first, cache);
    return block;
}

static task *task_at(const ew_sampler *sampler, const level_share *share, uint64_t index)
{
    return (task *)(share->words + index * task_words(sampler));
}

static void run_task(round_state *round, const ew_level *level, const level_share *share,
                     uint64_t index)
{
    ew_sampler *sampler = round->sampler;
    task *own = task_at(sampler, share, index);
    ew_scratch *scratch = &sampler->scratch[omp_get_thread_num()];
    uint64_t first = index * share->task_blocks, end = first + share->task_blocks;
    for (uint64_t number = first; number < end && number < share->blocks; number++) {
        if (should_stop(round, level->blocks + number))
            return;
        ew_block block = block_of(sampler, level, share, number, &scratch->splits);
        if (!ew_block_walk(sampler, scratch, level, block, ew_block_summarise, own->summaries)) {
            bool stopped = ew_job_stopped(sampler->job);
            raise_flag(stopped ? &round->header->stopped : &round->header->endless);
            if (sampler->model.forward && (sampler->model.forced || sampler->times > 1))
                raise_flag(&round->header->spoilt);
            return;
        }
        own->work += scratch->walk.work;
        __atomic_fetch_add(&round->work_done, scratch->walk.work, __ATOMIC_RELAXED);
        if (omp_get_thread_num() == 0)
            report_progress(round);
    }
}

/* Moves the tallies of all threads and ranks into the level's vector. */
static void drain_tally(ew_sampler *sampler, ew_level *level)
{
    size_t entries = (size_t)sampler->times * (size_t)sampler->job->op->n;
    uint64_t *words = sampler->tally_words;
    for (size_t i = 2 * entries; i < 2 * entries * (size_t)sampler->tally_copies; i++)
        words[i % (2 * entries)] += words[i];
    ew_ranks_sum(&sampler->job->ranks, words, 2 * entries);
    sampler->job->result->message_bytes += 2 * entries * sizeof *words;
    for (size_t i = 0; i < entries; i++)
        level->vector[i] += ew_tally_entry(words, i);
    memset(words, 0, 2 * entries * (size_t)sampler->tally_copies * sizeof *words);
}

static void run_level(round_state *round, ew_level *level, const level_share *share)
{
    ew_sampler *sampler = round->sampler;
    const ew_job *job = sampler->job;
    char region[32] = "paths";
    if (level->rule == EW_BIAS)
        snprintf(region, sizeof region, "bias");
    else if (level->l >= 0)
        snprintf(region, sizeof region, "level-%d", level->l);
    uint64_t first = (uint64_t)job->ranks.rank, stride = (uint64_t)job->ranks.size;
    ew_job_region(job, region, true);
    double began = ew_now();
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(job->options.threads) if (share->task_count > 1)
    for (uint64_t index = first; index < share->task_count; index += stride)
        run_task(round, level, share, index);
    double seconds = ew_now() - began;
    ew_job_region(job, region, false);
    level->seconds += seconds;
    sampler->parallel_seconds += seconds;
    if (sampler->model.forward)
        drain_tally(sampler, level);
}

static bool sweep_is_whole(const ew_sampler *sampler, const ew_level *level,
                           const level_share *share, uint64_t first_task)
{
    double samples = 0;
    for (uint64_t i = first_task; i < first_task + share->sweep_tasks && i < share->task_count; i++)
        samples += task_at(sampler, share, i)->summaries[sampler->times - 1].score.count;
    return (uint64_t)samples == samples_of(level, share, first_task * share->task_blocks,
                                           share->sweep_tasks * share->task_blocks);
}

static void merge_tasks(const ew_sampler *sampler, ew_level *level, const level_share *share)
{
    bool whole = true;
    for (uint64_t index = 0; index < share->task_count; index++) {
        if (share->sweep_tasks && index % share->sweep_tasks == 0)
            whole = sweep_is_whole(sampler, level, share, index);
        if (!whole)
            continue;
        const task *done = task_at(sampler, share, index);
        level->work += (double)done->work;
        for (int32_t k = 0; k < sampler->times; k++) {
            ew_moments_merge(&level->summaries[k].score, &done->summaries[k].score);
            ew_moments_merge(&level->summaries[k].fine, &done->summaries[k].fine);
        }
    }
    level->samples = (uint64_t)level->summaries[sampler->times - 1].score.count;
    level->blocks += share->blocks;
}

void ew_sampler_round(ew_sampler *sampler)
{
    if (sampler->state != EW_WALKING)
        return;
    level_share shares[EW_MOST_LEVELS];
    size_t words = plan_round(sampler, shares);
    memset(sampler->exchange, 0, words * sizeof(uint64_t));
    round_state round = {sampler, (round_header *)sampler->exchange, .began = ew_now()};
    int count = sampler->level_count;
    for (const ew_level *level = sampler->levels; level < sampler->levels + count; level++)
        round.work_left +=
            fmax(level->needed - (double)level->samples, 0) * ew_level_cost(sampler, level);
    for (int i = 0; i < count; i++)
        if (shares[i].samples > 0)
            run_level(&round, &sampler->levels[i], &shares[i]);
    ew_ranks_sum(&sampler->job->ranks, sampler->exchange, words);
    sampler->job->result->rounds++;
    sampler->job->result->message_bytes += words * sizeof(uint64_t);
    for (int i = 0; i < count; i++)
        merge_tasks(sampler, &sampler->levels[i], &shares[i]);
    sampler->spoilt |= round.header->spoilt > 0;
    if (round.header->stopped || round.header->endless)
        sampler->state = round.header->endless ? EW_ENDLESS : EW_STOPPED;
}
