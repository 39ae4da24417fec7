/* A peer's task with its rows dealt out over PETSc's ranks, a block of consecutive ones to each.
 * All ranks call every function, and get the same result. */
#ifndef HARNESS_BLOCK_H
#define HARNESS_BLOCK_H

#include <petscmat.h>

#include "harness/peers/peer.h"

typedef struct {
    expwalk_question question; /* the target and the times; its weights are this block's */
    int32_t rows, n;           /* of all x, and of all B */
    int32_t first, count;      /* this block's rows of B; there may be none */
    int32_t node_count;        /* those of all blocks on this node */
    int *firsts, *counts;      /* of every rank's block */
    const double *start;       /* this block's part of v */
    double *received_weights;
    Mat matrix;
} row_block;

/* Only rank 0 brings a task; the others' takes their rows. Call block_free also on failure. */
bool block_create(peer_task *task, row_block *block, expwalk_error *error);
void block_free(row_block *block);

/* Room for this block's part of a state at each time. Only this rank's may have failed. */
double *block_states(const row_block *block);

/* PETSc's vector around this block's part of a state. */
PetscErrorCode block_vector(const row_block *block, const double *part, Vec *vector);

/* The question's number for x - y, from each block's part of them; see peer_target_part. */
double block_target(const row_block *block, const double *x, const double *y);

/* The 2-norm of a state; and that of the weights. */
double block_norm(const row_block *block, const double *x);
double block_weights_norm(const row_block *block);

/* Joins the blocks' parts of the state at each time, on rank 0. */
void block_gather(const row_block *block, const double *parts, double *states);

#endif
