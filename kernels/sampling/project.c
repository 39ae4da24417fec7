/* A run of `mlmc` or `unbiased` on paper. The rounds follow allot.h, the tasks come from deal.h and
 * the messages from message.h, as in a real run; a task takes its samples' measured time.
 * docs/scaling.md says what is left out. */
#include <stdlib.h>
#include <string.h>

#include "sampling/allot.h"
#include "sampling/message.h"

enum {
    SETUP_EXCHANGES = 5,
    MOST_ROUNDS = 200 /* some 10^14 samples */
};

typedef struct {
    expwalk_scenario given;
    /* Of these, `count` make the answer, and the next is the check of the bias, if `checked`. */
    expwalk_level_cost levels[EW_MOST_LEVELS];
    uint64_t samples[EW_MOST_LEVELS], wanted[EW_MOST_LEVELS];
    int count;
    bool checked;
    double *clocks; /* by thread: a heap of the times at which they are free */
    expwalk_projection total;
} plan;

/* An all-reduce goes up a binary tree and down again. */
static double exchange_seconds(const expwalk_scenario *given, double bytes)
{
    return 2 * ceil(log2(given->ranks)) * (given->latency + bytes / given->bytes_per_second);
}

static void give_to_first_free(double *clocks, int count, double seconds)
{
    double end = clocks[0] + seconds;
    int at = 0;
    for (int child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && clocks[child + 1] < clocks[child];
        if (clocks[child] >= end)
            break;
        clocks[at] = clocks[child];
    }
    clocks[at] = end;
}

/* Until the rank's last thread ends, and the rank has merged its tasks. */
static double rank_seconds(plan *run, const ew_share *shares, int rank)
{
    const expwalk_scenario *given = &run->given;
    ew_hand hand = ew_deal(shares, run->count + run->checked, rank, given->ranks, given->threads);
    double end = 0, merging = 0;
    for (int t = 0; t < given->threads; t++)
        run->clocks[t] = 0;
    for (ew_task task; ew_next_task(&hand, &task); run->total.tasks++) {
        uint64_t samples =
            ew_share_samples(&shares[task.share], task.first, (uint64_t)1 << task.height);
        give_to_first_free(run->clocks, given->threads,
                           (double)samples * run->levels[task.share].seconds);
        merging += given->merge_seconds * given->times;
    }
    for (int t = 0; t < given->threads; t++)
        end = fmax(end, run->clocks[t]);
    return end + merging + (given->threads > 1 ? given->barrier_seconds : 0);
}

static void take_round(plan *run)
{
    const expwalk_scenario *given = &run->given;
    int count = run->count + run->checked;
    ew_share shares[EW_MOST_LEVELS];
    ew_tree trees[EW_MOST_LEVELS];
    for (int i = 0; i < count; i++) {
        const expwalk_level_cost *level = &run->levels[i];
        shares[i] = ew_share_of(run->wanted[i] - run->samples[i], level->block_paths, level->cost);
        trees[i] = (ew_tree){shares[i].blocks, given->times, 0};
        run->samples[i] += shares[i].samples;
        run->total.path_seconds += (double)shares[i].samples * level->seconds;
    }
    double slowest = 0;
    for (int rank = 0; rank < given->ranks; rank++)
        slowest = fmax(slowest, rank_seconds(run, shares, rank));
    size_t bytes = ew_message_bytes(trees, count);
    run->total.seconds += slowest;
    run->total.serial_seconds += given->round_seconds;
    run->total.network_seconds +=
        exchange_seconds(given, 0) + exchange_seconds(given, (double)bytes);
    run->total.message_bytes += bytes;
    run->total.rounds++;
}

/* Beyond the measured levels the variance falls to a quarter, and the cost grows as it last did. */
static expwalk_level_cost level_at(const expwalk_scenario *given, int i)
{
    int last = given->level_count - 1;
    expwalk_level_cost level = given->levels[i < last ? i : last];
    for (int above = last; above < i; above++) {
        double growth = fmax(given->levels[last].cost / given->levels[last - 1].cost, 1);
        level = (expwalk_level_cost){
            level.variance / 4, level.cost * growth, level.seconds * growth,
            growth > 1.5 && level.block_paths > 2 ? level.block_paths / 2 : level.block_paths};
    }
    return level;
}

static void begin_level(plan *run, int i, expwalk_level_cost level, uint64_t pilot)
{
    run->levels[i] = level;
    run->samples[i] = 0;
    run->wanted[i] = pilot;
    run->total.network_seconds += exchange_seconds(&run->given, 0);
}

/* Appends levels, and moves the check to the last. */
static void add_levels(plan *run, int count)
{
    for (int end = run->count + count; run->count < end; run->count++)
        begin_level(run, run->count, level_at(&run->given, run->count), ew_pilot(run->count));
    expwalk_level_cost check = run->given.bias_check;
    check.variance = ldexp(check.variance, 2 * (run->given.level_count - run->count));
    if (run->checked)
        begin_level(run, run->count, check, EW_SMALLEST_PILOT);
}

/* Each mean of differences is a quarter of the one before, so all beyond one sum to a third of it.
 */
