/* The question as y' = My on a time s that runs from 0 to 1, and passes over its vectors.
 * Without a source, M = tA. Each term f_k of a source adds an unknown, a multiple of s^k / k!.
 * Sizes that may leave the range of a double are kept apart from the vectors, as long double. */
#ifndef EW_SPACE_H
#define EW_SPACE_H

#include "core/job.h"
#include "operator/product.h"

typedef struct {
    ew_job *job;
    int64_t n, size; /* rows of A and of M */
    int64_t stride;  /* between the vectors of a basis */
    int threads;
    double norm;        /* Gershgorin's bound on M */
    double row_growth;  /* exp(sM) grows at most at this rate in the maximum norm, */
    double growth;      /* at this one in the 2-norm, */
    double sum_growth;  /* and at this one in the maximum norm or in the 1-norm */
    long double w_norm; /* the 2-norm of the target's weights w; 1 for a whole vector */
    long double w_sum;  /* their 1-norm */
    long double source_size;
    double source_scales[EXPWALK_MAX_SOURCE_TERMS];
    double *partial_sums;
    double ones[EW_CHUNK];
} ew_space;

/* The most sums that a pass may return is `width`. */
expwalk_code ew_space_open(ew_space *space, ew_job *job, int width);
void ew_space_close(ew_space *space);

typedef struct {
    int64_t first;
    int count;
} ew_chunk;

typedef void ew_pass(const ew_space *space, const void *context, ew_chunk chunk, double *sums);

/* Runs `pass` on every chunk, and adds up the chunks' `width` sums in a fixed order. */
void ew_space_sweep(const ew_space *space, ew_pass *pass, const void *context, int width,
                    double *sums);

/* A chunk of v. Here and below, a NULL vector stands for all ones. */
static inline const double *ew_space_rows(const ew_space *space, const double *v, ew_chunk chunk)
{
    return v ? v + chunk.first : space->ones;
}

/* y = a chunk of Mv / t; the caller folds t into its next operation. */
void ew_space_product(const ew_space *space, const double *v, ew_chunk chunk, double *y);

/* A chunk's share of w^T v / w_norm, given its rows; 0 for a whole vector. */
double ew_space_target(const ew_space *space, const double *rows, ew_chunk chunk);

/* The 2-norm of v from its sum of squares, which may have underflowed: 0 only if v is. */
double ew_space_length(const ew_space *space, const double *v, double squares);
#define EW_UNDERFLOW_LENGTH 1e-140 /* what it returns then: no direction can be taken from v */

/* The vectors basis[j * stride ...] for j < count, weighted. */
typedef struct {
    const double *basis, *weights;
    int count;
} ew_combination;

/* The 2-norm of the first `rows` of x + scale * combination, which replace x if `keep` is set.
 * `guess` is its rough size. With `fresh` set, x counts as 0. */
typedef struct {
    double *x;
    int64_t rows;
    long double scale, guess;
    bool fresh, keep;
} ew_update;
long double ew_space_combine(const ew_space *space, ew_combination combination, ew_update update);

#endif
