/* One round of sampling over threads and ranks. */
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "sampling/sampler.h"

enum {
    MOST_SUMMARIES = 1 << 17, /* in a round: enough tasks for some ten thousand cores */
    FEWEST_TASKS = 16         /* of a level that has as many blocks */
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
    uint64_t samples, blocks, task_count;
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
    size_t tasks =
        MOST_SUMMARIES / (size_t)sampler->times + (size_t)FEWEST_TASKS * (EXPWALK_MAX_LEVEL + 1);
    return sizeof(round_header) / sizeof(uint64_t) + tasks * task_words(sampler);
}

static uint64_t samples_due(const ew_level *level)
{
    return level->wanted > level->samples ? level->wanted - level->samples : 0;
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
        uint64_t samples = samples_due(level), size = (uint64_t)level->block_paths;
        uint64_t blocks = (samples + size - 1) / size;
        double part = (double)samples * ew_level_cost(sampler, level) / work;
        uint64_t most = FEWEST_TASKS + (uint64_t)(part * MOST_SUMMARIES) / (uint64_t)sampler->times;
        shares[i] = (level_share){samples, blocks, blocks < most ? blocks : most,
                                  sampler->exchange + words};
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

static void run_task(round_state *round, const ew_level *level, const level_share *share,
                     uint64_t index)
{
    ew_sampler *sampler = round->sampler;
    task *own = (task *)(share->words + index * task_words(sampler));
    ew_scratch *scratch = &sampler->scratch[omp_get_thread_num()];
    uint64_t size = (uint64_t)level->block_paths;
    for (uint64_t block = index; block < share->blocks; block += share->task_count) {
        if (should_stop(round, level->blocks + block))
            return;
        uint64_t left = share->samples - block * size;
        if (!ew_block_walk(sampler, scratch, level, ew_level_stream(level), level->blocks + block,
                           (int)(left < size ? left : size), ew_block_summarise, own->summaries)) {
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
    if (level->l >= 0)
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

static void merge_tasks(const ew_sampler *sampler, ew_level *level, const level_share *share)
{
    for (uint64_t index = 0; index < share->task_count; index++) {
        const task *done = (const task *)(share->words + index * task_words(sampler));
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
    if (sampler->course != EW_WALKING)
        return;
    level_share shares[EXPWALK_MAX_LEVEL + 1];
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
        sampler->course = round.header->endless ? EW_ENDLESS : EW_STOPPED;
}
