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

bool markers_open(markers *marks, int threads, expwalk_error *error);

/* Begins or ends a region on every thread. Like markers_close, harmless on a zeroed struct. */
void markers_mark(const markers *marks, const char *name, bool begin);
void markers_close(markers *marks);

#endif
