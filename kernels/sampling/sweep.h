/* Starts in sorted order, so that neighbouring paths share cache lines.
 *
 * A sweep is a run of blocks whose starts are drawn independently and then dealt out in sorted
 * order. That changes nothing in the law of the whole sweep, but a part of one is no sample at all.
 * No sorting is done: a block finds its interval by descending a tree of order statistics. */
#ifndef EW_SWEEP_H
#define EW_SWEEP_H

#include <stdbool.h>

#include "walk/random.h"

enum {
    EW_SWEEP_DEPTH = 14 /* at most 2^14 blocks; an interrupted sweep loses about a second */
};

/* The random bits of a block's starts are uniform from `low` to `high`; if `closed`, the last
 * path's are `high` itself. */
typedef struct {
    uint64_t low, high;
    bool closed;
} ew_window;

#define EW_WHOLE_WINDOW ((ew_window){0, UINT64_MAX, false})

typedef struct {
    uint64_t seed, stream;
    uint64_t first_block; /* within the level */
    uint64_t samples, block_paths;
} ew_sweep;

/* The splits last computed, by depth; nearby blocks share most of them. Start it zeroed. */
typedef struct {
    struct {
        uint64_t stream, block, bits;
    } splits[EW_SWEEP_DEPTH];
} ew_sweep_cache;

/* The window of the sweep's block number `block`, from 0. */
ew_window ew_sweep_window(const ew_sweep *sweep, uint64_t block, ew_sweep_cache *cache);

#endif
