/* From FOLDER/records.jsonl to FOLDER/report.html, FOLDER/tables/ and FOLDER/figures/. */
#ifndef HARNESS_REPORT_H
#define HARNESS_REPORT_H

#include "harness/report/values.h"

typedef struct {
    const char *folder;
    const char *plots;   /* a folder of the user's own plot scripts, or NULL */
    const json_t *print; /* the experiments whose tables also go to standard output; or "claims" */
} report_request;

/* A figure that cannot be drawn is no failure: it is named on standard error and in the page.
 * `broken_figures` counts those whose script failed. */
bool report_write(const report_request *request, int *broken_figures, expwalk_error *error);

#endif
