/* Files that are replaced whole or not at all, so that a full disk never spoils a good result. */
#ifndef HARNESS_OUTPUT_H
#define HARNESS_OUTPUT_H

#include <stdio.h>

#include "harness/common/fail.h"

typedef struct {
    FILE *stream;
    char *path, *draft; /* no draft for a device or a pipe, which is written in place */
} output_file;

/* Opens a draft beside `path`; "-" is standard output. */
bool output_open(output_file *file, const char *path, expwalk_error *error);

/* Puts the draft in place if every write succeeded, else removes it. Closes the file. */
bool output_commit(output_file *file, expwalk_error *error);

/* Removes the draft. Harmless after output_commit, or on a zeroed struct. */
void output_discard(output_file *file);

#endif
