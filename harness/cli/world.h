/* The ranks that a launcher started. Without one, or until world_join, MPI is not started and the
 * world is this process alone. Every function is called by all ranks. */
#ifndef HARNESS_WORLD_H
#define HARNESS_WORLD_H

#include "harness/common/fail.h"

/* On failure only the first rank has a message. */
bool world_join(expwalk_error *error);

/* Releases what world_share mapped, too. */
void world_leave(void);

int world_rank(void);
int world_size(void);

/* For expwalk_options.communicator. */
const void *world_communicator(void);

/* Whether all ranks succeeded. If not, all get the first failing rank's error. */
bool world_agree(bool succeeded, expwalk_error *error);

/* Copies rank 0's bytes to the others. */
void world_broadcast(void *bytes, size_t count);

/* Gives all ranks rank 0's allocated *array, which is freed, as one copy on each node. */
bool world_share(void **array, size_t bytes, expwalk_error *error);

/* On rank 0, each rank's text on a line of its own; else "". */
const char *world_gather(const char *text);

double world_sum(double number);

#endif
