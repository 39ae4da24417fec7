/* The lines of an INI file, in any encoding that harness/formats/text.h reads. */
#ifndef HARNESS_INI_H
#define HARNESS_INI_H

#include "harness/common/fail.h"
#include "harness/common/words.h"

/* A section's header has the key "". A value keeps its trailing comment: only the key's type tells
 * a comment from text. */
typedef struct {
    const char *section, *key, *value;
    long line;
} ini_entry;
typedef LIST(ini_entry) ini_entries;

bool ini_read(const char *path, ini_entries *entries, expwalk_error *error);

#endif
