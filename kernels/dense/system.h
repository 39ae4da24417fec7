/* The question as y' = My, on a time that runs from 0 to 1. M is kept transposed, so that y is a
 * row: element (j, i) is the rate at which y_j feeds y_i.
 *
 * y is x, then a multiple of s^k / k! for each term of the source. Where M is like a Markov
 * generator, two more unknowns take up the sums of its columns, or of its rows: one the losses, and
 * one the gains. Those sums of exp(M), with the gain subtracted, are then exactly 1. */
#ifndef EW_SYSTEM_H
#define EW_SYSTEM_H

#include "core/job.h"
#include "dense/matrix.h"

enum {
    EW_TOP_EXPONENT = 450 /* numbers are scaled up to this, so that products use all the range */
};

typedef enum {
    EW_NO_SUMS,
    EW_ROW_SUMS, /* of the transpose, as it is kept */
    EW_COLUMN_SUMS
} ew_conserved;

typedef struct {
    int32_t n, size; /* rows of A and of M; the loss and the gain are the last two */
    /* M is these elements times time * 2^exponent. */
    ew_element *elements;
    size_t count;
    double time;
    int exponent;
    long double radius;  /* a bound on the spectral radius of |M| */
    int source_exponent; /* y_n(0) is 2 to this power */
    bool cancels;        /* an element off the diagonal is negative */
    ew_conserved conserved;
    ew_pattern pattern;
} ew_system;

/* Close it after a failure too. */
expwalk_code ew_system_open(ew_system *system, const ew_job *job);
void ew_system_close(ew_system *system);

/* Whether tA has no negative entry off the diagonal. */
static inline bool ew_keeps_signs(const ew_job *job)
{
    return job->question.time < 0 ? !job->op->positive : !job->op->negative;
}

#endif
