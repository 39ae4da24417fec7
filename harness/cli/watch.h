/* What watches a running kernel: signals, the progress line and likwid's markers. */
#ifndef HARNESS_WATCH_H
#define HARNESS_WATCH_H

#include "harness/cli/markers.h"

typedef struct {
    bool terminal, line_shown, warned;
    double shown_at;
    markers marks;
} watcher;

/* Sets the options' hooks. Nothing is printed unless `speaks`. */
void watch_begin(watcher *watch, bool speaks, expwalk_options *options);
void watch_end(watcher *watch);

#endif
