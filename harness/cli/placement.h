/* Where the threads of each rank may run. */
#ifndef HARNESS_PLACEMENT_H
#define HARNESS_PLACEMENT_H

#include <jansson.h>

#include "harness/cli/world.h"

/* On rank 0, [{"rank": 0, "cpus": ["0", "1-3"]}, ...] with one text a thread; else NULL. */
json_t *placement_describe(const world *ranks, int threads);

#endif
