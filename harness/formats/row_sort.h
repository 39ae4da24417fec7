#ifndef HARNESS_ROW_SORT_H
#define HARNESS_ROW_SORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Sorts a sparse row by column. It is stable, so that repeats of a_ij and of its mirror image are
 * summed in the same order. Without values it cannot fail; with them, only for lack of memory.
 * A value is `parts` doubles. */
bool sort_row(int32_t *columns, double *values, size_t parts, int32_t count);

#endif
