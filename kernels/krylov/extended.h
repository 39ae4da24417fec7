/* The system y' = My in extended precision, on a time scaled to run from 0 to 1. The state is x
 * followed by s^k / k! for each term of the source. */
#ifndef EW_EXTENDED_H
#define EW_EXTENDED_H

#include "core/job.h"

typedef struct {
    ew_job *job;
    int64_t size;
    int threads;
    long double norm;  /* Gershgorin's bound on M */
    long double shift; /* the series is that of M - shift */
    long double source_scales[EXPWALK_MAX_SOURCE_TERMS];
    bool keeps_signs; /* M - shift has no negative entry */
    long double *term, *next;
    long double *sum, *magnitude; /* of the last step's terms, and of their absolute values */
    uint64_t noise;
} ew_extended;

typedef struct {
    int terms;
    double cancellation; /* the most that an entry lost to cancellation; infinite if the series
                            failed */
} ew_extended_outcome;

enum {
    EW_EXTENDED_VECTORS = 4,
    EW_EXTENDED_MAX_TERMS = 1500
};

/* `memory` has room for EW_EXTENDED_VECTORS states. */
ew_extended ew_extended_new(ew_job *job, long double *memory);

/* system->sum = exp(hM)y, by a Taylor series that runs until every single entry has settled. */
ew_extended_outcome ew_extended_step(ew_extended *system, const long double *y, long double h);

/* to = from, with random errors well above the rounding of numbers of that magnitude. */
void ew_extended_disturb(ew_extended *system, const long double *from, const long double *magnitude,
                         long double *to);

#endif
