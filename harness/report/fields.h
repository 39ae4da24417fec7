/* The names by which a [report] section refers to a point's settings and results. */
#ifndef HARNESS_REPORT_FIELDS_H
#define HARNESS_REPORT_FIELDS_H

#include <stdbool.h>

typedef enum {
    FIELD_NAME,    /* a setting whose value explains itself, such as "mlmc event" */
    FIELD_SETTING, /* any other setting */
    FIELD_TIME,    /* a median, with NAME.low, NAME.high and NAME.best beside it */
    FIELD_RESULT,
} field_kind;

typedef struct {
    const char *name, *heading;
    field_kind kind;
    int digits;
    const char *path; /* in a measurement record, if it is read from there as it is */
} field;

/* Ends with a NULL name. */
extern const field report_fields[];

bool field_exists(const char *name);

/* An unknown name gives a setting that is its own heading; the result borrows the name. */
field field_named(const char *name);

#endif
