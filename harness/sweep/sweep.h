/* Measuring the points of experiments into one folder. */
#ifndef HARNESS_SWEEP_H
#define HARNESS_SWEEP_H

#include "harness/sweep/experiment.h"
#include "harness/sweep/journal.h"
#include "harness/sweep/launch.h"

typedef struct {
    const char *folder;
    json_t *only, *skip; /* lists of "KEY=V,V" */
    int retry, mix_builds, rotate, wait;
} sweep_options;

typedef struct {
    const sweep_options *options;
    launch_site site;
    record_journal journal;
    json_t *files;   /* see inputs.h */
    json_t *run;     /* this run's record */
    bool announced;  /* that record is in the file */
    json_t *tried;   /* the references that this sweep has computed */
    size_t troubles; /* points in one of TROUBLED_STATES */
} sweep;

/* Locks the folder, and refuses records of another build. Call sweep_close also on failure. */
bool sweep_open(sweep *state, const sweep_options *options, expwalk_error *error);
void sweep_close(sweep *state);

/* Measures what the records still lack. */
bool sweep_experiment_run(sweep *state, sweep_experiment *experiment, expwalk_error *error);

/* Appends a record, after this run's own if that is not yet there. Releases `fields`. */
bool sweep_record(sweep *state, const char *kind, json_t *fields, expwalk_error *error);

/* The "check" of a measurement whose whole vector, if any, is in the file `vector`. Computes and
 * records the reference if need be. NULL on failure. */
json_t *sweep_check(sweep *state, const sweep_experiment *experiment, const sweep_point *point,
                    const json_t *record, const char *vector, expwalk_error *error);

/* Fails unless a filter is KEY=V,V... with a known key. */
bool filter_check(const char *filter, expwalk_error *error);

/* Whether --only and --skip leave the point in. */
bool point_selected(const sweep_point *point, const sweep_options *options);

/* Drops what `keep` does not ask for from a result, and the digits that say nothing. */
void result_trim(json_t *result, const char *keep);

#endif
