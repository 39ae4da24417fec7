/* The tree, the dealing of tasks, and the projection that is made of them. */
#include "tests/support/unit.h"

#include <stdio.h>
#include <string.h>

#include "sampling/message.h"
#include "sampling/sweep.h"
#include "tests/scale/cases.h"

enum {
    MOST_BLOCKS = 70
};

static ew_moments block_moments(uint64_t block)
{
    double x = sin((double)block + 1);
    return (ew_moments){3, x, 1 + x * x, x / 3, 7};
}

/* The definition: halves are merged, and a sweep with a torn block is dropped whole. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static ew_moments merged_by_halves(ew_tree tree, uint64_t first, int height, uint64_t torn)
{
    if (first >= tree.blocks || (height <= tree.sweep_height && torn >> height == first >> height))
        return (ew_moments){0};
    if (height == 0)
        return block_moments(first);
    ew_moments left = merged_by_halves(tree, first, height - 1, torn);
    ew_moments right = merged_by_halves(tree, first + (1U << (height - 1)), height - 1, torn);
    ew_moments_merge(&left, &right);
    return left;
}

static ew_message *message_of(ew_tree tree, int rank, int ranks, uint64_t torn)
{
    ew_share share = ew_share_of(tree.blocks, 1, 1);
    ew_hand hand = ew_deal(&share, 1, rank, ranks, 1);
    ew_message *message = calloc(1, ew_message_bytes(&tree, 1));
    ew_node *leaf = malloc(ew_node_bytes(1));
    require(message && leaf, "out of memory");
    ew_message_open(message, &tree, 1);
    for (uint64_t block = hand.from[0]; block < hand.to[0]; block++) {
        *leaf = (ew_node){block, 0, block == torn, block != torn};
        leaf->summaries[0] =
            (ew_summary){.score = block == torn ? (ew_moments){0} : block_moments(block)};
        ew_forest_add(ew_message_forest(message, 0), leaf);
    }
    free(leaf);
    return message;
}

/* Neighbours are joined in an order of the seed's choosing, as MPI may. */
static void check_root(ew_tree tree, int ranks, uint64_t torn, ew_random *random)
{
    ew_message *messages[MOST_BLOCKS];
    for (int rank = 0; rank < ranks; rank++)
        messages[rank] = message_of(tree, rank, ranks, torn);
    for (int left = ranks; left > 1; left--) {
        int at = (int)ew_below(ew_random_bits(random), (uint32_t)left - 1);
        ew_message_join(messages[at], messages[at + 1], NULL, NULL);
        free(messages[at]);
        for (; at < left - 1; at++)
            messages[at] = messages[at + 1];
    }
    const ew_node *root = ew_forest_root(ew_message_forest(messages[0], 0));
    ew_moments want = merged_by_halves(tree, 0, 7, torn);
    assert_memory_equal(&root->summaries[0].score, &want, sizeof want);
    assert_int_equal(3 * root->work, want.count);
    free(messages[0]);
}

static void every_split_gives_the_same_root(void **state)
{
    (void)state;
    ew_random random;
    ew_random_seed_single(&random, 1, 2, 3);
    for (uint64_t blocks = 1; blocks <= MOST_BLOCKS; blocks++)
        for (int ranks = 1; ranks <= MOST_BLOCKS; ranks++) {
            ew_tree tree = {blocks, 1, ranks % 5};
            check_root(tree, ranks, UINT64_MAX, &random);
            check_root(tree, ranks, ew_scaled(ew_random_bits(&random), blocks), &random);
        }
}

static void every_block_is_dealt_once_and_evenly(void **state)
{
    (void)state;
    const ew_share shares[] = {ew_share_of(80000000001, 4096, 4), ew_share_of(0, 64, 9),
                               ew_share_of(1000, 16, 900), ew_share_of(3, 2, 1e6)};
    const int splits[][2] = {{1, 1}, {2, 3}, {7, 128}, {400, 24}, {9600, 1}};
    for (size_t s = 0; s < sizeof splits / sizeof *splits; s++) {
        int ranks = splits[s][0], threads = splits[s][1];
        uint64_t reached[4] = {0}, all = shares[0].blocks + shares[2].blocks + shares[3].blocks;
        for (int rank = 0; rank < ranks; rank++) {
            ew_hand hand = ew_deal(shares, 4, rank, ranks, threads);
            uint64_t blocks = 0, tasks = 0;
            ew_task task = {0};
            for (; ew_next_task(&hand, &task); tasks++) {
                uint64_t size = (uint64_t)1 << task.height;
                assert_true(task.first == reached[task.share] && task.first % size == 0);
                reached[task.share] += size;
                blocks += size;
            }
            assert_in_range(blocks, all / ranks, all / ranks + 1);
            assert_in_range(tasks, 16 * threads, 100 * threads);
            assert_int_equal(task.height, 0);
        }
        for (int i = 0; i < 4; i++)
            assert_int_equal(reached[i], shares[i].blocks);
    }
}

