/* What a measurement says, and what the repeats of one point say together. */
#ifndef HARNESS_SUMMARY_H
#define HARNESS_SUMMARY_H

#include "harness/records/records.h"

/* How many errors from the truth an honest deterministic answer may be, and the share of a value
 * that is put down to rounding. */
#define DETERMINISTIC_LEEWAY 2
#define ROUNDING 1e-12

/* How far from a true value of this size an honest measurement may be: in a number that has this
 * error, and in its k-th value. */
double measurement_allowance(const measurement *record, double error, double size);
double measurement_leeway(const measurement *record, size_t k, double size);

/* What its distance from the reference is divided by, to make a relative error. */
double measurement_scale(const measurement *record);

/* A converged answer whose check could not be made is "unchecked". */
named_state measurement_state(const measurement *record);

/* Why it is in that state, or "". */
const char *measurement_reason(const measurement *record);

/* [low, high] is the narrowest pair of order statistics that holds the true median with 95%
 * confidence, whatever the distribution. Below 6 values there is none: it is then their range,
 * and `confidence` is lower. Without values, all but the count are NAN. */
typedef struct {
    size_t count;
    double median, low, high, confidence;
    double best; /* the least */
} spread;

typedef LIST(double) number_list;

/* Of those values that are finite. Rearranges them. */
spread spread_of(number_list values);

typedef struct {
    const measurement *record; /* the first repeat in the worst state */
    named_state state;         /* only if it is STATE_CONVERGED is the time a plain timing */
    spread seconds;            /* setup + solve */
} point_summary;

/* Of at least one repeat. */
point_summary summarise_point(measurement_list repeats);

#endif
