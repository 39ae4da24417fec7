/* report.html: one file, with no script and nothing to fetch. */
#ifndef HARNESS_REPORT_HTML_H
#define HARNESS_REPORT_HTML_H

#include "harness/report/markup.h"

/* All but the title, which stands for the figure, may be NULL. */
typedef struct {
    const char *heading, *caption, *title, *svg;
    const char *missing; /* why there is no figure */
    const report_table *table;
} page_view;

typedef struct {
    const char *name;
    const experiment_record *experiment;
    const char *caption; /* may be NULL */
    const char *wrong;   /* who gave wrong answers, or "" */
    LIST(page_view) views;
    const report_table *troubles;
} page_section;

typedef struct {
    const char *chapter; /* HTML, for the top of the page */
    const report_table *runs;
    LIST(page_section) sections;
} report_page;

void write_html_page(FILE *out, const report_page *page);

/* The text between two pieces of HTML; nothing if it is NULL or empty. */
void write_html_element(FILE *out, const char *open, const char *text, const char *close);

#endif
