#include "sampling/sweep.h"

static const uint64_t split_streams = (uint64_t)1 << 32;

enum {
    RUN_BLOCKS = 64 /* that stay neighbours, and so share most of their splits */
};

static bool are_coprime(uint64_t a, uint64_t b)
{
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a == 1;
}

/* The block's place in the sorted order. A rank walks neighbouring blocks, and some rows cost more
 * than others, so runs of blocks are spread over the rows in strides of the golden ratio. */
static uint64_t place_of(const ew_sweep *sweep, uint64_t block)
{
    uint64_t runs = sweep->samples / sweep->block_paths / RUN_BLOCKS, run = block / RUN_BLOCKS;
    if (run >= runs)
        return block;
    uint64_t stride = runs * 618 / 1000;
    while (!are_coprime(stride, runs))
        stride++;
    return run * stride % runs * RUN_BLOCKS + block % RUN_BLOCKS;
}

ew_window ew_sweep_window(const ew_sweep *sweep, uint64_t block, ew_sweep_cache *cache)
{
    uint64_t place = place_of(sweep, block);
    ew_window window = EW_WHOLE_WINDOW;
    uint64_t size = sweep->block_paths, from = 0, to = (sweep->samples + size - 1) / size;
    for (int depth = 0; to - from > 1; depth++) {
        /* Each boundary between blocks is split at once, so its number can key the draw. */
        uint64_t middle = (from + to) / 2, boundary = sweep->first_block + middle;
        if (cache->splits[depth].stream != sweep->stream ||
            cache->splits[depth].block != boundary) {
            uint64_t end = to * size < sweep->samples ? to * size : sweep->samples;
            ew_random random;
            ew_random_seed_single(&random, sweep->seed, sweep->stream + split_streams, boundary);
            double part = ew_random_order(&random, (int64_t)((middle - from) * size),
                                          (int64_t)(end - from * size - window.closed));
            uint64_t bits = (uint64_t)fmin(part * 0x1p64, 0x1p64 - 0x1p11);
            cache->splits[depth].stream = sweep->stream;
            cache->splits[depth].block = boundary;
            cache->splits[depth].bits = window.low + ew_scaled(bits, window.high - window.low);
        }
        if (place < middle) {
            window = (ew_window){window.low, cache->splits[depth].bits, true};
            to = middle;
        } else {
            window.low = cache->splits[depth].bits;
            from = middle;
        }
    }
    return window;
}
