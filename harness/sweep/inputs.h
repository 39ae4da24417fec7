/* The files that measurements depend on. `known` is an object that remembers each by its path. */
#ifndef HARNESS_INPUTS_H
#define HARNESS_INPUTS_H

#include "harness/sweep/experiment.h"

/* Takes the checksums of the points' files, and gives each point its id. */
bool inputs_identify(json_t *known, sweep_experiment *experiment, expwalk_error *error);

/* Remembers the state of a file that needs no checksum. */
void inputs_watch(json_t *known, const char *path);

/* Fails if a file has changed since it was first seen: later records would be mislabelled. */
bool inputs_unchanged(const json_t *known, expwalk_error *error);

#endif
