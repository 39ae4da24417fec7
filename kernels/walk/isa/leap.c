/* The event walker on a stencil, without a source.
 *
 * The three coordinates move independently, each at a constant rate, so the number of moves is
 * Poisson and no waiting times are needed. At k points from a wall the next k moves cannot meet it
 * early, and their sum is a count of random bits. The potential differs from the inner one only at
 * a wall; there the moves' times are drawn, as order statistics. The paths have exactly the law of
 * the jump-by-jump walk. */
#include "walk/isa/vector.h"

enum {
    /* Against one word of random moves. */
    DRAW_WORK = 8,
    WALL_WORK = 16
};

typedef struct {
    int64_t place, last_place;
    int64_t moves, made;
    int64_t timed; /* the latest move whose time is known; 0 is the interval's beginning */
    double time;
    double at_wall[2]; /* in steps, by integral */
} axis_walk;

static double time_of_move(ew_walk *walk, axis_walk *axis, int64_t move)
{
    double end = walk->interval.steps;
    if (move > axis->moves)
        return end;
    if (move > axis->timed)
        axis->time += (end - axis->time) *
                      ew_random_order(&walk->random, move - axis->timed, axis->moves - axis->timed);
    axis->timed = move;
    return axis->time;
}

/* Stays until the next move, which leaves the wall or is blocked by it. */
static void stay_at_wall(ew_walk *walk, axis_walk *axis)
{
    double from = time_of_move(walk, axis, axis->made);
    double to = time_of_move(walk, axis, ++axis->made), end = walk->interval.steps;
    for (int second = 0; second < 2; second++) {
        int spacing = ew_rule_spacing(walk->interval.rule, second);
        axis->at_wall[second] +=
            spacing ? ew_trapezoid_mark(to, spacing, end) - ew_trapezoid_mark(from, spacing, end)
                    : to - from;
    }
    if (axis->made <= axis->moves && ew_random_bits(&walk->random) >> 63)
        axis->place += axis->place == 0 ? 1 : -1;
    walk->work += WALL_WORK;
}

/* Leaps until the moves run out or a wall is reached. */
static void leap(ew_walk *walk, axis_walk *axis)
{
    uint64_t state[4], bits;
    memcpy(state, walk->random.single, sizeof state);
    int64_t place = axis->place, left = axis->moves - axis->made, leaps = 0;
    for (; leaps < EW_POLL_WORK; leaps++) {
        int64_t above = axis->last_place - place, length = left < 64 ? left : 64;
        length = place < length ? place : length;
        length = above < length ? above : length;
        if (length == 0)
            break;
        EW_XOSHIRO(state, bits);
        place += 2 * (int64_t)__builtin_popcountll(bits >> (64 - length)) - length;
        left -= length;
    }
    memcpy(walk->random.single, state, sizeof state);
    axis->place = place;
    axis->made = axis->moves - left;
    walk->work += (uint64_t)leaps;
}

static bool walk_axis(ew_walk *walk, axis_walk *axis, double rate)
{
    double expected = rate * walk->interval.h * walk->interval.steps;
    if (expected > 0x1p50)
        return false;
    axis->moves = ew_random_poisson(&walk->random, expected);
    walk->work += DRAW_WORK;
    while (axis->made <= axis->moves) {
        if (!ew_walk_goes_on(walk))
            return false;
        if (axis->place == 0 || axis->place == axis->last_place)
            stay_at_wall(walk, axis);
        else if (axis->made < axis->moves)
            leap(walk, axis);
        else
            break;
    }
    return true;
}

static bool walk_path(ew_walk *walk, ew_paths *paths, int i)
{
    const expwalk_stencil *stencil = &walk->chain->op->stencil;
    uint32_t state = ew_key_state(paths->key[i]), rest = state, stride = 1, sign = 0;
    double lost[2] = {0, 0};
    for (int a = 0; a < 3; a++) {
        uint32_t points = (uint32_t)stencil->points[a], place = rest % points;
        double entry = walk->chain->negated ? -stencil->neighbour[a] : stencil->neighbour[a];
        axis_walk axis = {.place = place, .last_place = points - 1};
        if (entry != 0 && !walk_axis(walk, &axis, 2 * fabs(entry)))
            return false;
        uint32_t moved = (uint32_t)axis.place - place;
        state += moved * stride;
        sign ^= entry < 0 ? moved << 31 : 0;
        for (int second = 0; second < 2; second++)
            lost[second] += fabs(entry) * axis.at_wall[second];
        rest /= points;
        stride *= points;
    }
    paths->key[i] = ew_key_after(paths->key[i], state | sign);
    for (int second = 0; second < ew_rule_integrals(walk->interval.rule); second++)
        paths->exponent[second][i] +=
            (walk->chain->inner.potential * walk->interval.steps - lost[second]) * walk->interval.h;
    return true;
}

bool NAMED(ew_walk_leaping)(ew_walk *walk, ew_paths *paths)
{
    for (int i = 0; i < paths->count; i++)
        if (!walk_path(walk, paths, i))
            return false;
    walk->work += (uint64_t)paths->count;
    return true;
}
