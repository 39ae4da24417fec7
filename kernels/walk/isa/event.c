/* The event walker (Gillespie's direct method, 1977): it visits only the jumps, so its cost does
 * not depend on the level.
 *
 * A pool of paths advances in waves of one stay each. Every pass of a wave is a loop over
 * independent paths, which keeps many cache misses in flight and the vector units full. */
#include "walk/isa/source.h"

enum {
    POOL = 256, /* keeps the pool, and the lines that it prefetches, in the first-level cache */
    ROOM = POOL + EW_LANES,
    CACHED_ENTRIES = 1 << 18 /* with fewer, prefetching them only costs */
};

typedef struct {
    _Alignas(64) uint64_t key[ROOM];
    double time[ROOM], exponent[2][ROOM];
    uint64_t span[ROOM]; /* the row's first slot, and above it their count */
    double rate[ROOM], potential[ROOM];
    double wait[ROOM];
    uint64_t bits[ROOM];
    forced_stays forced;
    int count;
    int taken, finished; /* of the block's paths; finished ones are written over taken ones */
} pool;

static void refill(pool *p, const ew_paths *paths, int rules)
{
    int room = POOL - p->count, left = paths->count - p->taken, count = room < left ? room : left;
    for (int i = 0; i < count; i += WIDTH) {
        int to = p->count + i, from = p->taken + i;
        store_reals(p->key + to, load_reals(paths->key + from));
        store_reals(p->time + to, paths->late ? load_reals(paths->time + from) : all(0));
        for (int rule = 0; rule < rules; rule++)
            store_reals(p->exponent[rule] + to, load_reals(paths->exponent[rule] + from));
    }
    p->count += count;
    p->taken += count;
}

static void read_pattern_rows(pool *p, const expwalk_operator *op)
{
    const int32_t *row_start = op->row_start;
    int count = p->count;
#pragma GCC unroll 4
    for (int i = 0; i < count; i++) {
        const int32_t *start = row_start + ew_key_state(p->key[i]);
        p->span[i] = (uint32_t)start[0] | (uint64_t)start[1] << 32;
    }
    const int32_t *columns = op->columns;
    int ahead = op->entries > CACHED_ENTRIES ? count : 0;
#pragma GCC unroll 4
    for (int i = 0; i < ahead; i++)
        __builtin_prefetch(columns + (uint32_t)p->span[i]);
    for (int i = 0; i < p->count; i += WIDTH) {
        words ends = load_words(p->span + i), span = ends - (ends << 32);
        store_reals(p->span + i, as_reals(span));
        store_reals(p->rate + i, to_reals(span >> 32));
        store_reals(p->potential + i, to_reals(span >> 32));
    }
}

static void read_rows(pool *p, const ew_chain *chain)
{
    if (chain->layout == EW_CHAIN_PATTERN) {
        read_pattern_rows(p, chain->op);
        return;
    }
    const ew_row *rows = chain->rows;
    for (int i = 0, count = p->count; i < count; i++) {
        uint32_t state = ew_key_state(p->key[i]);
        ew_row row = rows ? rows[state] : ew_stencil_row(chain, state);
        p->span[i] = row.first | (uint64_t)row.count << 32;
        p->rate[i] = row.rate;
        p->potential[i] = row.potential;
    }
}

static void feel_source(pool *p, ew_walk *walk)
{
    const ew_forcing forcing = *walk->forcing;
    const ew_interval interval = walk->interval;
    int reached[ROOM] = {0}, count = 0;
    for (int i = 0, paths = p->count; i < paths; i++) {
        reached[count] = i;
        count += ew_forcing_reaches(&forcing, p->key[i]);
    }
    forced_stays *queue = &p->forced;
    for (const int *next = reached; next < reached + count; next++) {
        int i = *next;
        double length = p->wait[i] / (p->rate[i] * interval.h), to = p->time[i] + length;
        ew_stay stay = {p->time[i],
                        to < interval.steps ? to : interval.steps,
                        to < interval.steps ? length : interval.steps - p->time[i],
                        p->potential[i] * interval.h,
                        {p->exponent[0][i], p->exponent[1][i]}};
        if (!forcing.constant) {
            ew_forcing_stay(walk, p->key[i], &stay);
            continue;
        }
        int place = queue->count++;
        queue->key[place] = p->key[i];
        queue->from[place] = stay.from;
        queue->to[place] = stay.to;
        queue->length[place] = stay.length;
        queue->slope[place] = stay.slope;
        queue->exponent[0][place] = stay.exponents[0];
        queue->exponent[1][place] = stay.exponents[1];
        if (queue->count == MOST_STAYS)
            NAMED(ew_integrate_stays)(walk, queue);
    }
}

/* g(to) - g(from); see ew_trapezoid_mark. */
static inline reals trapezoid_weight(reals from, reals to, reals end, double step)
{
    reals first = if_less(all(0), from, (whole(from * (1 / step)) + 0.5) * step, all(0));
    return if_less(to, end, (whole(to * (1 / step)) + 0.5) * step, end) - first;
}

