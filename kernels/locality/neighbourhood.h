/* The rows that a walk along a matrix's entries can reach from some seeds, by breadth-first search.
 * Time and memory depend on the rows found, not on n.
 *
 * Layer j holds the rows j steps from the seeds. If r_j is the greatest rate from a row of layer j
 * into the next, a walk passes m layers by time t with a chance of at most r_0 ... r_(m-1) t^m /
 * m!. */
#ifndef EW_NEIGHBOURHOOD_H
#define EW_NEIGHBOURHOOD_H

#include "operator/operator.h"

typedef struct {
    int32_t row, place;
} ew_bucket;

/* Start it zeroed, but for `op` and `duration`. */
typedef struct {
    const expwalk_operator *op;
    double duration;
    int32_t *rows;     /* in the order found */
    int32_t inside;    /* so many, in whole layers, are the neighbourhood; */
    int32_t found;     /* the rest are the next layer, */
    int32_t expanded;  /* or, before this one, a layer that has been partly searched from */
    int32_t layer_end; /* of that layer */
    int32_t layers;
    int64_t entries;   /* in the rows searched from */
    double rate;       /* r_j so far */
    double log_escape; /* of the chance to leave the neighbourhood; -infinity once it is closed */
    double work;
    ew_bucket *buckets; /* a hash table from a row to its place in `rows` */
    int bits;           /* it has 2^bits buckets */
} ew_neighbourhood;

/* Adds a row to the first layer. These two return false if memory runs out. */
bool ew_neighbourhood_seed(ew_neighbourhood *near, int32_t row);

/* Takes the next layer in, unless the work passes `most_work` first. */
bool ew_neighbourhood_grow(ew_neighbourhood *near, double most_work);

/* The row's place in near->rows, or -1. */
int32_t ew_neighbourhood_place(const ew_neighbourhood *near, int32_t row);

void ew_neighbourhood_free(ew_neighbourhood *near);

#endif
