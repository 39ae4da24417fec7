/* Random streams: xoshiro256++ generators, each keyed by Philox on (seed, stream, block, lane). */
#ifndef EW_RANDOM_H
#define EW_RANDOM_H

#include <math.h>
#include <stdint.h>

enum {
    EW_LANES = 8 /* whatever the vector width, so that every instruction set gives the same bits */
};

typedef struct {
    uint64_t lanes[4][EW_LANES]; /* for bulk draws; see ew_isa.random */
    uint64_t single[4];          /* for one draw at a time */
} ew_random;

void ew_random_seed(ew_random *random, uint64_t seed, uint64_t stream, uint64_t block);

/* Seeds only the generator of single draws. */
void ew_random_seed_single(ew_random *random, uint64_t seed, uint64_t stream, uint64_t block);

/* One step on the state s[4], for integers and vectors of them alike. */
#define EW_ROTATE(x, k) ((x) << (k) | (x) >> (64 - (k)))
#define EW_XOSHIRO(s, out)                                                                         \
    do {                                                                                           \
        __typeof__((s)[0]) sum_ = (s)[0] + (s)[3], shifted_ = (s)[1] << 17;                        \
        (out) = EW_ROTATE(sum_, 23) + (s)[0];                                                      \
        (s)[2] ^= (s)[0];                                                                          \
        (s)[3] ^= (s)[1];                                                                          \
        (s)[1] ^= (s)[2];                                                                          \
        (s)[0] ^= (s)[3];                                                                          \
        (s)[2] ^= shifted_;                                                                        \
        (s)[3] = EW_ROTATE((s)[3], 45);                                                            \
    } while (0)

static inline uint64_t ew_random_bits(ew_random *random)
{
    uint64_t bits;
    EW_XOSHIRO(random->single, bits);
    return bits;
}

/* Uniform on (0, 1). */
static inline double ew_random_uniform(ew_random *random)
{
    return ((double)(int64_t)(ew_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

static inline double ew_random_exponential(ew_random *random)
{
    return -log(ew_random_uniform(random));
}

/* Uniform on 0 ... size - 1. */
static inline uint64_t ew_scaled(uint64_t bits, uint64_t size)
{
    return (uint64_t)(__extension__(unsigned __int128) bits * size >> 64);
}

/* Uniform on 0 ... count - 1. What is left of the bits, bits * count, is uniform again. */
static inline uint32_t ew_below(uint64_t bits, uint32_t count)
{
    return (uint32_t)ew_scaled(bits, count);
}

int64_t ew_random_poisson(ew_random *random, double mean);

/* The k-th smallest of `count` uniform numbers, for 1 <= k <= count. */
double ew_random_order(ew_random *random, int64_t k, int64_t count);

#endif
