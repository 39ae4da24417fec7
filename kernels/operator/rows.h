/* Compressed rows that the library owns, before they become an operator. */
#ifndef EW_ROWS_H
#define EW_ROWS_H

#include "base/base.h"

/* row_start is NULL after a failure to allocate. `values` is NULL if all entries are 1. */
typedef struct {
    int32_t n, *row_start, *columns;
    double *values;
} ew_rows;

/* Checks a caller's arrays, and says whether columns increase strictly along each row. */
expwalk_code ew_rows_check(const expwalk_sparse *a, bool is_complex, bool *tidy,
                           expwalk_error *error);

/* Uninitialised rows with room for so many entries. Here and below, a value has `parts` doubles: 2
 * if it is complex, and 0 if all are 1. */
ew_rows ew_rows_allocate(int32_t n, size_t entries, int parts, expwalk_error *error);
void ew_rows_free(ew_rows *rows);

/* The transpose, with sorted rows. Only the arrays and n of `a` are read. */
ew_rows ew_rows_transposed(const expwalk_sparse *a, int parts, expwalk_error *error);

/* The same matrix from rows in any order and with repeats, which are summed. */
ew_rows ew_rows_tidied(const expwalk_sparse *a, int parts, expwalk_error *error);

#endif
