/* The paper's Algorithms 2 and 3, corrected: one path at a time, with a fresh waiting time and
 * exponential factors in each step. This is the reference, and is neither tuned nor slowed. */
#include "walk/forcing.h"

typedef struct {
    uint64_t key;
    ew_row row;
    double fine, coarse; /* the weights, without their sign */
} path;

static bool jump_through_step(ew_walk *walk, path *p)
{
    double time = ew_random_exponential(&walk->random) / p->row.rate;
    for (walk->work++; ew_walk_goes_on(walk); walk->work++) {
        if (time >= walk->interval.h)
            return true;
        uint32_t next =
            ew_chain_jump(walk->chain, ew_key_state(p->key), p->row, ew_random_bits(&walk->random));
        p->key = ew_key_after(p->key, next);
        p->row = ew_chain_row(walk->chain, ew_key_state(p->key));
        time += ew_random_exponential(&walk->random) / p->row.rate;
    }
    return false;
}

static bool walk_one(ew_walk *walk, path *p)
{
    double h = walk->interval.h;
    bool pair = walk->interval.rule == EW_PAIR;
    if (walk->forcing)
        ew_forcing_point(walk, p->key, 0, p->fine, p->coarse);
    for (int64_t n = 1; n <= (int64_t)walk->interval.steps; n++) {
        p->fine *= exp(p->row.potential * h / 2);
        if (pair && n % 2 == 1)
            p->coarse *= exp(p->row.potential * h);
        if (!jump_through_step(walk, p))
            return false;
        p->fine *= exp(p->row.potential * h / 2);
        if (pair && n % 2 == 0)
            p->coarse *= exp(p->row.potential * h);
        if (walk->forcing)
            ew_forcing_point(walk, p->key, n, p->fine, p->coarse);
    }
    return true;
}

bool ew_walk_stepped(ew_walk *walk, ew_paths *paths)
{
    bool fresh = walk->interval.index == 0;
    for (int i = 0; i < paths->count; i++) {
        path p = {paths->key[i], ew_chain_row(walk->chain, ew_key_state(paths->key[i])),
                  fresh ? 1 : fabs(paths->weight[0][i]), fresh ? 1 : fabs(paths->weight[1][i])};
        if (!walk_one(walk, &p))
            return false;
        paths->key[i] = p.key;
        paths->weight[0][i] = ew_key_sign(p.key) * p.fine;
        paths->weight[1][i] = ew_key_sign(p.key) * p.coarse;
    }
    return true;
}
