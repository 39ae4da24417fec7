/* The Markov chain of A or -A: a path waits in state i at the rate r_i, gathering the potential
 * d_i, and jumps to j with probability |a_ij| / r_i, taking on that entry's sign.
 *
 * A layout may add jumps from a state to itself, which change nothing about the path. */
#ifndef EW_CHAIN_H
#define EW_CHAIN_H

#include "core/job.h"
#include "walk/alias.h"

typedef enum {
    EW_CHAIN_PATTERN, /* a 0/1 matrix, walked on its own arrays */
    EW_CHAIN_TABLE,   /* any sparse matrix, through alias tables */
    EW_CHAIN_STENCIL, /* every state has the rate of an inner point; a jump into a wall stays */
} ew_layout;

typedef struct {
    double rate, potential;
    uint32_t first, count; /* the row's columns, or slots */
} ew_row;

typedef struct {
    const expwalk_operator *op;
    ew_layout layout;
    bool negated;
    bool flips; /* some jump changes the sign */
    ew_potentials potentials;

    const ew_row *rows; /* EW_CHAIN_TABLE */
    const ew_slot *slots;
    ew_shared table;

    ew_row inner;          /* EW_CHAIN_STENCIL: the row of a point away from the walls */
    ew_slot directions[6]; /* as signed states: 2 * axis + (1 if upwards) */
} ew_chain;

ew_layout ew_chain_layout(const expwalk_operator *op, bool negated);
double ew_chain_bytes(const expwalk_operator *op, bool negated);

/* Called by all ranks. */
expwalk_code ew_chain_open(ew_chain *chain, const ew_job *job, const expwalk_operator *op,
                           bool negated);
void ew_chain_close(ew_chain *chain);

ew_row ew_stencil_row(const ew_chain *chain, uint32_t state);
uint32_t ew_stencil_jump(const ew_chain *chain, uint32_t state, uint64_t bits);

static inline ew_row ew_chain_row(const ew_chain *chain, uint32_t state)
{
    if (chain->layout == EW_CHAIN_TABLE)
        return chain->rows[state];
    if (chain->layout == EW_CHAIN_STENCIL)
        return ew_stencil_row(chain, state);
    const int32_t *start = chain->op->row_start + state;
    int32_t count = start[1] - start[0];
    return (ew_row){count, count, (uint32_t)start[0], (uint32_t)count};
}

/* The signed state after a jump from `state`, whose row has a positive rate. */
static inline uint32_t ew_chain_jump(const ew_chain *chain, uint32_t state, ew_row row,
                                     uint64_t bits)
{
    if (chain->layout == EW_CHAIN_TABLE)
        return ew_alias_pick(chain->slots + row.first, row.count, bits);
    if (chain->layout == EW_CHAIN_STENCIL)
        return ew_stencil_jump(chain, state, bits);
    uint32_t next = (uint32_t)chain->op->columns[row.first + ew_below(bits, row.count)];
    return chain->negated ? next | EW_SIGN : next;
}

#endif
