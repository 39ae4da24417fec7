/* Two sets of records, point by point. */
#ifndef HARNESS_COMPARISON_H
#define HARNESS_COMPARISON_H

#include "harness/records/records.h"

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
                           const compare_request *options);

#endif
