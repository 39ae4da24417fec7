/* The lines of an INI file, in any encoding that harness/formats/text.h reads. */
#ifndef HARNESS_INI_H
#define HARNESS_INI_H

#include <jansson.h>

#include "harness/common/fail.h"

/* Returns [{"section", "key", "value", "line"}], or NULL. A section's header has the key "".
 * Values keep their trailing comments: only the key's type tells a comment from text. */
json_t *ini_read(const char *path, expwalk_error *error);

#endif
