/* A square sparse matrix as the harness holds it, and its files. */
#ifndef HARNESS_MATRIX_H
#define HARNESS_MATRIX_H

#include "harness/common/fail.h"

typedef struct node_labels node_labels;

/* Compressed rows, sorted and free of repeats, from expwalk_allocate. */
typedef struct {
    int32_t n;
    int32_t *row_start, *columns;
    double *values;      /* NULL if every entry is 1 */
    bool symmetric;      /* known to be; false promises nothing */
    node_labels *labels; /* an edge list's own names; NULL if rows are numbered from 1 */
    char reading[160];   /* how a file was understood, such as "edge list, undirected (header)" */
} sparse_matrix;

typedef enum {
    DIRECTION_FROM_FILE,
    DIRECTION_DIRECTED,
    DIRECTION_UNDIRECTED
} edge_direction;

typedef struct {
    edge_direction direction;
    bool transpose;
} matrix_options;

/* Reads Matrix Market or an edge list, told apart by content. */
bool matrix_read(const char *path, const matrix_options *options, sparse_matrix *matrix,
                 expwalk_error *error);
bool matrix_transpose(sparse_matrix *matrix, expwalk_error *error);
bool matrix_write(const char *path, const sparse_matrix *matrix, expwalk_error *error);
void matrix_free(sparse_matrix *matrix);

/* Whether a_ij is stored. */
bool matrix_holds(const sparse_matrix *matrix, int32_t i, int32_t j);

/* The row, from 0, that a user calls `name`: a label, or without labels a number from 1 to n. */
bool row_named(const node_labels *labels, int32_t n, const char *name, int32_t *row,
               expwalk_error *error);

#endif
