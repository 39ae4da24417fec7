/* One measurement: a pinned process, and what became of it. */
#ifndef HARNESS_LAUNCH_H
#define HARNESS_LAUNCH_H

#include "harness/common/process.h"
#include "harness/sweep/experiment.h"
#include "harness/sweep/machine.h"

typedef struct {
    machine_cpus cpus;
    const char *program;  /* this executable */
    dictionary obstacles; /* for each likwid command tried: why it does not work here, or "" */
} launch_site;

/* The CPUs allowed here, with no more cores than a job has on this node. */
void launch_find_cpus(machine_cpus *found);

/* Returns a record with its point, command and outcome, and what it has of reason, pin, result and
 * counters. `folder` is the INI file's, and `vector` is where a whole vector goes. */
measurement launch_point(launch_site *site, const sweep_point *point, const char *folder,
                         const char *vector);

/* Sets the outcome and the reason. */
PRINTF_LIKE(3) void outcome_set(measurement *record, state_code outcome, const char *format, ...);

typedef struct {
    double available_bytes; /* when the process started */
    bool counted;           /* under likwid-perfctr, which fails if it gets no counts */
} launch_conditions;

/* Says how a process failed, as a crash or for want of memory. Returns false. */
bool fail_process(expwalk_error *error, const process_result *process, double available_bytes,
                  bool answered);

/* Sets the outcome, with the result or the reason, from how a process ended and what it printed. */
void outcome_judge(measurement *record, const process_result *process,
                   launch_conditions conditions);

#endif
