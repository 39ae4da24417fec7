/* What one core of this machine can do at best. */
#include <stdlib.h>

#include "harness/bench/cases.h"
#include "operator/product.h"

enum {
    LARGE = 1 << 24, /* words: 128 MB an array, as the stencil's vectors */
    SMALL = 1 << 11,
    BATCH = 1 << 20,
    AHEAD = 128
};

typedef struct {
    size_t count;
    uint64_t cursor;
    _Alignas(64) uint64_t words[]; /* two arrays of `count` */
} arrays;

void *limit_open(int in_cache)
{
    size_t count = in_cache ? SMALL : LARGE;
    arrays *own = expwalk_allocate(sizeof *own + 2 * count * sizeof(uint64_t), 1);
    if (!own)
        return NULL;
    *own = (arrays){.count = count};
    for (size_t i = 0; i < 2 * count; i++)
        own->words[i] = 1;
    return own;
}

void limit_close(void *context)
{
    free(context);
}

static size_t place_of(uint64_t number, size_t count)
{
    uint64_t z = number * 0x9e3779b97f4a7c15;
    return ((z ^ z >> 29) * 0xbf58476d1ce4e5b9 >> 32) & (count - 1);
}

/* Prefetching to the second-level cache keeps more reads in flight than loads alone do. */
double limit_read_randomly(void *context)
{
    arrays *own = context;
    uint64_t sum = 0;
    for (uint64_t i = own->cursor; i < own->cursor + BATCH; i++) {
        __builtin_prefetch(own->words + place_of(i + AHEAD, own->count), 0, 2);
        sum += own->words[place_of(i, own->count)];
    }
    own->cursor += BATCH;
    return sum == BATCH ? BATCH : 0;
}

EW_CLONES static void add_one(const uint64_t *restrict from, uint64_t *restrict to, size_t count)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        to[i] = from[i] + 1;
}

double limit_stream(void *context)
{
    arrays *own = context;
    size_t done = 0;
    for (; done < BATCH; done += own->count)
        add_one(own->words, own->words + own->count, own->count);
    return own->words[2 * own->count - 1] == 2 ? 16 * (double)done : 0;
}
