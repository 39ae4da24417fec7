/* The code under walk/isa/ is compiled once for each instruction set and chosen at run time.
 * All builds give the same bits. */
#ifndef EW_ISA_H
#define EW_ISA_H

#include "walk/walk.h"

/* Sums of the powers of the deviations from the mean. */
typedef struct {
    double count, mean, m2, m3, m4;
} ew_moments;

typedef struct {
    const char *name;
    ew_walker *event;
    /* These fill `count` items, rounded up to a multiple of EW_LANES. With each waiting time come
     * independent bits, for the jump that follows it. */
    void (*random)(ew_random *random, uint64_t *bits, int count);
    void (*exponential)(ew_random *random, double *waits, uint64_t *bits, int count);
    ew_moments (*moments)(const double *scores, int count);
} ew_isa;

extern const ew_isa ew_isa_portable, ew_isa_avx2, ew_isa_avx512;

/* The build of this name, or with NULL the best; NULL if it does not run on this processor. */
const ew_isa *ew_isa_find(const char *name);

#endif
