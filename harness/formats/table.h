/* A text file as rows of cells, without its comments and blank rows. The first rows are read
 * ahead, so that the separator, a title and a header can be told from the data. */
#ifndef HARNESS_TABLE_H
#define HARNESS_TABLE_H

#include "harness/formats/cells.h"
#include "harness/formats/text.h"

enum {
    TABLE_SAMPLE = 64,    /* rows read ahead */
    TABLE_COMMENTS = 128, /* comments kept: half from among them, half from the rest */
    TABLE_TITLES = 4      /* the most rows of title and header */
};

typedef struct {
    char *text;
    int64_t line;
} table_line;

typedef struct {
    cell_list cells;
    char *storage;
    int64_t line, comments; /* comment lines above it */
} table_row;

typedef struct {
    text_reader *text;
    table_line banner; /* Matrix Market's, after the word "MatrixMarket"; text is NULL if none */
    table_line comments[TABLE_COMMENTS];
    char *sample_text[TABLE_SAMPLE]; /* as in the file */
    table_row sample[TABLE_SAMPLE];
    int32_t comment_count, sample_count;
    int32_t next;   /* the sampled row that table_next returns next */
    int32_t titles; /* rows of title and header that were skipped */
    int32_t margin; /* empty columns on the left */

    char **cell; /* the current row; count is 0 after the last */
    int32_t count;
    int64_t line;

    cell_list streamed;
    int64_t streamed_rows, comment_lines;
    int64_t mark_line; /* of the first number with a decimal mark */

    bool tags;       /* a line like "#text" is a row; set this before sampling */
    bool logarithms; /* -inf, the logarithm of 0, is a number */
    bool ended;      /* the last line has been read, if only into the sample */
    char separator;
    char mark;            /* the decimal mark, once a number has had one */
    bool mark_is_decimal; /* it cannot be a thousands separator */
} text_table;

/* Call table_close whether or not this succeeds. */
bool table_start(text_table *table, const char *path, expwalk_error *error);
void table_close(text_table *table);

/* Reads ahead, and cuts the rows at `separator`, or with 0 at the one that they suggest. */
bool table_sample(text_table *table, char separator, expwalk_error *error);

/* Cuts the sample again, at another separator. */
bool table_separate(text_table *table, char separator, expwalk_error *error);

/* Moves to the next row. */
bool table_next(text_table *table, expwalk_error *error);

/* Makes table_next start at sampled row `count`. */
void table_skip_titles(text_table *table, int32_t count);

/* The current row's line, not counting comment lines. */
int64_t table_position(const text_table *table);

/* How many rows the file has, titles included; -1 until it has ended. */
int64_t table_total(const text_table *table);

/* In place of sampling, for formats with lines that are not rows: any next line, or NULL after
 * the last; and a line cut at blanks as the current row. */
bool table_next_line(text_table *table, char **line, expwalk_error *error);
bool table_cut(text_table *table, char *line, expwalk_error *error);

/* Whether a comment is like "#text", which might be a row that starts with a name. */
bool table_is_tight(const char *comment);

/* A whole number within limits, the least of them not negative. Messages call it `what`. */
bool table_whole(const text_table *table, const char *cell, const char *what, int32_t least,
                 int32_t most, int32_t *value, expwalk_error *error);

/* A finite number from the current row. The file must keep to one decimal mark. */
bool table_number(text_table *table, const char *cell, double *value, expwalk_error *error);

/* The same, but it may be complex; *is_complex says whether it is written so. */
bool table_complex(text_table *table, const char *cell, double z[2], bool *is_complex,
                   expwalk_error *error);

/* Describes a failure as "PATH:LINE: message", or with line 0 as "PATH: message". */
__attribute__((format(printf, 4, 5))) void table_describe(const text_table *table, int64_t line,
                                                          expwalk_error *error, const char *format,
                                                          ...);
#define table_fail_at(table, line, error, ...)                                                     \
    (table_describe(table, line, error, __VA_ARGS__), false)
#define table_fail(table, error, ...) table_fail_at(table, (table)->line, error, __VA_ARGS__)

/* Puts the path and `line` before the message in *error. An expression worth false. */
void table_locate(const text_table *table, int64_t line, expwalk_error *error);
#define table_blame(table, line, error) (table_locate(table, line, error), false)

#endif
