/* The source term along a path: Simpson's rule on a level's grid, or the exact integral. */
#ifndef EW_FORCING_H
#define EW_FORCING_H

#include "walk/tally.h"
#include "walk/walk.h"

/* One thread's sums for a block of paths.
 *
 * A backward path reads f in the states that it visits. A forward path, for the whole vector,
 * reads f at its origin and leaves it in the states that it visits. */
struct ew_forcing {
    const double *envelope; /* 0 in the states where a visit adds nothing; NULL if there are none */
    bool constant;          /* then one running sum serves all times */
    int paths;
    double *sums; /* see ew_forcing_sums */

    /* Forward paths only. */
    int32_t *origins;     /* by path */
    const double *shares; /* by state: the unnormalised chance of starting there */
    uint64_t salt;
    ew_tally tally;        /* no words: nothing is tallied */
    const double *factors; /* by time: from a sum to the tally's units */
};

/* The source of the walk, which for t < 0 runs backwards: -f(-s). */
double ew_source_at(const ew_job *job, double s, int32_t i);

/* By path, for the time t_k, by the rule's first (0) or second (1) integral. */
static inline double *ew_forcing_sums(const ew_forcing *forcing, int32_t k, int second)
{
    return forcing->sums + (size_t)(2 * (forcing->constant ? 0 : k) + second) * forcing->paths;
}

/* A sign that is random for each path and state. A forward path's score is a vector; the square of
 * its sum under these signs has the mean of its squared norm, which gives the variance. */
static inline double ew_forcing_probe(const ew_forcing *forcing, uint64_t key)
{
    uint64_t z = ((key & ~(uint64_t)EW_SIGN) + forcing->salt) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 29) * 0x94d049bb133111eb;
    return (z ^ z >> 32) * 0x9e3779b97f4a7c15 >> 63 ? -1 : 1;
}

static inline bool ew_forcing_reaches(const ew_forcing *forcing, uint64_t key)
{
    return !forcing->envelope || forcing->envelope[ew_key_state(key)] > 0;
}

/* Grid point n of the interval, where the path has these weights, without their sign. */
void ew_forcing_point(ew_walk *walk, uint64_t key, int64_t n, double fine, double coarse);

/* A stay over [from, to), in steps. Its length is kept apart, since `to` may round a brief stay
 * away. The exponents are those at its beginning, and grow by `slope` a step. */
typedef struct {
    double from, to, length, slope, exponents[2];
} ew_stay;

/* A stay under a source that varies in time. */
void ew_forcing_stay(ew_walk *walk, uint64_t key, const ew_stay *stay);

/* Stays under a constant source, given the integrals of their weights, without the sign. */
void ew_forcing_constant(ew_walk *walk, const uint64_t *keys, const double *first,
                         const double *second, int count);

#endif
