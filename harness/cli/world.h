/* The ranks that a launcher started. Without one, or until world_join, MPI is not started and the
 * world is this process alone. Every function is called by all ranks. */
#ifndef HARNESS_WORLD_H
#define HARNESS_WORLD_H

#include "harness/common/fail.h"

/* This process among those that a launcher started, by its variables alone. Without a launcher, or
 * if the user has set EXPWALK_ALONE, it is task 0 of 1. */
typedef struct {
    int rank, size; /* a size of -1 is unknown */
    bool joinable;  /* the launcher offers MPI a way to join its tasks */
    bool alone;     /* EXPWALK_ALONE */
} launcher_task;
launcher_task world_task(void);

/* Starts MPI if there are several tasks, and refuses those that it cannot join; only the first then
 * has a message. A lone task leaves its launcher, so that a library may start MPI by itself. */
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

/* If this process is allowed exactly that many cores, and OpenMP has not been told where to run,
 * starts it again from `argv` with a thread on each. Call it before world_join. */
void placement_bind(int threads, char **argv);

/* mpirun confines even a lone task to one core. This takes back all that mpirun itself has. */
void placement_unbind(void);

#endif
