/* One line of a table, cut into cells. */
#ifndef HARNESS_CELLS_H
#define HARNESS_CELLS_H

#include "harness/common/fail.h"

typedef struct {
    char **cell;
    int32_t count, capacity;
} cell_list;

/* Cuts `line` in place at `separator`; ' ' stands for any run of blanks. Cells lose their quotes
 * and outer blanks, a {dictionary} or (tuple) is one cell, and empty cells at the end are dropped.
 */
bool cells_split(char *line, char separator, cell_list *cells, expwalk_error *error);

/* The separator that most of the lines suggest; later lines break ties, as titles come first. */
char cells_separator(char *const *lines, int32_t count);

#endif
