/* The files that measurements depend on. `known` remembers each by its path. */
#ifndef HARNESS_INPUTS_H
#define HARNESS_INPUTS_H

#include "harness/common/fail.h"
#include "harness/common/words.h"

/* Remembers a file's state. */
void inputs_watch(dictionary *known, const char *path);

/* "sha256:..." of a file, which is watched from then on. NULL on failure. */
const char *inputs_checksum(dictionary *known, const char *path, expwalk_error *error);

/* Fails if a file has changed since it was first seen: later records would be mislabelled. */
bool inputs_unchanged(dictionary known, expwalk_error *error);

#endif
