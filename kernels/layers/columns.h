/* The real questions that answer some columns of a job, and put the answers in its result. Which of
 * them to ask is for blocks.c to say. */
#ifndef EW_COLUMNS_H
#define EW_COLUMNS_H

#include "core/job.h"

/* Where a column's answer at time k stands in the result. */
static inline size_t ew_answer_index(const ew_job *job, int32_t k, int32_t column)
{
    return (size_t)k * (size_t)job->question.columns + (size_t)column;
}

bool ew_column_is_met(const ew_job *job, int32_t column);

/* The tolerance for a whole vector of `count` columns; `finest` asks for working precision. */
expwalk_options ew_vector_options(const ew_job *job, int32_t count, bool skew, bool finest);

/* Columns as one whole vector of `op`; or of `block`, which was made from `base`. */
expwalk_code ew_ask_vector(ew_job *job, const expwalk_operator *op, int32_t first, int32_t count,
                           bool finest);
expwalk_code ew_ask_block(ew_job *job, const expwalk_operator *base, expwalk_operator block,
                          int32_t first, int32_t count, bool finest);

expwalk_code ew_ask_real_column(ew_job *job, int32_t column);

/* The real and the imaginary part of one complex number, each by itself, on real rows. */
expwalk_code ew_ask_parts(ew_job *job, const expwalk_operator *rows, int32_t column);

#endif
