/* Passes over arrays: random numbers in bulk, and moments. */
#include "walk/isa/vector.h"

enum {
    PARTS = EW_LANES / WIDTH
};

/* -log u for the uniform u in (0, 1) that these bits stand for, to 4e-14 relative. With u = 2^e m
 * and m within a factor sqrt(2) of 1, log m = 2 atanh((m - 1) / (m + 1)). SLEEF's logarithm must
 * also treat zeros, subnormals and infinities, and took two thirds of the walk's time. */
static inline reals waiting_time(words bits)
{
    const uint64_t one = 0x3ff0000000000000, root_half = 0x3fe6a09e667f3bcd;
    words u = as_words(as_reals(bits >> 12 | one) - (1 - 0x1p-53));
    words biased = (u + (one - root_half)) >> 52;
    reals m = as_reals(u + one - (biased << 52));
    reals s = (1 - m) / (1 + m), z = s * s, z2 = z * z;
    reals low = (2 + z * (2.0 / 3)) + z2 * (2.0 / 5 + z * (2.0 / 7));
    reals high = (2.0 / 9 + z * (2.0 / 11)) + z2 * (2.0 / 13 + z * (2.0 / 15));
    return (1023 - to_reals(biased)) * M_LN2 + s * (low + z2 * z2 * high);
}

/* The generator waits on its own latency, so in one loop with the logarithm it comes free. */
__attribute__((always_inline)) static inline void draw(ew_random *random, double *waits,
                                                       uint64_t *bits, int count, bool with_waits)
{
    for (int lane = 0; lane < EW_LANES; lane += WIDTH) {
        words state[4], drawn;
#pragma GCC unroll 4
        for (int j = 0; j < 4; j++)
            state[j] = load_words(&random->lanes[j][lane]);
        for (int i = lane; i < count + lane; i += EW_LANES) {
            if (with_waits) {
                EW_XOSHIRO(state, drawn);
                store_reals(waits + i, waiting_time(drawn));
            }
            EW_XOSHIRO(state, drawn);
            store_reals(bits + i, as_reals(drawn));
        }
#pragma GCC unroll 4
        for (int j = 0; j < 4; j++)
            store_reals(&random->lanes[j][lane], as_reals(state[j]));
    }
}

void NAMED(ew_fill_random)(ew_random *random, uint64_t *bits, int count)
{
    draw(random, NULL, bits, count, false);
}

void NAMED(ew_fill_exponential)(ew_random *random, double *waits, uint64_t *bits, int count)
{
    draw(random, waits, bits, count, true);
}

static double total(const reals parts[PARTS])
{
    double lanes[EW_LANES], sum = 0;
    memcpy(lanes, parts, sizeof lanes);
    for (int lane = 0; lane < EW_LANES; lane++)
        sum += lanes[lane];
    return sum;
}

/* Measured from the first score, so that equal scores give their value and no variance. */
static double mean_of(const double *scores, int count)
{
    reals sums[PARTS] = {0};
    int bulk = count - count % EW_LANES;
    for (int i = 0; i < bulk; i += EW_LANES)
        for (int lane = 0; lane < EW_LANES; lane += WIDTH)
            sums[lane / WIDTH] += load_reals(scores + i + lane) - scores[0];
    double sum = total(sums);
    for (int i = bulk; i < count; i++)
        sum += scores[i] - scores[0];
    return scores[0] + sum / count;
}

ew_moments NAMED(ew_moments_of)(const double *scores, int count)
{
    double mean = mean_of(scores, count);
    reals m2[PARTS] = {0}, m3[PARTS] = {0}, m4[PARTS] = {0};
    int bulk = count - count % EW_LANES;
    for (int i = 0; i < bulk; i += EW_LANES)
        for (int lane = 0; lane < EW_LANES; lane += WIDTH) {
            reals x = load_reals(scores + i + lane) - mean, square = x * x;
            m2[lane / WIDTH] += square;
            m3[lane / WIDTH] += square * x;
            m4[lane / WIDTH] += square * square;
        }
    ew_moments moments = {count, mean, total(m2), total(m3), total(m4)};
    for (int i = bulk; i < count; i++) {
        double x = scores[i] - mean, square = x * x;
        moments.m2 += square;
        moments.m3 += square * x;
        moments.m4 += square * square;
    }
    return moments;
}
