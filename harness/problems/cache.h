/* The folder that keeps meshes and downloads between runs. */
#ifndef HARNESS_CACHE_H
#define HARNESS_CACHE_H

#include "harness/common/fail.h"

/* The absolute path of `name` in the cache; NULL on failure. */
const char *cache_path(const char *name, expwalk_error *error);

/* Creates the folder of the cached file `path`, and waits until no other run is making that file.
 * The lock only saves work: where it cannot be had, each run makes a draft of its own. */
bool cache_lock(const char *path, int *lock, expwalk_error *error);
void cache_unlock(int lock);

#endif
