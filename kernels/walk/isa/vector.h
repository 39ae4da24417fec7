/* WIDTH doubles or 64-bit words at a time, and the few operations that C's operators lack. */
#ifndef EW_VECTOR_H
#define EW_VECTOR_H

#include <sleef.h>
#include <string.h>

#include "walk/isa.h"

#if defined EW_BUILD_AVX512
#include <immintrin.h>
#define NAMED(name) name##_avx512
#define BUILD_NAME "avx512"
#define WIDTH 8
#define reals_exp SLEEF_EXP_8
#elif defined EW_BUILD_AVX2
#include <immintrin.h>
#define NAMED(name) name##_avx2
#define BUILD_NAME "avx2"
#define WIDTH 4
#define reals_exp SLEEF_EXP_4
#else
#define NAMED(name) name##_portable
#define BUILD_NAME "portable"
#define WIDTH 1
#define reals_exp SLEEF_EXP_1
#endif

#if WIDTH > 1
typedef double reals __attribute__((vector_size(8 * WIDTH)));
typedef uint64_t words __attribute__((vector_size(8 * WIDTH)));
#else
typedef double reals;
typedef uint64_t words;
#endif

static inline reals load_reals(const void *from)
{
    reals x;
    memcpy(&x, from, sizeof x);
    return x;
}

static inline words load_words(const void *from)
{
    words x;
    memcpy(&x, from, sizeof x);
    return x;
}

static inline void store_reals(void *to, reals x)
{
    memcpy(to, &x, sizeof x);
}

static inline reals as_reals(words x)
{
    return load_reals(&x);
}

static inline words as_words(reals x)
{
    return load_words(&x);
}

static inline reals all(double x)
{
    return x - (reals){0};
}

/* Of words below 2^52. */
static inline reals to_reals(words x)
{
    return as_reals(x | 0x4330000000000000) - 0x1p52;
}

/* less(a, b): a bit for each lane where a < b.
 * if_less(a, b, x, y): a < b ? x : y.
 * whole(x): the floor of 0 <= x < 2^52.
 * pack(x, mask): the lanes whose bit is set, moved to the front. */
#if defined EW_BUILD_AVX512

static inline unsigned less(reals a, reals b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

static inline reals if_less(reals a, reals b, reals x, reals y)
{
    return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), y, x);
}

static inline reals whole(reals x)
{
    return _mm512_floor_pd(x);
}

static inline reals pack(reals x, unsigned mask)
{
    return _mm512_mask_compress_pd(x, (__mmask8)mask, x);
}

#elif defined EW_BUILD_AVX2

static inline unsigned less(reals a, reals b)
{
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

static inline reals if_less(reals a, reals b, reals x, reals y)
{
    return _mm256_blendv_pd(y, x, _mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

static inline reals whole(reals x)
{
    return _mm256_floor_pd(x);
}

static inline reals pack(reals x, unsigned mask)
{
    /* For each mask, the 32-bit halves to take, one in each byte from the lowest. */
    static const uint64_t halves[16] = {
        0,          0x0100,         0x0302,         0x03020100,        0x0504,     0x05040100,
        0x05040302, 0x050403020100, 0x0706,         0x07060100,        0x07060302, 0x070603020100,
        0x07060504, 0x070605040100, 0x070605040302, 0x0706050403020100};
    __m256i order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)&halves[mask]));
    return (reals)_mm256_permutevar8x32_ps((__m256)x, order);
}

#else

static inline unsigned less(reals a, reals b)
{
    return a < b;
}

static inline reals if_less(reals a, reals b, reals x, reals y)
{
    words take = -(words)(a < b); /* not a branch */
    return as_reals((as_words(x) & take) | (as_words(y) & ~take));
}

static inline reals whole(reals x)
{
    return (double)(int64_t)x;
}

static inline reals pack(reals x, unsigned mask)
{
    (void)mask;
    return x;
}

#endif

static inline int lanes_set(unsigned mask)
{
    return WIDTH == 1 ? (int)mask : __builtin_popcount(mask);
}

/* Shared by the files of one build. */
bool NAMED(ew_walk_leaping)(ew_walk *walk, ew_paths *paths);
ew_moments NAMED(ew_moments_of)(const double *scores, int count);
void NAMED(ew_fill_random)(ew_random *random, uint64_t *bits, int count);
void NAMED(ew_fill_exponential)(ew_random *random, double *waits, uint64_t *bits, int count);

#endif
