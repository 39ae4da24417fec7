/* An answer at one time, while a Krylov method is still improving it. */
#ifndef EW_ANSWER_H
#define EW_ANSWER_H

#include "krylov/survey.h"

typedef struct {
    long double value;
    long double truncation; /* the error that more steps remove */
    long double rounding;   /* and the rest */
} ew_answer;

/* Whether the tolerance is met, or more steps could not meet it. */
bool ew_answer_is_final(const ew_job *job, ew_answer answer);

/* Stores the answer at time k. An overflow is believed only of a symmetric M, whose Ritz
 * values lie within its spectrum; otherwise the answer is stored as unknown. */
void ew_answer_store(ew_job *job, int32_t k, ew_answer answer);

/* The share, at most 1, of a rounding error's norm that reaches the target by time s. Rounding
 * follows the size of the entries, so a target on few of them sees little of a wide vector's.
 * `targets` holds w^T v / w_norm for the `count` basis vectors. */
double ew_rounding_share(const ew_space *space, ew_direction start, const double *targets,
                         int count, double rightmost, double s);

/* Ends the set-up. Whether y(0) gives a basis to build; if it is 0, so are the answers. */
bool ew_can_start(ew_job *job, ew_direction start);

/* Tells the caller how far the method is, given the share of its work that it expects is done. */
void ew_answer_report(const ew_job *job, ew_answer answer, double done);

#endif
