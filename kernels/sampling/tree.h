/* Pairwise merging of a level's blocks, in a binary tree over their numbers within the round.
 *
 * The tree depends on the count of blocks alone, so its root has the same bits whoever computed
 * which node. A thread or a rank holds a run of neighbouring blocks as a forest: the largest
 * subtrees within that run, of which each height has at most a left and a right child. */
#ifndef EW_TREE_H
#define EW_TREE_H

#include "walk/isa.h"

/* Of the level's own score, and of plain P_l. */
typedef struct {
    ew_moments score, fine;
} ew_summary;

/* The 2^height blocks from `first`, as far as they exist. */
typedef struct {
    uint64_t first;
    int32_t height;
    int32_t torn; /* some block was not walked */
    uint64_t work;
    ew_summary summaries[]; /* by time */
} ew_node;

typedef struct {
    uint64_t blocks;
    int32_t times;
    int32_t sweep_height; /* a torn subtree up to this height counts for nothing; see sweep.h */
} ew_tree;

/* It holds no pointer, so that it can be sent. */
typedef struct {
    ew_tree tree;
    uint64_t held[2]; /* a bit for each height, of the left and of the right children */
    uint64_t nodes[];
} ew_forest;

void ew_moments_merge(ew_moments *into, const ew_moments *more);
ew_summary ew_summary_merged(ew_summary left, const ew_summary *right);

size_t ew_node_bytes(int32_t times);
size_t ew_forest_bytes(ew_tree tree);

/* Adds a node that borders on the forest's run, and returns the subtree that now holds it. */
const ew_node *ew_forest_add(ew_forest *forest, const ew_node *node);

/* Adds the run that ends where the forest's begins. */
void ew_forest_prepend(ew_forest *forest, const ew_forest *before);

/* Of a forest that holds all the blocks. */
const ew_node *ew_forest_root(const ew_forest *forest);

#endif
