/* report.html: one file, with no script and nothing to fetch. */
#ifndef HARNESS_REPORT_HTML_H
#define HARNESS_REPORT_HTML_H

#include <stdio.h>

#include "harness/report/values.h"

/* The page has "claims" as from claims_judge, the tables "runs", and "sections". A section has a
 * "name", "title" and "size", the table "troubles", and "views"; a view has perhaps a "title",
 * "caption", "table", "svg", and "missing": why there is no figure. */
void write_html_page(FILE *out, const json_t *page);

/* One row for each different build and machine among the runs. */
json_t *table_of_runs(const json_t *runs);

#endif
