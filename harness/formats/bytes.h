/* The bytes of a file or of standard input, decompressed and taken out of any archive. */
#ifndef HARNESS_BYTES_H
#define HARNESS_BYTES_H

#include "harness/common/fail.h"

typedef struct byte_reader byte_reader;

/* NULL on failure. Messages do not name the file: the caller adds the path and the line. */
byte_reader *bytes_open(const char *path, expwalk_error *error);
void bytes_close(byte_reader *reader);

/* Reads up to `size` bytes; *count is 0 only at the end, once every checksum has held. */
bool bytes_read(byte_reader *reader, char *bytes, size_t size, size_t *count, expwalk_error *error);

/* How many bytes there are in all; infinite if that is unknown. */
double bytes_total(const byte_reader *reader);

#endif
