/* The cores that a sweep may use, and the description of a run. */
#ifndef HARNESS_MACHINE_H
#define HARNESS_MACHINE_H

#include <sched.h>

#include "harness/sweep/records.h"

typedef struct {
    int cores;             /* physical ones that we are allowed, within the container's CPU quota */
    int cpu_count;         /* hardware threads that we are allowed */
    int cpus[CPU_SETSIZE]; /* those, the first of each core coming first */
} machine_cpus;

void machine_find_cpus(machine_cpus *found);

/* The fields of a run's record, without those that take time to measure. */
json_t *run_describe(const machine_cpus *cpus);

/* The first thing that makes two runs' times incomparable, such as "build/flags", or NULL. */
const char *run_difference(const json_t *a, const json_t *b);

#endif
