/* What the comments, the header and the first rows of an edge list say about the rest. */
#ifndef HARNESS_EDGE_LAYOUT_H
#define HARNESS_EDGE_LAYOUT_H

#include "harness/formats/matrix.h"
#include "harness/formats/table.h"

typedef struct {
    edge_direction direction; /* DIRECTION_FROM_FILE if the file does not say */
    bool konect, bipartite, dynamic;
    bool multigraph; /* parallel edges add up */
    bool counts;     /* the third column is a number of parallel edges */
    bool declared;   /* a header or comment leaves no doubt that this is an edge list */
    bool named;      /* a comment says that labels are names */
    bool numeric;    /* labels are whole numbers, not names */
    bool headed;     /* a header names the columns */
    int32_t titles;  /* rows before the first edge, the header among them */
    int32_t width;   /* cells in a row */
    int32_t from, to, weight, kind; /* columns; -1 if absent. Gephi's `kind` gives the direction */
    int64_t promised_nodes, promised_edges, promise_line;
} edge_layout;

bool edge_layout_detect(const text_table *table, edge_layout *layout, expwalk_error *error);

/* Its first step, and a comment without its mark. */
bool edge_comments_read(const text_table *table, edge_layout *layout, expwalk_error *error);
const char *edge_comment_text(const table_line *comment);

/* The direction that a cell of the `kind` column names, or DIRECTION_FROM_FILE. */
edge_direction edge_direction_named(const char *cell);

#endif
