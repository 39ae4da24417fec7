/* Entries in any order, and their assembly into compressed rows. */
#ifndef HARNESS_TRIPLETS_H
#define HARNESS_TRIPLETS_H

#include "harness/formats/matrix.h"

/* Start from {0}. */
typedef struct {
    int32_t *rows, *columns;
    double *values; /* NULL while every value is 1 */
    size_t count, capacity;
    bool is_complex;
} triplet_list;

bool triplets_add(triplet_list *list, int32_t row, int32_t column, double value,
                  expwalk_error *error);

/* Makes the whole list complex. */
bool triplets_add_complex(triplet_list *list, int32_t row, int32_t column, const double z[2],
                          expwalk_error *error);
void triplets_free(triplet_list *list);

typedef struct {
    int mirror;                /* a_ji = mirror * a_ij is implied; 0 implies nothing */
    duplicate_rule duplicates; /* DUPLICATES_FROM_FILE sums; complex values can only be summed */
    bool conjugate;            /* the mirror image is also conjugated */
} assembly_rules;

/* Fills all of *matrix but `labels`, which name nodes in messages. Zeros are dropped, and `reading`
 * gains the counts of what was mirrored, merged and dropped.
 * Call matrix_free whether or not this succeeds. */
bool triplets_assemble(const triplet_list *list, int32_t n, assembly_rules rules,
                       sparse_matrix *matrix, expwalk_error *error);

#endif
