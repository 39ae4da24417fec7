/* What a report says about the paper of Acebrón, Herrero and Monteiro. */
#ifndef HARNESS_PAPER_H
#define HARNESS_PAPER_H

#include "harness/report/report.h"

/* The verdicts on its nine claims, and the evidence. The page has them only if a claim rests on one
 * of the experiments. */
report_chapter paper_chapter(experiment_list experiments);

/* A model, not a measurement: what its core counts would give. */
report_table *paper_projection(const view *shown);

#endif
