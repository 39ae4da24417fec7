#include "sampling/deal.h"

#include <math.h>

enum {
    /* A task is at most this part of a thread's work in the round, which limits the sweeps that an
     * interruption tears, */
    PART_OF_ALL = 16,
    /* and this part of what is left of it. */
    PART_OF_REST = 2
};

/* The low words of a tally could overflow with more. */
static const uint64_t most_samples = (uint64_t)1 << 39;

ew_share ew_share_of(uint64_t due, int block_paths, double cost)
{
    uint64_t samples = due < most_samples ? due : most_samples, size = (uint64_t)block_paths;
    return (ew_share){samples, (samples + size - 1) / size, size,
                      (double)(samples < size ? samples : size) * cost};
}

uint64_t ew_share_samples(const ew_share *share, uint64_t first, uint64_t count)
{
    uint64_t left = share->samples - first * share->block_paths;
    return left < count * share->block_paths ? left : count * share->block_paths;
}

/* Of the first `dealt` cards that go round the ranks, those that the ranks before `rank` get. */
static uint64_t dealt_before(uint64_t dealt, int rank, int ranks)
{
    uint64_t rest = dealt % (uint64_t)ranks, before = (uint64_t)rank;
    return dealt / (uint64_t)ranks * before + (rest < before ? rest : before);
}

/* A rank has as many blocks as if all levels' were dealt like cards, so that levels of few blocks
 * fall to different ranks. */
ew_hand ew_deal(const ew_share *shares, int count, int rank, int ranks, int threads)
{
    ew_hand hand = {shares, count, .threads = threads};
    uint64_t dealt = 0;
    for (int i = 0; i < count; i++) {
        uint64_t after = dealt + shares[i].blocks;
        hand.from[i] = dealt_before(after, rank, ranks) - dealt_before(dealt, rank, ranks);
        hand.to[i] = dealt_before(after, rank + 1, ranks) - dealt_before(dealt, rank + 1, ranks);
        hand.work += (double)(hand.to[i] - hand.from[i]) * shares[i].block_work;
        dealt = after;
    }
    hand.work_left = hand.work;
    return hand;
}

bool ew_next_task(ew_hand *hand, ew_task *task)
{
    while (hand->current < hand->count && hand->from[hand->current] == hand->to[hand->current])
        hand->current++;
    if (hand->current == hand->count)
        return false;
    int i = hand->current;
    uint64_t first = hand->from[i], size = 1;
    double block_work = hand->shares[i].block_work;
    double most = fmin(hand->work / PART_OF_ALL, hand->work_left / PART_OF_REST) / hand->threads;
    while (!(first & size) && first + 2 * size <= hand->to[i] &&
           2 * (double)size * block_work <= most)
        size *= 2;
    *task = (ew_task){i, __builtin_ctzll(size), first};
    hand->from[i] += size;
    hand->work_left -= (double)size * block_work;
    return true;
}
