#include "sampling/tree.h"

#include <string.h>

enum {
    LEFT,
    RIGHT
};

/* The pairwise update of Chan, Golub and LeVeque, extended by Pebay. */
void ew_moments_merge(ew_moments *into, const ew_moments *more)
{
    const ew_moments a = *into, b = *more;
    if (a.count == 0 || b.count == 0) {
        *into = a.count == 0 ? b : a;
        return;
    }
    double count = a.count + b.count, p = a.count / count, q = b.count / count;
    double gap = b.mean - a.mean, spread = gap * gap * p * b.count;
    *into = (ew_moments){count, a.mean + gap * q, a.m2 + b.m2 + spread,
                         a.m3 + b.m3 + spread * gap * (p - q) + 3 * gap * (p * b.m2 - q * a.m2),
                         a.m4 + b.m4 + spread * gap * gap * (p * p - p * q + q * q) +
                             6 * gap * gap * (p * p * b.m2 + q * q * a.m2) +
                             4 * gap * (p * b.m3 - q * a.m3)};
}

ew_summary ew_summary_merged(ew_summary left, const ew_summary *right)
{
    ew_moments_merge(&left.score, &right->score);
    ew_moments_merge(&left.fine, &right->fine);
    return left;
}

static int root_height(ew_tree tree)
{
    return tree.blocks > 1 ? 64 - __builtin_clzll(tree.blocks - 1) : 0;
}

size_t ew_node_bytes(int32_t times)
{
    return sizeof(ew_node) + (size_t)times * sizeof(ew_summary);
}

size_t ew_forest_bytes(ew_tree tree)
{
    size_t nodes = tree.blocks ? 2 * (size_t)root_height(tree) + 1 : 0;
    return sizeof(ew_forest) + nodes * ew_node_bytes(tree.times);
}

static ew_node *slot(const ew_forest *forest, int height, int side)
{
    return (ew_node *)((const char *)forest->nodes +
                       (size_t)(2 * height + side) * ew_node_bytes(forest->tree.times));
}

static bool holds(const ew_forest *forest, int height, int side)
{
    return forest->held[side] >> height & 1;
}

/* The parent may lie where either child does. */
static void join(ew_tree tree, const ew_node *left, const ew_node *right, int height,
                 ew_node *parent)
{
    bool torn = left->torn || right->torn, lost = torn && height <= tree.sweep_height;
    for (int32_t k = 0; k < tree.times; k++)
        parent->summaries[k] =
            lost ? (ew_summary){0} : ew_summary_merged(left->summaries[k], &right->summaries[k]);
    parent->work = lost ? 0 : left->work + right->work;
    parent->first = left->first;
    parent->torn = torn;
}

const ew_node *ew_forest_add(ew_forest *forest, const ew_node *node)
{
    int height = node->height, side = LEFT;
    for (int top = root_height(forest->tree); height < top; height++, side = LEFT) {
        uint64_t sibling_first = node->first ^ (uint64_t)1 << height;
        if (sibling_first >= forest->tree.blocks) /* an only child stands for its parent */
            continue;
        side = sibling_first < node->first ? RIGHT : LEFT;
        ew_node *sibling = slot(forest, height, !side);
        if (!holds(forest, height, !side) || sibling->first != sibling_first)
            break;
        forest->held[!side] ^= (uint64_t)1 << height;
        join(forest->tree, side == LEFT ? node : sibling, side == LEFT ? sibling : node, height + 1,
             sibling);
        node = sibling;
    }
    ew_node *place = memcpy(slot(forest, height, side), node, ew_node_bytes(forest->tree.times));
    place->height = height;
    forest->held[side] |= (uint64_t)1 << height;
    return place;
}

/* From its end, a run is left children that grow, and then right children that shrink. */
void ew_forest_prepend(ew_forest *forest, const ew_forest *before)
{
    int top = root_height(forest->tree);
    for (int height = 0; height <= top; height++)
        if (holds(before, height, LEFT))
            ew_forest_add(forest, slot(before, height, LEFT));
    for (int height = top - 1; height >= 0; height--)
        if (holds(before, height, RIGHT))
            ew_forest_add(forest, slot(before, height, RIGHT));
}

const ew_node *ew_forest_root(const ew_forest *forest)
{
    return slot(forest, root_height(forest->tree), LEFT);
}
