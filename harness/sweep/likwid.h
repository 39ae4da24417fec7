/* likwid's tools. What a tool cannot give is `missing`, with the reason. */
#ifndef HARNESS_LIKWID_H
#define HARNESS_LIKWID_H

#include "harness/records/records.h"

run_topology likwid_topology(void);

typedef struct {
    double bytes, flops; /* a second */
} likwid_rates;

/* One of likwid-bench's tests on arrays of `bytes` in all, with a thread on each of `cores`. */
likwid_rates likwid_bench(const char *test, double bytes, int cores, const char **missing);

/* The size of arrays that come from memory. */
double likwid_memory_bytes(void);

/* Streaming reads on one core and on all. */
run_bandwidth likwid_bandwidth(int cores);

/* Whether a run has a bandwidth, and one for which no threads can have shared a core. */
bool likwid_bandwidth_is_sound(const run_record *run);

/* Why `wrapper`, the start of a command, cannot run `program`; "" if it can. */
const char *likwid_obstacle(word_list wrapper, const char *program);

/* The marker regions in what `likwid-perfctr -O -m` printed. */
counter_readings likwid_counters(const char *group, const char *output);

/* Those of a command with one thread. */
counter_readings likwid_count(const char *group, word_list command);

#endif