static bool is_too_coarse(const plan *run)
{
    if (!run->checked || run->count > EXPWALK_MAX_LEVEL)
        return false;
    double bias = ldexp(fabs(run->given.first_difference), 2 * (2 - run->count)) / 3;
    return bias > ew_bias_limit(run->levels[run->count].variance, (double)run->samples[run->count],
                                run->given.eps);
}

/* Sets what the levels want next, and returns whether any wants more. */
static bool wants_more(plan *run)
{
    double variances[EW_MOST_LEVELS], costs[EW_MOST_LEVELS], needed[EW_MOST_LEVELS] = {0};
    double eps = run->given.eps, share = 0;
    for (int i = 0; i < run->count; i++) {
        variances[i] = ew_floored_variance(run->levels[i].variance, variances, i);
        costs[i] = run->levels[i].cost;
    }
    ew_optimal_samples(variances, costs, run->count,
                       (run->checked ? 1 - EW_BIAS_SHARE : 1) * eps * eps, needed);
    if (run->checked)
        needed[run->count] = ew_check_samples(run->levels[run->count].variance, eps);
    bool more = false;
    for (int i = 0; i < run->count + run->checked; i++) {
        double have = (double)run->samples[i], least = fmax(share, i < run->count ? 0 : needed[i]);
        run->wanted[i] = ew_next_goal(have, ew_above_floor(needed[i], least, have));
        more |= run->wanted[i] > run->samples[i];
        share = ew_least_above(i, fmax(needed[i], share));
    }
    return more;
}

static void take_rounds(plan *run)
{
    add_levels(run, run->checked ? EW_FIRST_LEVELS : 1);
    for (bool more = true; more && run->total.rounds < MOST_ROUNDS;) {
        take_round(run);
        if (is_too_coarse(run))
            add_levels(run, 1);
        else
            more = wants_more(run);
    }
    /* The variances move with each round, so a real run often ends with the least that one adds. */
    run->wanted[0] = ew_next_goal((double)run->samples[0], (double)run->samples[0] + 1);
    take_round(run);
}

static bool is_amount(double x)
{
    return x >= 0 && isfinite(x);
}

static bool is_measured(const expwalk_level_cost *level)
{
    return is_amount(level->variance) && is_amount(level->seconds) && is_amount(level->cost) &&
           level->cost > 0 && level->block_paths > 0;
}

static expwalk_code check(const expwalk_scenario *s, expwalk_error *error)
{
    bool multilevel = s->level_count >= EW_FIRST_LEVELS && s->level_count < EW_MOST_LEVELS;
    bool measured = s->levels && (multilevel ? is_measured(&s->bias_check) : s->level_count == 1);
    for (int i = 0; measured && i < s->level_count; i++)
        measured = is_measured(&s->levels[i]);
    if (!measured || !isfinite(s->first_difference))
        return ew_fail(error, EXPWALK_EINPUT,
                       "a projection needs the one level of unbiased, or the %d or more of mlmc "
                       "with their check, each with a variance, a cost, a time and a block",
                       EW_FIRST_LEVELS);
    if (!(s->eps > 0) || s->times < 1 || s->ranks < 1 || s->threads < 1 ||
        !(s->bytes_per_second > 0))
        return ew_fail(error, EXPWALK_EINPUT,
                       "a projection needs positive eps, times, ranks, threads and bandwidth");
    if (!is_amount(s->setup_seconds) || !is_amount(s->round_seconds) || !is_amount(s->latency) ||
        !is_amount(s->barrier_seconds) || !is_amount(s->merge_seconds))
        return ew_fail(error, EXPWALK_EINPUT, "a projection's times must be finite, and 0 or more");
    return EXPWALK_OK;
}

expwalk_code expwalk_project(const expwalk_scenario *scenario, expwalk_projection *projection,
                             expwalk_error *error)
{
    plan run = {.given = EXPWALK_SCENARIO_INIT, .total = EXPWALK_PROJECTION_INIT};
    expwalk_projection known = EXPWALK_PROJECTION_INIT;
    if (ew_adopt(&run.given, scenario, "scenario", error) ||
        ew_adopt(&known, projection, "projection", error) || check(&run.given, error))
        return EXPWALK_EINPUT;
    run.checked = run.given.level_count > 1;
    run.clocks = ew_allocate((size_t)run.given.threads, sizeof(double), error);
    if (!run.clocks)
        return EXPWALK_EMEMORY;
    run.total.serial_seconds = run.given.setup_seconds;
    run.total.network_seconds = SETUP_EXCHANGES * exchange_seconds(&run.given, 0);
    take_rounds(&run);
    free(run.clocks);
    if (run.total.rounds > MOST_ROUNDS)
        return ew_fail(error, EXPWALK_EINPUT, "eps = %g would need over %d rounds", run.given.eps,
                       MOST_ROUNDS);
    run.total.seconds += run.total.serial_seconds + run.total.network_seconds;
    run.total.level_count = run.count;
    run.total.size = projection->size;
    memcpy(projection, &run.total, run.total.size);
    return EXPWALK_OK;
}