static void a_rank_s_blocks_start_all_over_the_rows(void **state)
{
    (void)state;
    ew_sweep_cache cache = {0};
    for (uint64_t blocks = 1000; blocks <= 1024; blocks += 12) {
        ew_sweep sweep = {1, 5, 2 * blocks * blocks, 4096 * blocks - blocks % 8, 4096};
        uint64_t covered = 0, low = 0;
        for (uint64_t block = 0; block < blocks; block++) {
            ew_window window = ew_sweep_window(&sweep, block, &cache);
            covered += window.high - window.low;
            low += block < blocks / 2 && window.low < UINT64_MAX / 2;
        }
        assert_true(covered == UINT64_MAX);
        assert_in_range(low, blocks / 6, blocks / 3 + 1);
    }
}

static expwalk_result *fixed_levels(int32_t times, uint64_t samples, expwalk_options options)
{
    expwalk_operator *op = ring_operator();
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_result *result;
    question.times = times;
    options.l0 = 5;
    assert_int_equal(expwalk_levels(op, &question, &options, 2, samples, &result, NULL), 0);
    expwalk_operator_free(op);
    return result;
}

/* The stepped walker's blocks are small, so that there are many. */
static void more_times_leave_as_many_tasks(void **state)
{
    (void)state;
    expwalk_options options = sampling_options("mlmc", EXPWALK_STEPPED, 0);
    expwalk_result *one = fixed_levels(1, 40000, options), *many = fixed_levels(16, 40000, options);
    assert_true(one->tasks > 24 && 4 * many->tasks >= 3 * one->tasks);
    expwalk_result_free(one);
    expwalk_result_free(many);
}

/* Even of as many blocks as a round can have, on as many levels as a run at eps = 1e-5 has. */
static void a_round_s_message_is_small(void **state)
{
    (void)state;
    ew_tree trees[10];
    for (int i = 0; i < 10; i++)
        trees[i] = (ew_tree){ew_share_of(UINT64_MAX, 4096, 1).blocks, 1, 0};
    assert_in_range(ew_message_bytes(trees, 10), 1, 60000);
    expwalk_result *result = fixed_levels(1, 2000000, sampling_options("mlmc", EXPWALK_EVENT, 0));
    assert_in_range(result->message_bytes, 1, 7000); /* a node for each block would be 110 kB */
    expwalk_result_free(result);
}

static void note_region(void *context, const char *name, int begin)
{
    char *log = context;
    size_t used = strlen(log);
    snprintf(log + used, 512 - used, "%s%s", begin ? name : "", begin ? "(" : ")");
}

static void regions_part_the_levels_and_keep_the_bits(void **state)
{
    (void)state;
    char log[512] = "";
    expwalk_options options = sampling_options("mlmc", EXPWALK_EVENT, 0);
    options.threads = 2;
    expwalk_result *together = fixed_levels(1, 50000, options);
    options.region = note_region;
    options.context = log;
    expwalk_result *apart = fixed_levels(1, 50000, options);
    assert_string_equal(log, "setup()level-5()level-6()bias()level-5()level-6()bias()");
    assert_true(together->value == apart->value && together->error == apart->error);
    double seconds = together->serial_seconds + together->bias_seconds;
    for (int32_t i = 0; i < 2; i++) {
        assert_true(expwalk_result_level(together, i)->seconds > 0);
        seconds += expwalk_result_level(together, i)->seconds;
    }
    assert_true(seconds <= together->setup_seconds + together->solve_seconds);
    expwalk_result_free(together);
    expwalk_result_free(apart);
}

static expwalk_projection projected(expwalk_scenario scenario)
{
    expwalk_projection projection = EXPWALK_PROJECTION_INIT;
    expwalk_error error;
    require(!expwalk_project(&scenario, &projection, &error), "%s", error.message);
    return projection;
}

/* A variance of 1 needs 4,096 samples for eps = 1/64: a pilot of 1,024, then 3,072, and a last
 * round of 1% + 16 = 56. In blocks of 256 that is 4, 12 and 1 tasks. On 2 x 2 cores the slowest
 * thread walks 256, 768 and 56 paths, and the fullest rank merges 2, 6 and 1 tasks. The trees'
 * heights are 2, 4 and 0, so the messages hold 5, 9 and 1 nodes of 104 bytes, after 80 of headers.
 * There are 5 exchanges in the set-up, 1 for the level and 2 in each round, of 2 hops each. */
