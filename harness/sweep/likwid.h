/* likwid's tools. Each description is {"missing": reason} if the tool cannot give it. */
#ifndef HARNESS_LIKWID_H
#define HARNESS_LIKWID_H

#include <jansson.h>

json_t *likwid_topology(void);

/* Streaming reads on one core and on all. */
json_t *likwid_bandwidth(int cores);

/* Why `wrapper`, the start of a command, cannot run `program`; JSON's null if it can. */
json_t *likwid_obstacle(const json_t *wrapper, const char *program);

/* The marker regions in what `likwid-perfctr -O -m` printed. */
json_t *likwid_counters(const char *group, const char *output);

#endif
