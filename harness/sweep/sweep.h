/* Measuring the points of experiments into one folder. */
#ifndef HARNESS_SWEEP_H
#define HARNESS_SWEEP_H

#include "harness/records/journal.h"
#include "harness/sweep/launch.h"

typedef struct {
    const run_request *options;
    launch_site site;
    record_journal journal;
    dictionary files;     /* see inputs.h */
    dictionary downloads; /* from each that was tried to its expwalk_error */
    run_record run;       /* it is in the file once it has its number */
    size_t troubles;      /* points that --strict does not pass */
    size_t idle;          /* experiments of which no point could be run */
} sweep;

/* Locks the folder, and refuses records of another build. Close the journal also on failure. */
bool sweep_open(sweep *state, const run_request *options, expwalk_error *error);

/* Sets *number to this run's. Before the first record, that means to write the run's own. */
bool sweep_number(sweep *state, double *number, expwalk_error *error);

/* Measures what the records still lack. */
bool sweep_experiment_run(sweep *state, const sweep_experiment *experiment, expwalk_error *error);

/* Checks a measurement whose whole vector, if any, is in the file `vector`. Computes and records
 * the reference if need be. */
bool sweep_check(sweep *state, const sweep_point *point, const char *folder, measurement *record,
                 const char *vector, expwalk_error *error);

#endif
