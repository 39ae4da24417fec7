/* The ranks that a launcher started. Without a launcher MPI is never started, and the world is
 * this process alone. Every function is called by all ranks. */
#ifndef HARNESS_WORLD_H
#define HARNESS_WORLD_H

#include "harness/common/fail.h"

typedef struct world world;

/* NULL on failure, and then only the first rank has a message. */
world *world_join(expwalk_error *error);

/* Releases what world_share mapped, too. */
void world_leave(world *ranks);

int world_rank(const world *ranks);
int world_size(const world *ranks);

/* For expwalk_options.communicator. */
const void *world_communicator(const world *ranks);

/* Whether all ranks succeeded. If not, all get the first failing rank's error. */
bool world_agree(const world *ranks, bool succeeded, expwalk_error *error);

/* Copies rank 0's bytes to the others. */
void world_broadcast(const world *ranks, void *bytes, size_t count);

/* Gives all ranks rank 0's allocated *array, which is freed, as one copy on each node. */
bool world_share(world *ranks, void **array, size_t bytes, expwalk_error *error);

/* On rank 0, each rank's text on a line of its own, to be freed; else NULL. */
char *world_gather(const world *ranks, const char *text);

double world_sum(const world *ranks, double number);

#endif
