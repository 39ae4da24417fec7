/* The table of the formats that a matrix file may have. */
#ifndef HARNESS_FORMATS_H
#define HARNESS_FORMATS_H

#include "harness/formats/readers.h"

typedef struct {
    const char *name;  /* for --format */
    const char *title; /* for messages */

    /* The evidence, strongest first. Any may be NULL. */
    const char *magic;      /* bytes near the start of a binary file */
    const char *mark;       /* a regular expression for lines near the start, in any case */
    format_evidence *weigh; /* looks at the shape of the rows */
    const char *sign;       /* what `weigh` saw, if it finds the format likely */
    const char *otherwise;  /* when the file is an edge list all the same; NULL: each row is one */
    const char *endings;    /* of the file's name, each between blanks */

    format_reader *read;    /* NULL if the format is only recognised */
    const char *conversion; /* if so, a command that makes a readable file of FILE */
    bool by_lines;          /* the reader takes lines, not sampled rows, and so no separator */
    bool duplicates;        /* it takes --duplicates */
    bool tags;              /* a row may start with # */
} file_format;

/* Ends with a row of zeros. The first is the format of a file that shows no other. */
extern const file_format file_formats[];

/* The format with this name or ending. NULL on failure, with a list of the names. */
const file_format *format_named(const char *name, expwalk_error *error);

/* Whether the path has one of the format's endings, before those of compressions and archives. */
bool format_ends(const file_format *format, const char *path);

/* The format that a binary file's first bytes show, or else its ending; or NULL. */
const file_format *format_of_bytes(const char *bytes, size_t size, const char *path);

/* The format whose mark the start of a text has, or NULL. */
const file_format *format_of_text(const char *text);

#endif
