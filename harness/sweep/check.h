/* Whether an answer is what it claims to be. */
#ifndef HARNESS_CHECK_H
#define HARNESS_CHECK_H

#include "harness/sweep/records.h"

/* How many times an answer or a reference has, and the k-th: an object with value and error. */
size_t answer_times(const json_t *answer);
const json_t *answer_at_time(const json_t *answer, size_t k);

/* The error that a point, or its axes, allows in an answer of this size. */
double point_tolerance(const json_t *point, double value);

/* How far from the truth an honest measurement's k-th value may be. */
double answer_leeway(const json_t *record, size_t k);

/* The "check" of a converged answer that lacks a part of what its point asks, or whose numbers are
 * not finite; else NULL. `vector` is the file of a whole vector. */
json_t *check_completeness(const json_t *record, const char *vector);

/* A measurement's "check". With `true_vector`, the vectors in the two files are compared. */
json_t *check_answer(const json_t *record, const json_t *reference, const char *vector,
                     const char *true_vector);

#endif
