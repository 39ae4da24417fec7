/* A point is one flat object: its settings and what its repeats say, under the names of fields.h.
 * Beside those it has "state", "reason", "failures", "repeat_command", "settings" (the axes that
 * the INI gave), the arrays "by_level", "by_time" and "segments", and perhaps its check's "flaw" or
 * why it is "unchecked". */
#ifndef HARNESS_REPORT_POINTS_H
#define HARNESS_REPORT_POINTS_H

#include "harness/report/values.h"

/* The points of an item of record_set.experiments. With `pool_seeds`, points that differ only in
 * their seed become the repeats of one point. */
json_t *points_of(const json_t *experiment, bool pool_seeds);

/* Whether every repeat converged to a right answer: only then is a time a plain timing. */
bool point_is_sound(const json_t *point);

/* "low", "high" or "best" of a time field. */
double point_time(const json_t *point, const char *name, const char *part);

/* A new array of the points that a selector selects, or of those that are sound. */
json_t *points_where(const json_t *points, const char *selector);
json_t *sound_points(const json_t *points);

/* The fastest sound point; without one, the first point; NULL if there is none. */
json_t *fastest_point(const json_t *points);

/* Groups the points by their values for `keys`, as [{"key": the first, "points": all}]. Numbers
 * ascend; other values come in order of first appearance. */
json_t *group_points(const json_t *points, const json_t *keys);

/* Whether two objects have equal values, or none, for all the keys. */
bool agree_on(const json_t *keys, const json_t *a, const json_t *b);

/* A new string such as "mlmc event, threads 2". */
json_t *point_label(const json_t *point, const json_t *keys);

#endif
