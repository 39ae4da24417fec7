/* A view is one table and one figure of an experiment's points. The plain keys of [report] make
 * the main view; keys of the form VIEW.KEY make further ones. */
#ifndef HARNESS_REPORT_VIEW_H
#define HARNESS_REPORT_VIEW_H

#include "harness/report/values.h"

typedef struct {
    json_t *settings;                                /* key to text; "ratio" to an array of texts */
    json_t *points;                                  /* those that `only` selects */
    json_t *rows, *columns, *show, *curves, *panels; /* arrays of field names */
    const char *table, *plot, *x, *y;
} view;

/* The names of an experiment's views; the first is "", the main one. */
json_t *view_names(const json_t *experiment);

/* What the settings leave open is chosen from the axes along which the points differ. */
view view_open(const json_t *experiment, const char *name);
void view_close(view *shown);

/* A new string: the settings that all the view's points share, such as "smallworld, n = 1e6". */
json_t *view_conditions(const view *shown);

#endif
