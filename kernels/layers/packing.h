/* Columns of a question as one real vector, in which each row's numbers lie side by side; and their
 * answers, read from it. */
#ifndef EW_PACKING_H
#define EW_PACKING_H

#include "core/job.h"
#include "operator/block.h"

typedef struct {
    ew_job *job;
    int32_t first, count;           /* columns */
    int parts, width;               /* doubles in a number, and in a row */
    double scales[EW_WIDEST_BLOCK]; /* powers of two, which make the columns alike in size; 0 for
                                       one that stays 0 */
    double least_scale;
    double *numbers;
    expwalk_question question; /* for the whole vector */
} ew_packing;

/* Fails on all ranks or on none. Close it after a failure too. */
expwalk_code ew_packing_open(ew_packing *p, ew_job *job, int32_t first, int32_t count);
void ew_packing_close(ew_packing *p);
double ew_packing_bytes(const ew_job *job, int width);

/* The 2-norm of the target's weights; 1 for a whole vector. */
double ew_weights_norm(const ew_job *job);

/* Takes the answers that are better than the job's from the whole vectors of `inner`, whose matrix
 * was shifted by i times `shift`. */
void ew_packing_read(const ew_packing *p, const expwalk_result *inner, double shift);

/* For one complex column: makes p->question ask for the real or the imaginary part of w^T x. */
void ew_packing_ask_part(ew_packing *p, bool imaginary);

#endif
