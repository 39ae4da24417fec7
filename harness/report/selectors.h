/* Choosing among points, and grouping them. */
#ifndef HARNESS_REPORT_SELECTORS_H
#define HARNESS_REPORT_SELECTORS_H

#include "harness/report/fields.h"

/* Those that meet every term of a selector, such as "kernel=mc,mlmc threads=1". */
point_list points_where(point_list points, const char *selector);
point_list sound_points(point_list points);

/* Those that have the same values, or none, for the keys as `model` has. */
point_list points_like(point_list points, word_list keys, const report_point *model);

/* The axes that the INI file gave and that differ between the points, or else do not. */
word_list axes_of(point_list points, bool differing);

/* The fastest sound point; without one, the first point; NULL if there is none. */
report_point *fastest_point(point_list points);

/* Groups the points by their values for `keys`. Numbers ascend; other values come in order of first
 * appearance. No group is empty. */
typedef LIST(point_list) point_groups;
point_groups group_points(point_list points, word_list keys);

/* "SELECTOR / SELECTOR", then perhaps ">= TARGET" or "<= TARGET". */
typedef struct {
    const char *over, *under;
    double least, most; /* NAN if not given */
} ratio_request;
bool ratio_parse(const char *text, ratio_request *ratio);

#endif