static void a_schedule_by_hand(void **state)
{
    (void)state;
    expwalk_scenario scenario = EXPWALK_SCENARIO_INIT;
    scenario.levels = &(expwalk_level_cost){1, 10, 0.5, 256};
    scenario.level_count = 1;
    scenario.setup_seconds = 100;
    scenario.round_seconds = 10;
    scenario.eps = 1.0 / 64;
    scenario.ranks = scenario.threads = 2;
    scenario.latency = 3;
    scenario.bytes_per_second = 100;
    scenario.barrier_seconds = 7;
    scenario.merge_seconds = 0.25;
    expwalk_projection got = projected(scenario);
    assert_true(got.rounds == 3 && got.tasks == 17 && got.message_bytes == 1800);
    assert_near(got.path_seconds, 4152 * 0.5, 1e-9);
    assert_near(got.serial_seconds, 130, 1e-9);
    assert_near(got.network_seconds, 2 * (12 * 3 + 18), 1e-9);
    assert_near(got.seconds, 1080 * 0.5 + 9 * 0.25 + 3 * 7 + 130 + 108, 1e-9);
}

/* A first difference of 0.3 leaves a bias of 0.1 / 4^(L - 2) with L levels. */
static void a_plan_adds_the_levels_that_the_bias_asks_for(void **state)
{
    (void)state;
    expwalk_level_cost levels[5];
    for (int i = 0; i < 5; i++)
        levels[i] = (expwalk_level_cost){ldexp(1, -2 * i), 16 << i, ldexp(1e-6, i), 2048 >> i};
    expwalk_scenario scenario = EXPWALK_SCENARIO_INIT;
    scenario.levels = levels;
    scenario.level_count = 5;
    scenario.bias_check = (expwalk_level_cost){1e-3, 4, 1e-7, 4096};
    scenario.first_difference = 0.3;
    for (int count = 5; count < 9; count++) {
        scenario.eps = 2.1 * ldexp(0.1, 2 * (2 - count));
        assert_int_equal(projected(scenario).level_count, count);
    }
}

static void a_plan_from_a_short_run_foresees_a_longer_one(void **state)
{
    (void)state;
    expwalk_operator *op = ring_operator();
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = sampling_options("mlmc", EXPWALK_EVENT, 1e-3);
    expwalk_result *brief = solved(op, &question, &options);
    expwalk_level_cost levels[EW_MOST_LEVELS];
    expwalk_scenario scenario = scenario_of(brief, levels);
    scenario.eps = options.eps = 2e-4;
    expwalk_result *whole = solved(op, &question, &options);
    for (int32_t i = 0; i < brief->level_count; i++)
        levels[i].seconds = levels[i].cost; /* so that the plan counts work */
    scenario.bias_check.seconds = 0;
    expwalk_projection plan = projected(scenario);
    double work = 0;
    for (int32_t i = 0; i < whole->level_count; i++)
        work +=
            (double)expwalk_result_level(whole, i)->samples * expwalk_result_level(whole, i)->cost;
    assert_int_equal(plan.level_count, whole->level_count);
    assert_near(plan.rounds, whole->rounds, 1);
    assert_near(plan.path_seconds, work, 0.05 * work);
    expwalk_result_free(brief);
    expwalk_result_free(whole);
    expwalk_operator_free(op);
}

static void a_scenario_without_measurements_is_refused(void **state)
{
    (void)state;
    expwalk_scenario good = EXPWALK_SCENARIO_INIT, bad[6];
    good.levels = &(expwalk_level_cost){1, 1, 1, 1};
    good.level_count = 1;
    good.eps = 0.1;
    for (int i = 0; i < 6; i++)
        bad[i] = good;
    bad[0].levels = NULL;
    bad[1].levels = &(expwalk_level_cost){NAN, 1, 1, 1};
    bad[2].eps = 0;
    bad[3].threads = 0;
    bad[4].latency = -1;
    bad[5].eps = 1e-300;
    expwalk_projection projection = EXPWALK_PROJECTION_INIT;
    assert_int_equal(expwalk_project(&good, &projection, NULL), EXPWALK_OK);
    for (int i = 0; i < 6; i++)
        assert_int_equal(expwalk_project(&bad[i], &projection, NULL), EXPWALK_EINPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_split_gives_the_same_root),
        cmocka_unit_test(every_block_is_dealt_once_and_evenly),
        cmocka_unit_test(a_rank_s_blocks_start_all_over_the_rows),
        cmocka_unit_test(more_times_leave_as_many_tasks),
        cmocka_unit_test(a_round_s_message_is_small),
        cmocka_unit_test(regions_part_the_levels_and_keep_the_bits),
        cmocka_unit_test(a_schedule_by_hand),
        cmocka_unit_test(a_plan_adds_the_levels_that_the_bias_asks_for),
        cmocka_unit_test(a_plan_from_a_short_run_foresees_a_longer_one),
        cmocka_unit_test(a_scenario_without_measurements_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
