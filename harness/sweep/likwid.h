/* likwid's tools. What a tool cannot give is `missing`, with the reason. */
#ifndef HARNESS_LIKWID_H
#define HARNESS_LIKWID_H

#include "harness/records/records.h"

run_topology likwid_topology(void);

/* Streaming reads on one core and on all. */
run_bandwidth likwid_bandwidth(int cores);

/* Why `wrapper`, the start of a command, cannot run `program`; "" if it can. */
const char *likwid_obstacle(word_list wrapper, const char *program);

/* The marker regions in what `likwid-perfctr -O -m` printed. */
counter_readings likwid_counters(const char *group, const char *output);

#endif
