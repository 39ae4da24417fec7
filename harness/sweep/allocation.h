/* The Slurm job that this process runs in, if any, and the launcher that suits it. */
#ifndef HARNESS_ALLOCATION_H
#define HARNESS_ALLOCATION_H

#include "harness/common/words.h"

typedef struct {
    const char *job;      /* its number; NULL outside one */
    LIST(int) node_cores; /* the physical cores that it has on each node */
    bool on_node;         /* this process is on one of those, not on a login node */
    const char *launcher; /* the default, with {ranks} and {threads} */
} allocation;

/* Slurm is asked once. */
const allocation *allocation_here(void);

/* How many ranks of so many threads the job's nodes hold. */
int allocation_ranks(int threads);

/* Whether Slurm has begun to end the job, which cuts short whatever runs in it. */
bool allocation_is_ending(void);

#endif
