/* Random numbers against their distributions. */
#include "tests/kernels/cases.h"

#include "sampling/sweep.h"
#include "walk/isa.h"

enum {
    DRAWS = 200000
};

static void waiting_times_are_logarithms(void **state)
{
    (void)state;
    const ew_isa *isa = ew_isa_find(NULL);
    uint64_t bits[2 * EW_LANES], beside[EW_LANES];
    double waits[EW_LANES];
    ew_random first, second;
    ew_random_seed(&first, 1, 2, 3);
    ew_random_seed(&second, 1, 2, 3);
    for (int round = 0; round < DRAWS / EW_LANES; round++) {
        isa->random(&first, bits, 2 * EW_LANES);
        isa->exponential(&second, waits, beside, EW_LANES);
        assert_memory_equal(beside, bits + EW_LANES, sizeof beside);
        for (int i = 0; i < EW_LANES; i++) {
            double exact = -log(((double)(bits[i] >> 12) + 0.5) * 0x1p-52);
            assert_near(waits[i], exact, 1e-13 * exact);
        }
    }
}

static void alias_tables_hold_their_weights(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 500; trial++) {
        uint32_t count = 1 + (uint32_t)trial % 60;
        ew_slot slots[60];
        double weights[60], chances[60] = {0}, total = 0;
        for (uint32_t i = 0; i < count; i++) {
            double x = test_uniform(&seed);
            weights[i] = trial % 5 == 0 ? 0.1 : i % 7 == 3 ? 0 : pow(x, trial % 20);
            slots[i] = ew_slot_for(i, i % 2 ? -weights[i] : weights[i]);
            total += weights[i];
        }
        ew_alias_build(slots, count, total);
        for (uint32_t i = 0; i < count; i++) {
            double own = (double)slots[i].threshold * 0x1p-64;
            chances[slots[i].own & EW_STATE] += own / count;
            chances[slots[i].other & EW_STATE] += (1 - own) / count;
        }
        for (uint32_t i = 0; i < count; i++)
            assert_near(chances[i], weights[i] / total, 1e-13);
    }
}

static void poisson_counts_have_their_moments(void **state)
{
    (void)state;
    static const double means[] = {0.3, 9.9, 10, 57.5, 512, 3e9};
    ew_random random;
    ew_random_seed(&random, 1, 0, 0);
    for (int m = 0; m < 6; m++) {
        double sums[3] = {0}, spread = sqrt(means[m]), noise = 4.5 / sqrt(DRAWS);
        for (int i = 0; i < DRAWS; i++) {
            double z = ((double)ew_random_poisson(&random, means[m]) - means[m]) / spread;
            sums[0] += z / DRAWS;
            sums[1] += z * z / DRAWS;
            sums[2] += z * z * z / DRAWS;
        }
        assert_near(sums[0], 0, noise);
        assert_near(sums[1], 1, noise * sqrt(2 + 1 / means[m]));
        assert_near(sums[2], 1 / spread, noise * sqrt(15 + 40 / means[m]));
    }
}

static void assert_order_statistic(double sum, double square, int draws, double k, double count)
{
    double mean = k / (count + 1), variance = mean * (1 - mean) / (count + 2);
    assert_near(sum / draws, mean, 4.5 * sqrt(variance / draws));
    assert_near(square / draws - sum * sum / draws / draws, variance, 13 * variance / sqrt(draws));
}

static void order_statistics_have_their_moments(void **state)
{
    (void)state;
    static const int64_t cases[][2] = {{1, 1}, {1, 9}, {2, 2}, {3, 10}, {400, 1000}};
    ew_random random;
    ew_random_seed(&random, 2, 0, 0);
    for (int c = 0; c < 5; c++) {
        double sum = 0, square = 0;
        for (int i = 0; i < DRAWS; i++) {
            double x = ew_random_order(&random, cases[c][0], cases[c][1]);
            sum += x;
            square += x * x;
        }
        assert_order_statistic(sum, square, DRAWS, (double)cases[c][0], (double)cases[c][1]);
    }
}

/* With 2 paths a block, block b of 13 starts must end at the (2b + 2)-th smallest. */
static void sweeps_deal_out_sorted_independent_starts(void **state)
{
    (void)state;
    enum {
        SWEEPS = 20000
    };
    double sums[6] = {0}, squares[6] = {0};
    ew_sweep_cache cache = {0};
    for (uint64_t i = 0; i < SWEEPS; i++) {
        ew_sweep sweep = {1, 5, 7 * i, 13, 2};
        uint64_t reached = 0;
        for (uint64_t block = 0; block < 7; block++) {
            ew_window window = ew_sweep_window(&sweep, block, &cache);
            assert_true(window.low == reached && window.closed == (block < 6));
            assert_true(window.high == ew_sweep_window(&sweep, block, &(ew_sweep_cache){0}).high);
            reached = window.high;
            if (block < 6) {
                sums[block] += (double)reached * 0x1p-64;
                squares[block] += pow((double)reached * 0x1p-64, 2);
            }
        }
        assert_true(reached == UINT64_MAX);
    }
    for (int block = 0; block < 6; block++)
        assert_order_statistic(sums[block], squares[block], SWEEPS, 2 * block + 2, 13);
}

int run_random_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(waiting_times_are_logarithms),
        cmocka_unit_test(alias_tables_hold_their_weights),
        cmocka_unit_test(poisson_counts_have_their_moments),
        cmocka_unit_test(order_statistics_have_their_moments),
        cmocka_unit_test(sweeps_deal_out_sorted_independent_starts),
    };
    return cmocka_run_group_tests_name("random numbers", tests, NULL, NULL);
}
