/* Answers beyond the range of a double. */
#ifndef EW_LOGARITHM_H
#define EW_LOGARITHM_H

#include "core/kernel.h"
#include "logarithm/part.h"

/* question.logarithm, for the functions of x(t). */
extern const ew_layer ew_logarithm;

/* EXPWALK_EINPUT for a question that has no logarithm here. */
expwalk_code ew_logarithm_check(const ew_job *job);

/* A ledger whose answers have this relative error. `totals` has room for the job's times. */
ew_ledger ew_ledger_new(ew_job *job, const expwalk_options *options, double rtol, ew_wide *totals);

/* Fills the ledger with the answers to a question on the job's matrix and at its times. */
expwalk_code ew_ledger_solve(ew_ledger *ledger, const expwalk_question *question);

/* Sets the job's values and errors to the logarithms of these. EXPWALK_EINPUT if one is negative.
 */
expwalk_code ew_logarithm_store(ew_job *job, const ew_wide *values);

#endif
