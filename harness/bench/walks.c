/* Random numbers, choices, jumps and paths. Starts are unsorted, so every read may miss. */
#include <stdlib.h>

#include "harness/bench/cases.h"
#include "walk/isa.h"

enum {
    LEVEL = 4,
    LONG_PATH = 64 /* jumps, so that starts and ends hardly count */
};

typedef struct {
    bench_matrix matrix;
    ew_job job;
    ew_chain chain;
    const ew_isa *isa;
    ew_walker *walker;
    ew_walk walk;
    ew_paths paths;
} walks;

void walks_close(void *context)
{
    walks *own = context;
    ew_chain_close(&own->chain);
    bench_matrix_close(&own->matrix);
    free(own);
}

void *walks_open(int kind)
{
    walks *own = ew_allocate_zeroed(1, sizeof *own, NULL);
    if (!own)
        return NULL;
    own->job = (ew_job){.options.threads = 1, .ranks.size = 1};
    own->isa = ew_isa_find(NULL);
    own->walker = kind & STEPPED ? ew_walk_stepped : own->isa->event;
    own->walk = (ew_walk){.job = &own->job, .chain = &own->chain, .next_poll = UINT64_MAX};
    ew_random_seed(&own->walk.random, 1, 0, 0);
    if (bench_matrix_open(&own->matrix, kind & ~STEPPED) &&
        !ew_chain_open(&own->chain, &own->job, own->matrix.op, false))
        return own;
    walks_close(own);
    return NULL;
}

double walks_random_bits(void *context)
{
    walks *own = context;
    own->isa->random(&own->walk.random, own->paths.key, EW_MAX_PATHS);
    return own->paths.key[0] != own->paths.key[EW_MAX_PATHS - 1] ? EW_MAX_PATHS : 0;
}

double walks_waiting_times(void *context)
{
    walks *own = context;
    own->isa->exponential(&own->walk.random, own->paths.time, own->paths.key, EW_MAX_PATHS);
    return own->paths.time[0] > 0 && own->paths.time[EW_MAX_PATHS - 1] < 40 ? EW_MAX_PATHS : 0;
}

static void draw_starts(walks *own)
{
    ew_paths *paths = &own->paths;
    paths->count = EW_MAX_PATHS;
    own->isa->random(&own->walk.random, paths->key, EW_MAX_PATHS);
    for (int i = 0; i < EW_MAX_PATHS; i++) {
        paths->key[i] = ew_below(paths->key[i], (uint32_t)own->matrix.op->n);
        paths->exponent[0][i] = 0;
    }
}

double walks_choices(void *context)
{
    walks *own = context;
    uint32_t highest = 0;
    draw_starts(own);
    for (int i = 0; i < EW_MAX_PATHS; i++) {
        uint32_t state = (uint32_t)own->paths.key[i];
        uint32_t next = ew_chain_jump(&own->chain, state, ew_chain_row(&own->chain, state),
                                      ew_random_bits(&own->walk.random));
        highest = next > highest ? next : highest;
    }
    return highest < (uint32_t)own->matrix.op->n ? EW_MAX_PATHS : 0;
}

/* Walks until about this many jumps a path, and checks the weights against their bounds. */
static bool walk_for(walks *own, double jumps)
{
    double t = jumps / own->matrix.op->mean_rate;
    own->walk.interval = (ew_interval){EW_FINE, 1 << LEVEL, t / (1 << LEVEL), 0};
    draw_starts(own);
    if (!own->walker(&own->walk, &own->paths))
        return false;
    double rate = log(own->paths.weight[0][0]) / t;
    return rate > own->chain.potentials.least - 1e-6 && rate < own->chain.potentials.most + 1e-6;
}

double walks_jumps(void *context)
{
    return walk_for(context, LONG_PATH) ? (double)LONG_PATH * EW_MAX_PATHS : 0;
}

double walks_paths(void *context)
{
    return walk_for(context, 2) ? EW_MAX_PATHS : 0;
}
