/* The values after an INI key: lists, ranges, `all` and `default`. */
#ifndef HARNESS_LISTS_H
#define HARNESS_LISTS_H

#include "harness/request/options.h"

#define MAX_POINTS 100000 /* in one experiment */

/* The checked, distinct values of a key's line. `base` knows the experiment's kernels. */
bool list_values(const char *key, const char *line, const harness_request *base, int all_cores,
                 scalar_list *values, expwalk_error *error);

/* Adds a line's words, as docs/experiments.md says that lists are split. */
bool list_split(const char *line, word_list *words, expwalk_error *error);

#endif
