/* Files of vectors: plain text or Matrix Market, with one or more columns. */
#ifndef HARNESS_VECTOR_H
#define HARNESS_VECTOR_H

#include "harness/formats/matrix.h"

/* As max_count: any number of columns, but one if the file can be read so. */
#define VECTOR_ANY_COLUMNS INT32_MAX

/* Column k starts at number k * n. */
typedef struct {
    int32_t n, count;
    double *values;
    bool is_complex;
    const char *guess; /* what made one column of rows that could be two, or NULL */
} vector_columns;

/* Reads n rows of 1 to max_count columns. With labels, a row may start with its node's label. */
bool vector_read(const char *path, int32_t n, const node_labels *labels, int32_t max_count,
                 vector_columns *columns, expwalk_error *error);

/* The same without labels, but a value may be -inf. */
bool vector_read_logarithms(const char *path, int32_t n, int32_t max_count, vector_columns *columns,
                            expwalk_error *error);

/* Makes the columns complex, unless they are. */
bool vector_widen(vector_columns *columns, expwalk_error *error);

/* One row a line, after its label if there is one; Matrix Market if the path ends in .mtx. */
bool vector_write(const char *path, const vector_columns *columns, const node_labels *labels,
                  expwalk_error *error);

#endif
