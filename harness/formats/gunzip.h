/* The bytes of an open file, inflated if they are gzip data of one or more members. */
#ifndef HARNESS_GUNZIP_H
#define HARNESS_GUNZIP_H

#include "harness/common/fail.h"

typedef struct gunzip_reader gunzip_reader;

/* Takes the descriptor, and closes it also on failure, which gives NULL. */
gunzip_reader *gunzip_open(int descriptor, expwalk_error *error);
void gunzip_close(gunzip_reader *reader);

bool gunzip_is_plain(const gunzip_reader *reader);

/* Reads `size` bytes, or fewer before the end or a fault. *count is 0 only at the end. */
bool gunzip_read(gunzip_reader *reader, char *bytes, unsigned size, size_t *count,
                 expwalk_error *error);

#endif
