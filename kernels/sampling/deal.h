/* Who walks which blocks of a round. No bit of the answer depends on it; see tree.h.
 *
 * Each rank gets an equal run of every level's blocks, so the ranks are balanced even where counted
 * work is a poor guide to time. It cuts its runs into tasks, which its threads take in turn. Tasks
 * shrink towards the end, as in guided self-scheduling (Polychronopoulos and Kuck 1987). */
#ifndef EW_DEAL_H
#define EW_DEAL_H

#include <stdbool.h>

#include "expwalk.h"

enum {
    EW_MOST_LEVELS = EXPWALK_MAX_LEVEL + 2 /* with the check of the bias */
};

/* A level's part of a round. */
typedef struct {
    uint64_t samples, blocks, block_paths;
    double block_work;
} ew_share;

/* Of samples that are due, at this counted cost each; but no more than some 10^11 of them. */
ew_share ew_share_of(uint64_t due, int block_paths, double cost);

/* The samples of `count` blocks from number `first`. Only the last block can be short. */
uint64_t ew_share_samples(const ew_share *share, uint64_t first, uint64_t count);

/* The 2^height blocks from `first`, of one share: a subtree. */
typedef struct {
    int share, height;
    uint64_t first;
} ew_task;

/* What is left of one rank's runs. */
typedef struct {
    const ew_share *shares;
    int count, current, threads;
    uint64_t from[EW_MOST_LEVELS], to[EW_MOST_LEVELS];
    double work, work_left;
} ew_hand;

ew_hand ew_deal(const ew_share *shares, int count, int rank, int ranks, int threads);

/* False once there is none. */
bool ew_next_task(ew_hand *hand, ew_task *task);

#endif
