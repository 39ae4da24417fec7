/* What `dense` and `taylor` share: x at one time, with an error for each entry, as an answer. */
#ifndef EW_STATE_H
#define EW_STATE_H

#include "core/job.h"

enum {
    EW_SHADOWS = 2 /* one alone would too often come out right by chance */
};

/* The error of x_i is at most relative |x_i| + absolute + the 2-norm of errors[.][i]. */
typedef struct {
    const long double *x;
    const long double *errors[EW_SHADOWS]; /* random samples, well above the error; or NULL */
    long double relative, absolute;
} ew_state;

/* Refuses a source by callback, and a u that is not finite. Sets a whole vector to 0. */
expwalk_code ew_state_prepare(ew_job *job);

/* The target's value, and its error. */
long double ew_state_value(const ew_job *job, const ew_state *state, long double *error);

/* Makes it the answer at time k. A value beyond double precision is stored as an overflow if that
 * is sure, and else as unknown. */
void ew_state_store(ew_job *job, int32_t k, const ew_state *state);

/* Whether more precision could improve the verdict. */
bool ew_state_needs_more(const ew_job *job);

/* Sets the status and the message. */
void ew_state_conclude(ew_job *job);

#endif