/* Ends each path's stay. Those that jump move to the front of the pool; the rest are finished. */
__attribute__((always_inline)) static inline void
end_stays(pool *p, ew_paths *paths, const ew_interval *interval, ew_rule rule)
{
    reals end = all(interval->steps), h = all(interval->h);
    int count = p->count, kept = 0, finished = p->finished;
    for (int i = 0; i < count; i += WIDTH) {
        reals key = load_reals(p->key + i), span = load_reals(p->span + i);
        reals from = load_reals(p->time + i), slope = load_reals(p->potential + i) * h;
        reals length = load_reals(p->wait + i) / (load_reals(p->rate + i) * h), to = from + length;
        unsigned live = count - i < WIDTH ? (1u << (count - i)) - 1 : (1u << WIDTH) - 1;
        unsigned jumps = less(to, end) & live, stops = live & ~jumps;
        length = if_less(to, end, length, end - from);
        to = if_less(to, end, to, end);
#pragma GCC unroll 2
        for (int second = 0; second < ew_rule_integrals(rule); second++) {
            int spacing = ew_rule_spacing(rule, second);
            reals weight = spacing ? trapezoid_weight(from, to, end, spacing) : length;
            reals exponent = load_reals(p->exponent[second] + i) + slope * weight;
            store_reals(p->exponent[second] + kept, pack(exponent, jumps));
            store_reals(paths->exponent[second] + finished, pack(exponent, stops));
        }
        store_reals(p->key + kept, pack(key, jumps));
        store_reals(p->time + kept, pack(to, jumps));
        store_reals(p->span + kept, pack(span, jumps));
        store_reals(paths->key + finished, pack(key, stops));
        kept += lanes_set(jumps);
        finished += lanes_set(stops);
    }
    p->count = kept;
    p->finished = finished;
}

static void jump_on_pattern(pool *p, const ew_chain *chain)
{
    const int32_t *row_start = chain->op->row_start, *columns = chain->op->columns;
    uint64_t flip = chain->negated ? EW_SIGN : 0;
    int count = p->count;
    for (int i = 0; i < count; i += WIDTH) {
        words span = load_words(p->span + i);
        reals uniform = as_reals(load_words(p->bits + i) >> 12 | 0x3ff0000000000000) - 1;
        words choice = as_words(whole(uniform * to_reals(span >> 32)) + 0x1p52);
        store_reals(p->span + i, as_reals((span + choice) & UINT32_MAX));
    }
#pragma GCC unroll 4
    for (int i = 0; i < count; i++) {
        uint32_t next = (uint32_t)columns[p->span[i]];
        p->span[i] = next;
        __builtin_prefetch(row_start + next);
    }
    for (int i = 0; i < count; i += WIDTH) {
        words kept = (load_words(p->key + i) & ~(uint64_t)EW_STATE) ^ flip;
        store_reals(p->key + i, as_reals(kept | (load_words(p->span + i) & EW_STATE)));
    }
}

static void jump_by_table(pool *p, const ew_chain *chain)
{
    const ew_slot *slots = chain->slots;
    const ew_row *rows = chain->rows;
    for (int i = 0, count = p->count; i < count; i++) {
        uint64_t span = p->span[i];
        uint32_t next = ew_alias_pick(slots + (uint32_t)span, (uint32_t)(span >> 32), p->bits[i]);
        p->key[i] = ew_key_after(p->key[i], next);
        __builtin_prefetch(rows + (next & EW_STATE));
    }
}

static void jump_on_stencil(pool *p, const ew_chain *chain)
{
    for (int i = 0; i < p->count; i++)
        p->key[i] =
            ew_key_after(p->key[i], ew_stencil_jump(chain, ew_key_state(p->key[i]), p->bits[i]));
}

static void wave(pool *p, ew_walk *walk, ew_paths *paths)
{
    walk->work += (uint64_t)p->count;
    NAMED(ew_fill_exponential)
    (&walk->random, p->wait, p->bits, p->count); /* while the rows arrive */
    read_rows(p, walk->chain);
    if (walk->forcing)
        feel_source(p, walk);
    if (walk->interval.rule == EW_EXACT)
        end_stays(p, paths, &walk->interval, EW_EXACT);
    else if (walk->interval.rule == EW_FINE)
        end_stays(p, paths, &walk->interval, EW_FINE);
    else if (walk->interval.rule == EW_PAIR)
        end_stays(p, paths, &walk->interval, EW_PAIR);
    else
        end_stays(p, paths, &walk->interval, EW_BIAS);
    if (walk->chain->layout == EW_CHAIN_PATTERN)
        jump_on_pattern(p, walk->chain);
    else if (walk->chain->layout == EW_CHAIN_TABLE)
        jump_by_table(p, walk->chain);
    else
        jump_on_stencil(p, walk->chain);
}

static bool walk_in_waves(ew_walk *walk, ew_paths *paths, int rules)
{
    pool p = {0};
    while (p.finished < paths->count) {
        refill(&p, paths, rules);
        wave(&p, walk, paths);
        if (!ew_walk_goes_on(walk))
            return false;
    }
    if (p.forced.count > 0)
        NAMED(ew_integrate_stays)(walk, &p.forced);
    return true;
}

static bool walk_events(ew_walk *walk, ew_paths *paths)
{
    int rules = ew_rule_integrals(walk->interval.rule);
    bool leaps = walk->chain->layout == EW_CHAIN_STENCIL && !walk->forcing;
    if (!(leaps ? NAMED(ew_walk_leaping)(walk, paths) : walk_in_waves(walk, paths, rules)))
        return false;
    for (int rule = 0; rule < rules; rule++)
        for (int i = 0; i < paths->count; i += WIDTH) {
            words size = as_words(reals_exp(load_reals(paths->exponent[rule] + i)));
            words sign = (load_words(paths->key + i) & EW_SIGN) << 32;
            store_reals(paths->weight[rule] + i, as_reals(size | sign));
        }
    return true;
}

const ew_isa NAMED(ew_isa) = {BUILD_NAME, walk_events, NAMED(ew_fill_random),
                              NAMED(ew_fill_exponential), NAMED(ew_moments_of)};
