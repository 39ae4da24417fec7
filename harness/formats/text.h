/* The one place that reads input: lines of UTF-8 from a file or "-", whatever the compression,
 * archive, byte-order mark, encoding and line ending. */
#ifndef HARNESS_TEXT_H
#define HARNESS_TEXT_H

#include <stdarg.h>

#include "harness/common/fail.h"

#define TEXT_MAX_LINE (16 << 20) /* bytes */

typedef struct text_reader text_reader;

text_reader *text_open(const char *path, expwalk_error *error); /* NULL on failure */
void text_close(text_reader *reader);

/* Before anything else is read: the first bytes, at least 256 if there are so many, undecoded. */
const char *text_first_bytes(const text_reader *reader, size_t *size);

/* Before any line is read: the first 64 KiB or so as text, which is still to be read. */
bool text_peek(text_reader *reader, const char **text, expwalk_error *error);

/* Sets *line to the next line without its ending, or to NULL after the last. The caller may change
 * the line, which lasts until the next call. */
bool text_next(text_reader *reader, char **line, expwalk_error *error);

/* Of the line last returned, from 1. */
int64_t text_line_number(const text_reader *reader);

/* Whether the line last returned had an ending; a last line without one may be torn. */
bool text_line_ended(const text_reader *reader);

/* A bound on the number of characters in the whole input; infinite if there is none. */
double text_size_bound(const text_reader *reader);

/* Describes a failure as "PATH:LINE: message". */
__attribute__((format(printf, 3, 4))) void
text_describe(const text_reader *reader, expwalk_error *error, const char *format, ...);
#define text_fail(reader, error, ...) (text_describe(reader, error, __VA_ARGS__), false)

/* The same for any line, or with 0 for the whole file. */
__attribute__((format(printf, 4, 0))) void text_describe_line(const text_reader *reader,
                                                              int64_t line, expwalk_error *error,
                                                              const char *format,
                                                              va_list arguments);

#endif
