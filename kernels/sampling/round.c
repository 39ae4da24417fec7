/* One round of sampling over threads and ranks: deal.h says who walks which blocks, and tree.h how
 * their moments are merged. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sampling/message.h"
#include "sampling/sampler.h"

enum {
    CACHE_LINE = 64
};

typedef struct {
    ew_sampler *sampler;
    ew_share shares[EW_MOST_LEVELS];
    ew_tree trees[EW_MOST_LEVELS];
    int stage_levels; /* so many levels share a parallel loop */

    ew_message *message;
    ew_task *tasks;  /* of a stage */
    char *results;   /* a node for each */
    char *work_room; /* for each thread, a node and a forest */
    size_t message_bytes, node_bytes, thread_bytes;

    double began, seconds; /* the latter in parallel loops */
    double work_left;      /* of the whole run, when the round began */
    uint64_t work_done;
} round_state;

/* 0 if the starts are not sorted. A vector's tally could not drop an interrupted sweep, and the
 * paper's loop is left as it is. */
static int32_t sweep_height(const ew_sampler *sampler, const ew_level *level)
{
    const ew_model *model = &sampler->model;
    if (model->starts.fixed >= 0 || model->forward || model->chain.layout == EW_CHAIN_STENCIL ||
        ew_level_is_stepped(sampler, level) || level->block_paths < EW_MAX_PATHS)
        return 0;
    /* With many starts to a row, the cache misses of the starts are shared out to nothing. */
    double blocks = 16.0 * sampler->job->op->n / EW_MAX_PATHS;
    return (int32_t)fmin(fmax(round(log2(blocks)), 0), EW_SWEEP_DEPTH);
}

static void plan(round_state *round)
{
    const ew_sampler *sampler = round->sampler;
    for (int i = 0; i < sampler->level_count; i++) {
        const ew_level *level = &sampler->levels[i];
        double cost = ew_level_cost(sampler, level);
        uint64_t due = level->wanted > level->samples ? level->wanted - level->samples : 0;
        round->shares[i] = ew_share_of(due, level->block_paths, cost);
        round->trees[i] =
            (ew_tree){round->shares[i].blocks, sampler->times, sweep_height(sampler, level)};
        round->work_left += fmax(level->needed - (double)level->samples, 0) * cost;
    }
    /* The levels of a vector share one tally, and a profiler's regions cannot overlap. */
    bool apart = sampler->model.forward || sampler->job->options.region;
    round->stage_levels = apart ? 1 : sampler->level_count;
}

/* Counts this rank's tasks in the stage from that level, and lists them unless `tasks` is NULL. */
static size_t list_tasks(const round_state *round, int first_level, ew_task *tasks)
{
    const ew_job *job = round->sampler->job;
    ew_hand hand = ew_deal(round->shares + first_level, round->stage_levels, job->ranks.rank,
                           job->ranks.size, job->options.threads);
    size_t count = 0;
    for (ew_task task; ew_next_task(&hand, &task); count++) {
        task.share += first_level;
        if (tasks)
            tasks[count] = task;
    }
    return count;
}

static expwalk_code allocate(round_state *round)
{
    const ew_sampler *sampler = round->sampler;
    const ew_job *job = sampler->job;
    size_t tasks = 0, forest = 0;
    for (int i = 0; i < sampler->level_count; i++) {
        size_t count = i % round->stage_levels ? 0 : list_tasks(round, i, NULL);
        size_t bytes = ew_forest_bytes(round->trees[i]);
        tasks = count > tasks ? count : tasks;
        forest = bytes > forest ? bytes : forest;
    }
    round->message_bytes = ew_message_bytes(round->trees, sampler->level_count);
    round->node_bytes = ew_node_bytes(sampler->times);
    round->thread_bytes = ((round->node_bytes + forest) / CACHE_LINE + 1) * CACHE_LINE;
    round->message = ew_allocate_zeroed(round->message_bytes, 1, job->error);
    round->tasks = ew_allocate(tasks, sizeof(ew_task), job->error);
    round->results = ew_allocate(tasks, round->node_bytes, job->error);
    round->work_room = ew_allocate((size_t)job->options.threads, round->thread_bytes, job->error);
    if (!round->message || !round->tasks || !round->results || !round->work_room)
        return EXPWALK_EMEMORY;
    ew_message_open(round->message, round->trees, sampler->level_count);
    return EXPWALK_OK;
}

static void report_progress(const round_state *round)
{
    const ew_job *job = round->sampler->job;
    int32_t last = round->sampler->times - 1;
    if (!job->options.progress)
        return;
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
        raise_flag(&round->message->stopped);
    return block > 0 && (__atomic_load_n(&round->message->stopped, __ATOMIC_RELAXED) ||
                         __atomic_load_n(&round->message->endless, __ATOMIC_RELAXED));
}

static ew_block block_of(const round_state *round, int i, uint64_t number, ew_sweep_cache *cache)
{
    const ew_level *level = &round->sampler->levels[i];
    const ew_share *share = &round->shares[i];
    ew_block block = {ew_level_stream(level), level->blocks + number,
                      (int)ew_share_samples(share, number, 1), EW_WHOLE_WINDOW};
    uint64_t length = (uint64_t)1 << round->trees[i].sweep_height, first = number & -length;
    ew_sweep sweep = {round->sampler->job->options.seed, block.stream, level->blocks + first,
                      ew_share_samples(share, first, length), share->block_paths};
    block.window = ew_sweep_window(&sweep, number - first, cache);
    return block;
}

