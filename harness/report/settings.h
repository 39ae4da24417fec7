/* The keys of a [report] section, and the two small languages in their values. */
#ifndef HARNESS_REPORT_SETTINGS_H
#define HARNESS_REPORT_SETTINGS_H

#include "harness/report/values.h"

/* Checks one line of [report]. The key is KEY or VIEW.KEY, without @SIZE. */
bool report_setting_check(const char *key, const char *value, expwalk_error *error);

/* Whether a name can stand in a path and stay inside its folder: letters, digits, '-' and '_'. */
bool is_plain_name(const char *name);

/* Whether a point meets every term of a selector, such as "kernel=mc,mlmc threads=1". */
bool selects(const char *selector, const json_t *point);

/* "SELECTOR / SELECTOR", then perhaps ">= TARGET" or "<= TARGET", as an object with "over",
 * "under" and "least" or "most". NULL if it is malformed. */
json_t *ratio_parse(const char *text);

#endif
