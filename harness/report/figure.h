/* Figures: a view's numbers as gnuplot variables, and a plot script run on them. */
#ifndef HARNESS_REPORT_FIGURE_H
#define HARNESS_REPORT_FIGURE_H

#include "harness/report/view.h"

/* Together they write the variables and data blocks that docs/report.md lists. */
void write_plot_data(FILE *out, const view *shown);
void write_contest_data(FILE *out, const view *shown);

/* The path of the script NAME.gp in `own_folder`, which may be NULL, else among the installed
 * ones; NULL if there is none. Records name a script, but can never point outside
 * these two folders. */
const char *plot_script_path(const char *name, const char *own_folder);

/* Draws in the `format` "svg" or "pdf", and leaves the file's bytes in *drawing. Fails with
 * gnuplot's own complaint. */
bool figure_draw(const view *shown, const char *script, const char *format, char **drawing,
                 size_t *bytes, expwalk_error *error);

/* Whether the view has a point to draw. */
bool figure_has_points(const view *shown);

#endif