/* Fills the leaf with a block of level i, unless the run must end. */
static bool walk_leaf(round_state *round, int i, uint64_t number, ew_node *leaf)
{
    ew_sampler *sampler = round->sampler;
    const ew_level *level = &sampler->levels[i];
    ew_scratch *scratch = &sampler->scratch[omp_get_thread_num()];
    if (should_stop(round, level->blocks + number))
        return false;
    ew_block block = block_of(round, i, number, &scratch->splits);
    if (!ew_block_walk(sampler, scratch, level, block, ew_block_summarise, leaf->summaries)) {
        bool stopped = ew_job_stopped(sampler->job);
        raise_flag(stopped ? &round->message->stopped : &round->message->endless);
        if (sampler->model.forward && (sampler->model.forced || sampler->times > 1))
            raise_flag(&round->message->spoilt);
        return false;
    }
    *leaf = (ew_node){number, .work = scratch->walk.work};
    __atomic_fetch_add(&round->work_done, leaf->work, __ATOMIC_RELAXED);
    if (omp_get_thread_num() == 0)
        report_progress(round);
    return true;
}

static void run_task(round_state *round, ew_task task, ew_node *result)
{
    double began = ew_now();
    ew_node *node = (ew_node *)(round->work_room + omp_get_thread_num() * round->thread_bytes);
    ew_forest *forest = (ew_forest *)((char *)node + round->node_bytes);
    *forest = (ew_forest){round->trees[task.share], {0, 0}};
    uint64_t size = (uint64_t)1 << task.height, done = 0;
    const ew_node *all = node;
    for (; done < size && walk_leaf(round, task.share, task.first + done, node); done++)
        all = ew_forest_add(forest, node);
    for (; done < size; done += (uint64_t)1 << node->height) {
        memset(node, 0, round->node_bytes);
        *node = (ew_node){task.first + done, __builtin_ctzll(done | size), .torn = true};
        all = ew_forest_add(forest, node);
    }
    memcpy(result, all, round->node_bytes);
    __atomic_fetch_add(&round->message->nanoseconds[task.share],
                       (uint64_t)(1e9 * (ew_now() - began)) + 1, __ATOMIC_RELAXED);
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

static void mark_region(const ew_job *job, const ew_level *level, bool begin)
{
    char region[32] = "paths";
    if (level->rule == EW_BIAS)
        snprintf(region, sizeof region, "bias");
    else if (level->l >= 0)
        snprintf(region, sizeof region, "level-%d", level->l);
    ew_job_region(job, region, begin);
}

static ew_node *result_at(const round_state *round, size_t task)
{
    return (ew_node *)(round->results + task * round->node_bytes);
}

static void run_stage(round_state *round, int first_level)
{
    ew_sampler *sampler = round->sampler;
    const ew_job *job = sampler->job;
    size_t count = list_tasks(round, first_level, round->tasks);
    mark_region(job, &sampler->levels[first_level], true);
    double began = ew_now();
#pragma omp parallel for schedule(dynamic) num_threads(job->options.threads) if (count > 1)
    for (size_t t = 0; t < count; t++)
        run_task(round, round->tasks[t], result_at(round, t));
    round->seconds += ew_now() - began;
    mark_region(job, &sampler->levels[first_level], false);
    for (size_t t = 0; t < count; t++)
        ew_forest_add(ew_message_forest(round->message, round->tasks[t].share),
                      result_at(round, t));
    round->message->tasks += count;
    if (sampler->model.forward)
        drain_tally(sampler, &sampler->levels[first_level]);
}

/* The levels share the time of the loops by what their tasks took, on all threads and ranks. */
static void take_roots(const round_state *round)
{
    ew_sampler *sampler = round->sampler;
    const uint64_t *nanoseconds = round->message->nanoseconds;
    uint64_t busy = 0;
    for (int i = 0; i < sampler->level_count; i++)
        busy += nanoseconds[i];
    for (int i = 0; i < sampler->level_count; i++) {
        ew_level *level = &sampler->levels[i];
        if (round->shares[i].blocks == 0)
            continue;
        const ew_node *root = ew_forest_root(ew_message_forest(round->message, i));
        for (int32_t k = 0; k < sampler->times; k++)
            level->summaries[k] = ew_summary_merged(level->summaries[k], &root->summaries[k]);
        level->samples = (uint64_t)level->summaries[0].score.count;
        level->work += (double)root->work;
        level->blocks += round->shares[i].blocks;
        level->seconds += round->seconds * (double)nanoseconds[i] / (double)busy;
    }
    sampler->parallel_seconds += round->seconds;
}

static void run(round_state *round)
{
    ew_sampler *sampler = round->sampler;
    expwalk_result *result = sampler->job->result;
    const ew_message *message = round->message;
    for (int i = 0; i < sampler->level_count; i += round->stage_levels)
        if (round->stage_levels > 1 || round->shares[i].blocks > 0)
            run_stage(round, i);
    ew_ranks_combine(&sampler->job->ranks, round->message, round->message_bytes, ew_message_join);
    take_roots(round);
    result->rounds++;
    result->tasks += message->tasks;
    result->message_bytes += round->message_bytes;
    sampler->spoilt |= message->spoilt;
    if (message->stopped || message->endless)
        sampler->state = message->endless ? EW_ENDLESS : EW_STOPPED;
}

expwalk_code ew_sampler_round(ew_sampler *sampler)
{
    if (sampler->state != EW_WALKING)
        return EXPWALK_OK;
    round_state round = {sampler, .began = ew_now()};
    plan(&round);
    expwalk_code own = allocate(&round);
    expwalk_code code = ew_ranks_agree(&sampler->job->ranks, own, sampler->job->error);
    if (!own && !code)
        run(&round);
    free(round.message);
    free(round.tasks);
    free(round.results);
    free(round.work_room);
    return code;
}
