/* A square sparse matrix as the harness holds it, and its files. */
#ifndef HARNESS_MATRIX_H
#define HARNESS_MATRIX_H

#include "harness/formats/complex.h"

typedef struct node_labels node_labels;

/* Compressed rows, sorted and free of repeats, from expwalk_allocate. */
typedef struct {
    int32_t n;
    int32_t *row_start, *columns;
    double *values;      /* NULL if every entry is 1 */
    bool symmetric;      /* known to be real and symmetric; false promises nothing */
    bool is_complex;     /* the values are, and are stored */
    node_labels *labels; /* the file's own names; NULL if rows are numbered from 1 */
    char reading[400];   /* how a file was understood, such as "edge list, undirected (header)" */
} sparse_matrix;

typedef enum {
    DIRECTION_FROM_FILE,
    DIRECTION_DIRECTED,
    DIRECTION_UNDIRECTED
} edge_direction;

/* What an entry or edge that is listed more than once comes to. */
typedef enum {
    DUPLICATES_FROM_FILE,
    DUPLICATES_SUM,
    DUPLICATES_MERGE, /* it counts once, and its weights must agree */
    DUPLICATES_MAX
} duplicate_rule;

/* Zero leaves a choice to the file. */
typedef struct {
    edge_direction direction;
    bool transpose;
    const char *format; /* a name from the table of formats */
    duplicate_rule duplicates;
    char separator; /* ' ' stands for any run of blanks */
} matrix_options;

/* Reads any format in the table of formats. `options` may be NULL. */
bool matrix_read(const char *path, const matrix_options *options, sparse_matrix *matrix,
                 expwalk_error *error);
bool matrix_transpose(sparse_matrix *matrix, expwalk_error *error);
bool matrix_write(const char *path, const sparse_matrix *matrix, expwalk_error *error);
void matrix_free(sparse_matrix *matrix);

/* Adds a remark to `reading`. */
__attribute__((format(printf, 2, 3))) void matrix_note(sparse_matrix *matrix, const char *format,
                                                       ...);

/* Adds a remark such as "3 edges mirrored", unless the count is 0. */
void matrix_note_count(sparse_matrix *matrix, int64_t count, const char *noun, const char *fate);

/* Whether a_ij is stored; its value, in a real matrix. */
bool matrix_holds(const sparse_matrix *matrix, int32_t i, int32_t j);
double matrix_entry(const sparse_matrix *matrix, int32_t i, int32_t j);

/* The row, from 0, that a user calls `name`: a label, or without labels a number from 1 to n. */
bool row_named(const node_labels *labels, int32_t n, const char *name, int32_t *row,
               expwalk_error *error);

#endif
