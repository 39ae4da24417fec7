/* From the edges that each node picks to an undirected graph's adjacency matrix. */
#ifndef HARNESS_GRAPH_H
#define HARNESS_GRAPH_H

#include "harness/formats/matrix.h"

/* Node i is joined to the `ring` nodes on either side (2 * ring < n), and to the nodes in
 * picks[i * picks_each ...]. A node that picks itself gains nothing. */
typedef struct {
    int32_t n, ring, picks_each;
    int32_t *picks;
} graph_plan;

/* Allocates plan->picks, if a graph with about `real_picks` picks of other nodes is within the
 * limits and the memory. */
bool graph_reserve(graph_plan *plan, double real_picks, expwalk_error *error);

/* The result does not depend on the number of threads. */
bool graph_build(const graph_plan *plan, sparse_matrix *matrix, expwalk_error *error);

#endif
