/* One step y = exp(hM)y, by the Taylor series of M - shift, for the question as y' = My on a time
 * that runs from 0 to 1. y is x, followed by s^k / k! for each term of the source. */
#ifndef EW_SERIES_H
#define EW_SERIES_H

#include "core/job.h"

typedef struct {
    ew_job *job;
    int64_t size;
    int threads;
    long double norm;       /* Gershgorin's bound on M */
    double growth;          /* the exponent by which y can grow; at least 0 */
    long double shift;      /* the least diagonal entry, if that leaves no negative entry */
    long double negligible; /* a term of this size does not hold a series up */
    long double source_scales[EXPWALK_MAX_SOURCE_TERMS];
    bool keeps_signs; /* M - shift has no negative entry */
    long double *term, *next;
    long double *sum, *magnitude; /* of the last step's terms, and of their absolute values */
    uint32_t draws;               /* of noise */
} ew_series;

enum {
    EW_SERIES_VECTORS = 4
};

ew_series ew_series_new(ew_job *job);

/* Completes it, with room for EW_SERIES_VECTORS states. */
void ew_series_use(ew_series *series, long double *memory);

/* series->sum = exp(hM)y in long double. Terms are added until the last two are below rounding in
 * every entry. Returns their number; 0 if the job was stopped. */
int ew_series_step(ew_series *series, const long double *y, long double h);

/* Repeats the last step, of so many terms, on y in place, and with noise in each. Leaves that
 * step's sum and magnitudes as they are. */
void ew_series_noisy_step(ew_series *series, long double *y, long double h, int terms);

/* As ew_series_step in double, for no source, and where no term can cancel. h times the norm of M -
 * shift must be at most EW_PLAIN_STEP. Leaves no magnitudes, and loses to underflow what is below
 * EW_PLAIN_RANGE times the largest entry. */
int ew_series_plain_step(ew_series *series, const long double *y, long double h);
#define EW_PLAIN_STEP 400
#define EW_PLAIN_RANGE 0x1p-1400L

/* The work of a term; see core/cost.h. */
double ew_series_work(const expwalk_operator *op, bool plain);

#endif
