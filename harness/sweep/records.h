/* Reading DIR/records.jsonl; docs/records.md has the fields. */
#ifndef HARNESS_RECORDS_H
#define HARNESS_RECORDS_H

#include <jansson.h>

#include "harness/common/fail.h"

#define RECORD_FORMAT 1
#define RECORD_FILE "records.jsonl"
#define MAX_REPEATS 1000
/* Part of the format: the value of "check/missing" under `reference = none`. */
#define CHECK_WAIVED "the experiment asks for no reference"

typedef struct {
    json_t *runs; /* array; run r is at r - 1 */
    /* Array of the last `experiment` record of each name and size, in order of first appearance.
     * Each has gained "measured": for each of its points that has records, in the INI file's order,
     * the array of its repeats. */
    json_t *experiments;
    json_t *repeats;     /* object: a point's id to the array of its measurements */
    json_t *references;  /* object: id to record */
    int64_t whole_bytes; /* of the file, without a torn last line */
} record_set;

bool records_read(const char *folder, record_set *records, expwalk_error *error);

/* Takes in one more record, leaving "measured" as it is. */
bool records_add(record_set *records, json_t *record, expwalk_error *error);

/* Harmless on a zeroed struct, and after a failed records_read. */
void records_free(record_set *records);

/* NULL if there is none. */
json_t *records_experiment(const record_set *records, const char *name, const char *size);

/* `path` is keys joined by '/', such as "result/seconds/solve" or "point/problem.n".
 * What is absent or of another type gives NULL, NAN and "". */
json_t *record_at(const json_t *record, const char *path);
double record_number(const json_t *record, const char *path);
const char *record_text(const json_t *record, const char *path);

/* Whether a text field equals `text`. */
bool record_is(const json_t *record, const char *path, const char *text);

#endif
