/* Sums of scores by state, for the whole vector. They are kept in fixed point, because integer
 * sums do not depend on the order in which threads and ranks add to them. */
#ifndef EW_TALLY_H
#define EW_TALLY_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An entry is two words, in units of 2^-8 and 2^-32. Larger amounts are cut to this. */
#define EW_TALLY_LARGEST 0x1p40
#define EW_TALLY_QUANTUM 0x1p-32

typedef struct {
    uint64_t *words;
    bool shared; /* between threads */
} ew_tally;

static inline void ew_tally_add(const ew_tally *tally, size_t entry, double amount)
{
    double scaled = (fabs(amount) < EW_TALLY_LARGEST ? amount : EW_TALLY_LARGEST) * 0x1p8;
    long long high = llrint(scaled), low = llrint((scaled - (double)high) * 0x1p24);
    uint64_t *words = tally->words + 2 * entry;
    if (tally->shared) {
        __atomic_fetch_add(words, (uint64_t)high, __ATOMIC_RELAXED);
        __atomic_fetch_add(words + 1, (uint64_t)low, __ATOMIC_RELAXED);
    } else {
        words[0] += (uint64_t)high;
        words[1] += (uint64_t)low;
    }
}

static inline double ew_tally_entry(const uint64_t *words, size_t entry)
{
    return (double)(int64_t)words[2 * entry] * 0x1p-8 +
           (double)(int64_t)words[2 * entry + 1] * EW_TALLY_QUANTUM;
}

#endif
