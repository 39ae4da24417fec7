/* A view is one table and one figure of an experiment's points. The plain keys of [report] make
 * the main view; keys of the form VIEW.KEY make further ones. */
#ifndef HARNESS_REPORT_VIEW_H
#define HARNESS_REPORT_VIEW_H

#include "harness/report/selectors.h"

/* The keys of a view as they were written; NULL if they were not. */
typedef struct {
    const char *title, *caption, *only, *table, *rows, *columns, *show, *published, *ratio;
    const char *projected_eps, *plot, *x, *y, *curves, *panels;
} view_keys;

typedef struct {
    view_keys given;
    word_list ratios;                              /* the lines of `ratio` */
    point_list points;                             /* those that `only` selects */
    word_list rows, columns, show, curves, panels; /* names of fields */
    const char *table, *plot, *x, *y;
    kernel_list kernels; /* this build's, and any others that the experiment describes */
} view;

/* Checks one line of [report]. The key is KEY or VIEW.KEY, without @SIZE. */
bool view_check_key(const char *key, const char *value, expwalk_error *error);

/* Sets a key to its lines, joined. One of a later release is passed over. */
void view_set_key(view_keys *keys, const char *key, word_list lines);

/* Whether a name can stand in a path and stay inside its folder: letters, digits, '-' and '_'. */
bool is_plain_name(const char *name);

/* The names of an experiment's views; the first is "", the main one. */
word_list view_names(const experiment_record *experiment);

/* What the keys leave open is chosen from the axes along which the points differ. */
view view_open(const experiment_record *experiment, const char *name);

/* The settings that all the view's points share, such as "smallworld, n = 1e6". */
const char *view_conditions(const view *shown);

#endif
