/* The fields of a MSH file, line by line. Every failure names the file and the line. */
#ifndef HARNESS_MSH_SCAN_H
#define HARNESS_MSH_SCAN_H

#include "harness/formats/text.h"

typedef struct {
    text_reader *reader;
    const char *rest; /* of the present line; NULL at the end of the file */
    expwalk_error *error;
} msh_scanner;

#define scan_fail(scanner, ...) text_fail((scanner)->reader, (scanner)->error, __VA_ARGS__)

/* Moves to the next line that is not blank, or to the end of the file. */
bool scan_advance(msh_scanner *scanner);

/* The same, where the end of the file is an error. */
bool scan_line(msh_scanner *scanner);

/* Whether the rest of the line is `word`. */
bool scan_is(const msh_scanner *scanner, const char *word);

/* Moves to the next line, which must be `word`. */
bool scan_keyword(msh_scanner *scanner, const char *word);

/* The next `count` fields of the present line. */
bool scan_integers(msh_scanner *scanner, int count, int64_t *values);
bool scan_reals(msh_scanner *scanner, int count, double *values);

/* The first `count` fields of the next line. */
bool scan_record(msh_scanner *scanner, int count, int64_t *values);

/* Makes room for item `count` of a list that grows one item at a time. Lists grow with what the
 * file holds, never with what it announces. Returns the list, or NULL with the old one intact. */
void *scan_grow(msh_scanner *scanner, void *items, int32_t count, size_t item_bytes);

#endif
