/* What the comments, the header and the first rows of an edge list say about the rest. */
#ifndef HARNESS_EDGE_LAYOUT_H
#define HARNESS_EDGE_LAYOUT_H

#include "harness/formats/matrix.h"
#include "harness/formats/table.h"

typedef struct {
    edge_direction direction; /* DIRECTION_FROM_FILE if the file does not say */
    bool konect, bipartite;
    bool numeric;                   /* labels are whole numbers, not names */
    bool headed;                    /* a header names the columns */
    int32_t titles;                 /* rows before the first edge, the header among them */
    int32_t width;                  /* cells in a row */
    int32_t from, to, weight, kind; /* columns; -1 if absent. Gephi's `kind` gives the direction */
    int64_t promised_edges, promise_line;
} edge_layout;

/* Also moves the table past its title and header. */
bool edge_layout_detect(text_table *table, edge_layout *layout, expwalk_error *error);

/* The direction that a cell of the `kind` column names, or DIRECTION_FROM_FILE. */
edge_direction edge_direction_named(const char *cell);

#endif
