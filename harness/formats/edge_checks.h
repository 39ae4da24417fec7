/* Doubts about an edge list that only the whole of it can settle. */
#ifndef HARNESS_EDGE_CHECKS_H
#define HARNESS_EDGE_CHECKS_H

#include "harness/formats/edge_layout.h"
#include "harness/formats/triplets.h"

typedef struct {
    text_table *table;
    edge_layout layout;
    node_labels *labels;
    triplet_list *edges;
} edge_reader;

/* Fails if the file is truncated or ambiguous. */
bool edge_checks_pass(const edge_reader *reader, expwalk_error *error);

/* Adds to the matrix's `reading` if two names differ only in case, accents or a full stop. */
bool edge_checks_note_lookalikes(sparse_matrix *matrix, expwalk_error *error);

#endif
