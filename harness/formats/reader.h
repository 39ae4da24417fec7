/* What the readers of all formats share: the open file, its entries, and the rules on both. */
#ifndef HARNESS_READER_H
#define HARNESS_READER_H

#include "harness/formats/table.h"
#include "harness/formats/triplets.h"

typedef struct {
    text_table table;
    matrix_options options;
    triplet_list entries;
    bool hermitian;        /* mirror images are conjugated */
    sparse_matrix *matrix; /* the result */
} matrix_reader;

void reader_close(matrix_reader *reader);

/* What a header says of the rest of the file. */
typedef struct {
    int64_t rows, entries;
    int characters; /* the fewest in which an entry can be written */
    bool dense, valued, mirrored, is_complex;
} promised_size;

/* Refuses, before any reading, sizes that the file cannot back or memory cannot hold. */
bool reader_check_size(const text_table *table, promised_size size, expwalk_error *error);

bool reader_check_square(const text_table *table, int32_t rows, int32_t columns,
                         expwalk_error *error);

/* Fails because `count` of the `promised` things, such as "entries", are too few or too many. */
bool reader_fail_count(const text_table *table, int64_t count, int64_t promised, const char *things,
                       expwalk_error *error);

/* Adds a_ij, with i and j from 0. */
bool reader_add(matrix_reader *reader, int32_t i, int32_t j, double value, expwalk_error *error);

/* The same for z, if it is not 0. Its imaginary part is read only if `is_complex`. */
bool reader_add_nonzero(matrix_reader *reader, int32_t i, int32_t j, const double z[2],
                        bool is_complex, expwalk_error *error);

/* For a network: whether edges go both ways, by the option, else by `header`, else by default.
 * Notes the choice in `reading`. */
bool reader_choose_mirror(matrix_reader *reader, edge_direction header);

/* For a matrix, whose `kind` fixes its symmetry: fails if an option contradicts that. */
bool reader_check_direction(const matrix_reader *reader, int mirror, const char *kind,
                            expwalk_error *error);

/* A symmetric file may mix the triangles, but with both a_ij and a_ji it could mean either their
 * sum or one of them. `remedy` says how to mark the matrix as general. */
bool reader_check_triangle(const matrix_reader *reader, int32_t n, const char *remedy,
                           expwalk_error *error);

/* Makes the matrix of the entries. An option overrides the format's `usual` rule. */
bool reader_assemble(matrix_reader *reader, int32_t n, int mirror, duplicate_rule usual,
                     expwalk_error *error);

#endif
