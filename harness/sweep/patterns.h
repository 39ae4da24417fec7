/* Folders and patterns of files among an experiment's problems. */
#ifndef HARNESS_PATTERNS_H
#define HARNESS_PATTERNS_H

#include "harness/sweep/experiment.h"

/* Replaces each with its files, sorted by their bytes, in every grid. */
bool patterns_expand(const sweep_experiment *experiment, expwalk_error *error);

#endif
