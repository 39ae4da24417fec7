/* A text file as rows of cells, without its comments and blank rows. The first rows are read
 * ahead, so that the separator, a title and a header can be told from the data. */
#ifndef HARNESS_TABLE_H
#define HARNESS_TABLE_H

#include "harness/formats/cells.h"
#include "harness/formats/text.h"

enum {
    TABLE_SAMPLE = 64,   /* rows read ahead */
    TABLE_COMMENTS = 64, /* comments kept from among them */
    TABLE_TITLES = 4     /* the most rows of title and header */
};

typedef struct {
    char *text;
    int64_t line;
} table_line;

typedef struct {
    cell_list cells;
    char *storage;
    int64_t line;
} table_row;

typedef struct {
    text_reader *text;
    table_line banner; /* Matrix Market's, after the word "MatrixMarket"; text is NULL if none */
    table_line comments[TABLE_COMMENTS];
    char *sample_text[TABLE_SAMPLE]; /* as in the file */
    table_row sample[TABLE_SAMPLE];
    int32_t comment_count, sample_count;
    int32_t next;   /* the sampled row that table_next returns next; raise it to skip titles */
    int32_t margin; /* empty columns on the left */

    char **cell; /* the current row; count is 0 after the last */
    int32_t count;
    int64_t line;

    cell_list streamed;
    int64_t tight_comment_line; /* of the first like "#text", which might be a row of names */
    int64_t mark_line;          /* of the first number with a decimal mark */

    char separator;
    char mark;            /* the decimal mark, once a number has had one */
    bool mark_is_decimal; /* it cannot be a thousands separator */
} text_table;

/* Call table_close whether or not this succeeds. */
bool table_open(text_table *table, const char *path, expwalk_error *error);
void table_close(text_table *table);

/* Cuts the sample again, at another separator. */
bool table_separate(text_table *table, char separator, expwalk_error *error);

/* Moves to the next row. */
bool table_next(text_table *table, expwalk_error *error);

/* A finite number from the current row. The file must keep to one decimal mark. */
bool table_number(text_table *table, const char *cell, double *value, expwalk_error *error);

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
