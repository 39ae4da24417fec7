/* Two sets of records, point by point. */
#ifndef HARNESS_COMPARISON_H
#define HARNESS_COMPARISON_H

#include "harness/sweep/records.h"

typedef struct {
    double noise; /* the share by which a time may differ without being reported */
    int exact;    /* report values that agree only within their errors */
} comparison_options;

/* Numbers of points. */
typedef struct {
    size_t identical, agreeing, different; /* of those with a value on both sides */
    size_t worse;                          /* sound in A and not in B, or wrong in B */
    size_t slower, faster, same_time, too_few_repeats;
    size_t valueless; /* the rest of those on both sides */
    size_t only_a, only_b;
} comparison;

/* Prints a line for each point that stands out. Points are matched by experiment, size, grid and
 * axes, so that neither a changed input file nor another launcher hides a difference. */
comparison compare_records(const record_set *a, const record_set *b,
                           const comparison_options *options);

#endif
