/* The cost model. Work is counted, never timed, in nanoseconds of one nominal core, so that choices
 * and bits depend on neither the machine nor the threads. A kernel's forecast is a count of the
 * operations below, times their prices. */
#ifndef EW_COST_H
#define EW_COST_H

#include "core/job.h"

/* One product with A. */
double ew_product_work(const expwalk_operator *op);

/* Reading or writing one vector. */
double ew_vector_work(const expwalk_operator *op);

/* The first use of a fresh vector, whose pages the system must provide. */
double ew_touch_work(const expwalk_operator *op);

/* Gershgorin's bound on the norm of tA. */
double ew_matrix_norm(const ew_job *job);

/* log(1 / the accuracy in norm that the question is expected to need), from 1 to 40. */
double ew_log_accuracy(const ew_job *job);

/* The same for the truncation error alone: see ew_job_truncation. */
double ew_log_truncation(const ew_job *job);

/* Bytes of the result and of `vectors` more vectors. */
double ew_bytes_with(const ew_job *job, double vectors);

#endif
