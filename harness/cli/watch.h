/* What watches a running kernel: signals, the progress line and likwid's markers. */
#ifndef HARNESS_WATCH_H
#define HARNESS_WATCH_H

#include "harness/cli/markers.h"

typedef struct {
    bool speaks, terminal, line_shown, warned;
    double shown_at;
    markers marks;
} watcher;

/* Opens any markers, and so comes before the threads start. Nothing is printed unless `speaks`. */
watcher watch_new(bool speaks);

/* Sets the options' hooks. */
void watch_begin(watcher *watch, expwalk_options *options);
void watch_end(watcher *watch);

#endif
