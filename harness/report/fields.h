/* The names by which a [report] section and a plot script refer to a point's settings and results.
 */
#ifndef HARNESS_REPORT_FIELDS_H
#define HARNESS_REPORT_FIELDS_H

#include "harness/report/points.h"

typedef enum {
    FIELD_NAME,    /* a text that explains itself, such as "mlmc event" */
    FIELD_SETTING, /* any other axis */
    FIELD_TIME,    /* the median of the repeats, with its interval */
    FIELD_NUMBER,
    FIELD_TEXT,
} field_kind;

typedef struct {
    const char *name, *heading;
    field_kind kind;
    int digits;
    enum {
        IN_AXES,
        IN_POINT,
        IN_RECORD
    } source;
    size_t offset; /* in a report_point or a measurement */
} field;

/* Every axis, and every result. */
word_list field_names(void);
bool field_exists(const char *name);

/* An unknown name gives an axis that is its own heading. */
field field_named(const char *name);

/* The point may be NULL, and then has no values. */
scalar point_value(const report_point *point, const char *name);
spread point_spread(const report_point *point, const char *name); /* all NAN unless it is a time */

/* For a name in the code, which must exist. */
double point_number(const report_point *point, const char *name);

/* Such as "mlmc event, threads = 2". */
const char *point_label(const report_point *point, word_list keys);

/* The fields, and after `value` and `reference` their imaginary parts if any point has one. */
word_list with_imaginary_parts(point_list points, word_list names);

/* A table's note on those of its points that did not time themselves, if there are any. */
word_list clock_notes(point_list points);

/* A column of a point's levels or of its series. One without a heading is only for plot scripts. */
typedef struct {
    const char *name, *heading;
    int digits;
    size_t offset;
    bool optional; /* a table has it only if some item does */
} item_column;

/* Each ends with a NULL name. */
extern const item_column level_columns[], series_columns[];

/* A row of those columns for each level or time; one of empty values if there is none. */
scalar_rows point_items(const report_point *point, const item_column *columns);

#endif
