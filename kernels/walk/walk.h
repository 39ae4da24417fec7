/* Paths, and the walkers that carry them from one requested time to the next. */
#ifndef EW_WALK_H
#define EW_WALK_H

#include "walk/chain.h"

/* How a path's integral of the potential is taken. */
typedef enum {
    EW_EXACT,
    EW_FINE, /* the trapezoid rule with step h */
    EW_PAIR, /* that, and the coarse rule with step 2h on the same path */
    EW_BIAS, /* that, and the exact integral on the same path; event walker only */
} ew_rule;

/* A path has one integral, or two, whose scores are subtracted. */
static inline int ew_rule_integrals(ew_rule rule)
{
    return rule == EW_PAIR || rule == EW_BIAS ? 2 : 1;
}

/* The spacing, in steps, of the grid of the first (0) or second (1) integral; 0 if it is exact. */
static inline int ew_rule_spacing(ew_rule rule, int second)
{
    return second ? (rule == EW_PAIR ? 2 : 0) : rule != EW_EXACT;
}

/* The stretch between two requested times. Within it, time is counted in steps. */
typedef struct {
    ew_rule rule;
    double steps; /* a power of two; 1 for EW_EXACT */
    double h;
    int32_t index;
} ew_interval;

enum {
    EW_MAX_PATHS = 4096,
    EW_PATH_ROOM = EW_MAX_PATHS + EW_LANES /* vector stores run past the last path */
};

/* A walker may reorder the paths, so a key holds the path's number above its signed state. */
typedef struct {
    uint64_t key[EW_PATH_ROOM];
    double exponent[2][EW_PATH_ROOM]; /* by integral; 0 at the start; event walker only */
    double weight[2][EW_PATH_ROOM];   /* signed; set by every interval */
    double time[EW_PATH_ROOM];        /* where each path begins, if `late` */
    int count;
    bool late;
} ew_paths;

typedef struct ew_forcing ew_forcing;

typedef struct {
    const ew_job *job;
    const ew_chain *chain;
    ew_forcing *forcing; /* NULL without a source */
    ew_interval interval;
    ew_random random;
    uint64_t work; /* counted: stays, steps and the like */
    uint64_t next_poll, most_work;
} ew_walk;

/* Carries the paths over walk->interval. False if it gave up; see ew_walk_goes_on. */
typedef bool ew_walker(ew_walk *walk, ew_paths *paths);

ew_walker ew_walk_stepped;

enum {
    EW_POLL_WORK = 1 << 24
};

/* Ordinary blocks end long before the first poll. Endless paths must not hang the caller. */
static inline bool ew_walk_goes_on(ew_walk *walk)
{
    if (walk->work < walk->next_poll)
        return true;
    if (walk->work >= walk->most_work || ew_job_stopped(walk->job))
        return false;
    walk->next_poll = walk->work + EW_POLL_WORK;
    return true;
}

static inline uint32_t ew_key_state(uint64_t key)
{
    return (uint32_t)key & EW_STATE;
}

static inline uint32_t ew_key_path(uint64_t key)
{
    return (uint32_t)(key >> 32);
}

static inline double ew_key_sign(uint64_t key)
{
    return 1 - (int)((key & EW_SIGN) >> 30); /* not a branch */
}

static inline uint64_t ew_key_after(uint64_t key, uint32_t signed_state)
{
    return (key & ~(uint64_t)EW_STATE) ^ signed_state;
}

/* g(s): a stay over [a, b) gets the weight g(b) - g(a) in the trapezoid rule with this step. */
static inline double ew_trapezoid_mark(double s, double step, double end)
{
    return s <= 0 ? 0 : s >= end ? end : (floor(s / step) + 0.5) * step;
}

#endif
