/* What the repeats of one point say together. */
#ifndef HARNESS_SUMMARY_H
#define HARNESS_SUMMARY_H

#include "harness/sweep/records.h"

/* [low, high] is the narrowest pair of order statistics that holds the true median with 95%
 * confidence, whatever the distribution. Below 6 values there is none: it is then their range,
 * and `confidence` is lower. Without values, all but the count are NAN. */
typedef struct {
    size_t count;
    double median, low, high, confidence;
    double best; /* the least */
} spread;

/* Sorts the values. */
spread spread_of(double *values, size_t count);

/* Of a number, such as "result/seconds/load", over the repeats that have it. */
spread spread_at(const json_t *repeats, const char *path);

/* The states that --strict does not pass. */
#define TROUBLED_STATES "wrong, crashed, refused, unchecked"

typedef struct {
    /* The worst of the repeats': one of TROUBLED_STATES; else "not-run", "timeout" or "no-memory";
     * else "budget" or "unreliable"; else "converged". */
    const char *state;
    const json_t *record; /* the first repeat in that state */
    bool sound;           /* the state is "converged": only then is the time a plain timing */
    spread seconds;       /* setup + solve */
} point_summary;

/* `repeats` is an item of an experiment's "measured". The summary borrows from it. */
point_summary summarise_point(const json_t *repeats);

/* The state of one measurement. A converged answer whose check could not be made is "unchecked". */
const char *measurement_state(const json_t *record);

/* Why it is in that state, or "". */
const char *measurement_reason(const json_t *record);

#endif
