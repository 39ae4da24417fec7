/* Stays in states with a constant source, queued so that they are integrated in full vectors. */
#ifndef EW_ISA_SOURCE_H
#define EW_ISA_SOURCE_H

#include "walk/forcing.h"
#include "walk/isa/vector.h"

enum {
    MOST_STAYS = 64
};

/* The fields of ew_stay, as arrays. */
typedef struct {
    uint64_t key[MOST_STAYS];
    double from[MOST_STAYS], to[MOST_STAYS], length[MOST_STAYS], slope[MOST_STAYS];
    double exponent[2][MOST_STAYS];
    int count;
} forced_stays;

/* Adds the stays to their paths' sums, and empties the queue. */
void NAMED(ew_integrate_stays)(ew_walk *walk, forced_stays *stays);

#endif
