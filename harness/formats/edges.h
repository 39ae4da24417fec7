/* Edge lists: a row "i j" or "i j weight" is a_ij, and only labels that occur are nodes. */
#ifndef HARNESS_EDGES_H
#define HARNESS_EDGES_H

#include "harness/formats/matrix.h"
#include "harness/formats/table.h"

/* Call matrix_free whether or not this succeeds. */
bool edges_read(text_table *table, edge_direction direction, sparse_matrix *matrix,
                expwalk_error *error);

#endif
