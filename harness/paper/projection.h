/* The two models behind paper_projection. */
#ifndef HARNESS_PAPER_PROJECTION_H
#define HARNESS_PAPER_PROJECTION_H

#include "harness/report/table.h"

/* The runs of the paper's Tables 9 and 10. */
typedef struct {
    int ranks, threads;
} paper_split;
static const paper_split paper_splits[] = {{40, 18},  {50, 24},  {80, 18},  {100, 24},
                                           {160, 18}, {200, 24}, {320, 18}, {400, 24}};

/* Amdahl's law, for records that do not describe their schedule. */
report_table *projection_bound(const view *shown);

#endif
