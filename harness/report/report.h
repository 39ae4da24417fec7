/* From FOLDER/records.jsonl to FOLDER/report.html, FOLDER/tables/ and FOLDER/figures/. */
#ifndef HARNESS_REPORT_H
#define HARNESS_REPORT_H

#include "harness/report/table.h"

/* What is said of all experiments together. */
typedef struct {
    const char *html;  /* opens the page */
    dictionary tables; /* from a file's name to its report_table */
} report_chapter;

/* What a report takes from those who build on it. */
typedef struct {
    report_chapter (*chapter)(experiment_list experiments);
    table_maker *projection; /* for `table = projection` */
} report_extension;

/* Prints who won each comparison, and who was wrong.
 * A figure that cannot be drawn is no failure: it is named on standard error and in the page.
 * `broken_figures` counts those whose script failed. */
bool report_write(const char *folder, const report_request *request,
                  const report_extension *extension, int *broken_figures, expwalk_error *error);

/* 0 for quick, 1 for standard, 2 for paper. */
int size_rank(const experiment_record *experiment);

#endif
