/* Matrices that are named by their place on the web: suitesparse:GROUP/NAME, or an http(s) URL. */
#ifndef HARNESS_REMOTE_H
#define HARNESS_REMOTE_H

#include "harness/common/fail.h"

/* Whether `name` starts like one. */
bool remote_is_named(const char *name);

/* Where the cache keeps its file, or would. NULL if the name is bad. */
const char *remote_path(const char *name, expwalk_error *error);

/* The same, once the file is there. The code is FAILURE_UNAVAILABLE if it cannot be had now. */
const char *remote_fetch(const char *name, expwalk_error *error);

#endif
