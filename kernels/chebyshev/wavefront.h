/* Chebyshev's recurrence p_{k+1} = 2 B p_k -+ p_{k-1}, with p_1 = B p_0, in two vectors and with
 * several steps to a pass over memory. The bits depend on neither the threads nor the blocking. */
#ifndef EW_WAVEFRONT_H
#define EW_WAVEFRONT_H

#include "base/sum.h"
#include "chebyshev/grid.h"

enum {
    EW_WAVEFRONT_DEEPEST = 16, /* steps in a pass */
    EW_WAVEFRONT_SUMS = 2
};

/* Consecutive unknowns of p_k, fresh in the cache. */
typedef struct {
    int32_t k, first, count;
    double *p;            /* may be added to: no later step has read it */
    const double *before; /* p_{k-1} */
    ew_sum *sums;         /* EW_WAVEFRONT_SUMS, to add to; see ew_wavefront_total */
} ew_piece;

/* Called on several threads at once. */
typedef void ew_visitor(const void *context, const ew_piece *piece);

typedef struct {
    ew_grid grid;
    int threads;
    int depth; /* steps in a pass */
    int batch; /* the most steps in a call of ew_wavefront_advance; even */
    int tile;  /* lines of a level that a front covers */

    /* The caller sets these. If `horizon` is positive, only unknown `focus` of p_0 to p_horizon is
     * wanted, and what cannot reach it by then is left out. */
    ew_grid_step step; /* of 2B */
    int32_t focus, horizon;
    bool visits_odd; /* only the vectors of odd steps are visited */

    int32_t k;    /* steps taken */
    double *p[2]; /* p_k is p[k % 2] */
    double *memory;
    ew_sum *sums; /* for each level and each step of a batch */
} ew_wavefront;

/* Allocates nothing. */
ew_wavefront ew_wavefront_plan(const expwalk_operator *op, int threads);
double ew_wavefront_bytes(const ew_wavefront *w);

/* Starts from p_0 = 0. Free it after a failure too. */
expwalk_code ew_wavefront_allocate(ew_wavefront *w, expwalk_error *error);
void ew_wavefront_free(ew_wavefront *w);

/* Visits all of p_k. */
void ew_wavefront_visit(ew_wavefront *w, ew_visitor *visit, const void *context);

/* Takes steps, and visits each new vector piece by piece. */
void ew_wavefront_advance(ew_wavefront *w, int steps, ew_visitor *visit, const void *context);

/* What the last call's visits added to sums[which] for p_k. */
double ew_wavefront_total(const ew_wavefront *w, int32_t k, int which);

#endif
