/* The cores that a sweep may use, and the description of a run. */
#ifndef HARNESS_MACHINE_H
#define HARNESS_MACHINE_H

#include <sched.h>

#include "harness/records/records.h"

typedef struct {
    int cores;             /* physical ones that we are allowed, within the container's CPU quota */
    int cpu_count;         /* hardware threads that we are allowed */
    int cpus[CPU_SETSIZE]; /* those, the first of each core coming first */
} machine_cpus;

void machine_find_cpus(machine_cpus *found);

/* Allows this thread, and the programs that it starts, only the first `count` of them. */
void machine_confine(const machine_cpus *found, int count);

/* A run's record, without its number and what takes time to measure. */
run_record run_describe(const machine_cpus *cpus);

#endif
