/* Whether an answer is what it claims to be. `vector` is the file of its whole vector. */
#ifndef HARNESS_CHECK_H
#define HARNESS_CHECK_H

#include "harness/records/records.h"

/* Fails the check of a converged answer that lacks a part of what its point asks, or whose numbers
 * are not finite. Returns whether the answer is fit to be compared. */
bool check_completeness(measurement *record, const char *vector);

/* Fills in the check. With `true_vector`, the vectors in the two files are compared. */
void check_answer(measurement *record, const reference_record *reference, const char *vector,
                  const char *true_vector);

#endif
