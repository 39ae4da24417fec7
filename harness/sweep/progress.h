/* What a sweep tells the user, on standard error. */
#ifndef HARNESS_PROGRESS_H
#define HARNESS_PROGRESS_H

#include "harness/records/records.h"

typedef struct {
    const char *name;
    size_t done, total; /* measurements */
    double start;
    bool on_terminal;
} sweep_progress;

sweep_progress progress_start(const char *name, size_t total);

/* On a terminal, shows the count and the time left on a line that is rewritten. */
void progress_show(const sweep_progress *progress);

/* Says what is amiss with a measurement, if anything is. */
void progress_remark(const sweep_progress *progress, const measurement *record);

/* `tally` counts the points in each state. */
void progress_end(const sweep_progress *progress, dictionary tally);

#endif
