/* What `dense` and `taylor` share: x at one time, with an error for each entry, as an answer. */
#ifndef EW_STATE_H
#define EW_STATE_H

#include <math.h>
#include <string.h>

#include "core/job.h"

enum {
    EW_SHADOWS = 2 /* one alone would too often come out right by chance */
};

/* Uniform on [-1, 1). */
static inline double ew_hashed(uint32_t key)
{
    key = (key ^ key >> 16) * 0x7feb352dU;
    key = (key ^ key >> 15) * 0x846ca68bU;
    return (int32_t)(key ^ key >> 16) * 0x1p-31;
}

/* Noise of size about 1 for a shadow's entry. Half depends on its place. The other half depends on
 * its value, since equal entries round alike: their errors add up where independent ones cancel. */
static inline double ew_noise(double value, uint32_t place, uint32_t draw)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    draw *= 0x9e3779b9U;
    return ew_hashed((uint32_t)(bits >> 26) - draw) * copysign(1, value) + ew_hashed(place + draw);
}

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
