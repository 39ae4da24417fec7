/* One measurement: a pinned process, and what became of it. */
#ifndef HARNESS_LAUNCH_H
#define HARNESS_LAUNCH_H

#include "harness/common/process.h"
#include "harness/sweep/machine.h"

typedef struct {
    machine_cpus cpus;
    char *program;     /* this executable */
    json_t *obstacles; /* for each likwid command tried: why it does not work here, or null */
} launch_site;

typedef struct {
    const json_t *axes, *grid;
    const char *folder;   /* of the INI file */
    const char *vector;   /* where a whole vector goes */
    const char *pin;      /* auto, likwid, openmp or none */
    const char *counters; /* a group, or NULL */
    double timeout;
} launch_request;

/* The record's fields "outcome", "reason", "pin", "result" and "counters", as far as they apply. */
json_t *launch_point(launch_site *site, const launch_request *request);

/* {"outcome", "reason"}. */
__attribute__((format(printf, 2, 3))) json_t *outcome_failed(const char *outcome,
                                                             const char *format, ...);

typedef struct {
    double available_bytes; /* when the process started */
    bool counted;           /* under likwid-perfctr, which fails if it gets no counts */
} launch_conditions;

/* "outcome" with "result" or "reason", from how a process ended and what it printed. */
json_t *outcome_of(const process_result *process, const launch_request *request,
                   launch_conditions conditions);

#endif
