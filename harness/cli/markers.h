/* likwid's marker regions, for a run under `likwid-perfctr -m`. */
#ifndef HARNESS_MARKERS_H
#define HARNESS_MARKERS_H

#include "harness/common/fail.h"

typedef struct {
    int threads;
    int (*start)(const char *name), (*stop)(const char *name);
    void (*close)(void);
} markers;

/* Whether likwid-perfctr started this process and expects markers. */
bool markers_wanted(void);

/* Comes before this process has any other thread, and starts the team. likwid-perfctr's pinning
 * narrows the main thread to one CPU when the first other one starts, which likwid before 5.4
 * takes for the whole machine; and perf_event's counters follow only threads that start later. */
bool markers_open(markers *marks, int threads, expwalk_error *error);

/* Begins or ends a region on every thread. Like markers_close, harmless on a zeroed struct. */
void markers_mark(const markers *marks, const char *name, bool begin);
void markers_close(markers *marks);

#endif
