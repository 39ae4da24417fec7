/* Matrix Market files of any shape. */
#ifndef HARNESS_MARKET_H
#define HARNESS_MARKET_H

#include "harness/formats/reader.h"

typedef struct {
    bool vector, array, pattern, integer, is_complex, hermitian;
    int mirror; /* a_ji = mirror * a_ij, conjugated if hermitian; 0 for a general matrix */
    char description[64];
    int32_t rows, columns;
    int64_t entries; /* that the file must hold */
    int64_t size_line;
} market_header;

/* Reads the banner and the size line of a table that has a banner. */
bool market_read_header(text_table *table, market_header *header, expwalk_error *error);

/* Reads the rest, into a matrix of max(rows, columns) rows. */
bool market_read_entries(matrix_reader *reader, const market_header *header, expwalk_error *error);

#endif
