/* Walker's alias method (1977): a weighted choice among signed states in constant time. */
#ifndef EW_ALIAS_H
#define EW_ALIAS_H

#include "walk/random.h"

/* A signed state is a row number, with EW_SIGN set for a factor of -1. */
#define EW_SIGN 0x80000000u
#define EW_STATE 0x7fffffffu

typedef struct {
    union {
        double weight;      /* before ew_alias_build */
        uint64_t threshold; /* after: below it `own` is chosen, else `other` */
    };
    uint32_t own, other;
} ew_slot;

/* The slot, before ew_alias_build, of a state with a weight of either sign. */
static inline ew_slot ew_slot_for(uint32_t state, double weight)
{
    return (ew_slot){.weight = fabs(weight), .own = weight < 0 ? state | EW_SIGN : state};
}

/* Turns such slots into a table; `total` is the positive sum of their weights. */
void ew_alias_build(ew_slot *slots, uint32_t count, double total);

static inline uint32_t ew_alias_pick(const ew_slot *slots, uint32_t count, uint64_t bits)
{
    const ew_slot *slot = &slots[ew_below(bits, count)];
    uint32_t take_other = -(uint32_t)(bits * count >= slot->threshold); /* not a branch */
    return slot->own ^ ((slot->own ^ slot->other) & take_other);
}

#endif
