/* What watches a running kernel: signals, the progress line and likwid's markers. */
#ifndef HARNESS_WATCH_H
#define HARNESS_WATCH_H

#include "harness/common/fail.h"

typedef struct {
    bool speaks, terminal, line_shown, warned, markers;
    double shown_at;
    int threads;
} watcher;

/* Sets the options' hooks. Nothing is printed unless `speaks`. */
void watch_begin(watcher *watch, bool speaks, expwalk_options *options);
void watch_end(watcher *watch);

#endif
