/* The benchmarks' bodies; see shim.h. They reach below expwalk.h, to time single loops. */
#ifndef HARNESS_BENCH_CASES_H
#define HARNESS_BENCH_CASES_H

#include "harness/problems/problem.h"

/* limits.c. Reads are items; for the streams, bytes read or written are. */
void *limit_open(int in_cache);
void limit_close(void *context);
double limit_read_randomly(void *context);
double limit_stream(void *context);

/* matrices.c: operators far larger than the caches, whose rows all sum to 0 but for the pattern's
 * and those at the stencil's walls. */
enum {
    PATTERN, /* 0/1, with 4 entries a row on average, in random places */
    TABLE,   /* the same places, with weights and a diagonal */
    STENCIL,
    STEPPED = 4 /* added to one of those: the paper's walker */
};

typedef struct {
    problem loaded;
    expwalk_operator *op;
} bench_matrix;

bool bench_matrix_open(bench_matrix *matrix, int kind);
void bench_matrix_close(bench_matrix *matrix);

/* walks.c */
void *walks_open(int kind);
void walks_close(void *context);
double walks_random_bits(void *context);
double walks_waiting_times(void *context);
double walks_choices(void *context);
double walks_jumps(void *context);
double walks_paths(void *context);

/* products.c. Items are the bytes that must move at the least, or for a pattern or table the
 * entries, each a random read. */
void *products_open(int kind);
void products_close(void *context);
double products_multiply(void *context);
double products_krylov_cycle(void *context);

/* blocks.c: the product with eight columns side by side. Items are entries. */
void *blocks_open(int kind);
void blocks_close(void *context);
double blocks_multiply(void *context);

/* recurrences.c: steps of Chebyshev's recurrence on a 7-point operator. Items are rows. */
enum {
    BOX,          /* the stencil */
    ROWS_ALONE,   /* stored rows as they are */
    SLICES,       /* copied to slices, no two of them equal */
    WAVEFRONT = 4 /* added to one of those: several steps to a pass over memory */
};

void *recurrences_open(int kind);
void recurrences_close(void *context);
double recurrences_advance(void *context);

#endif
