/* Edge lists: a row "i j" or "i j weight" is a_ij, and only labels that occur are nodes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/formats/edge_checks.h"
#include "harness/formats/labels.h"
#include "harness/formats/number.h"
#include "harness/formats/readers.h"

/* The weight in NetworkX's {'weight': 2.0, 'colour': 'red'}, which is 1 if there is none. */
static bool read_dictionary(const text_table *table, const char *cell, double *weight,
                            expwalk_error *error)
{
    if (cell[strlen(cell) - 1] != '}')
        return table_fail(table, error, "the attributes \"%.40s\" are not closed", cell);
    const char *key = strstr(cell, "'weight':");
    key = key ? key : strstr(cell, "\"weight\":");
    if (!key)
        return true;
    const char *value = key + strlen("'weight':");
    value += strspn(value, " ");
    if (strncmp(value, "np.", 3) == 0 && strchr(value, '(')) /* np.float64(2.0) */
        value = strchr(value, '(') + 1;
    const char *end = number_scan(value, weight);
    if (!end || !strchr(",}) ", *end) || !isfinite(*weight))
        return table_fail(table, error, "the weight in \"%.60s\" is not a finite number", cell);
    return true;
}

/* The two sides of a bipartite network are numbered apart, so 1 becomes L1 or R1. */
static bool read_node(edge_reader *reader, int32_t column, int32_t *node, expwalk_error *error)
{
    const text_table *table = reader->table;
    const char *label = table->cell[column];
    label_buffer sided;
    if (reader->layout.bipartite) {
        char side = column == reader->layout.from ? 'L' : 'R';
        if (snprintf(sided.text, sizeof sided.text, "%c%s", side, label) >= (int)sizeof sided.text)
            return table_fail(table, error, "\"%.40s\" is too long for a KONECT id", label);
        label = sided.text;
    }
    const char *point = table->separator == ';' ? strchr(label, '.') : NULL;
    if (point && reader->layout.numeric && strlen(point) == strlen(".000"))
        return table_fail(table, error, "write the label \"%.40s\" with no thousands separator",
                          label);
    return labels_add(reader->labels, label, node, error) || table_blame(table, table->line, error);
}

static bool check_row(const edge_reader *reader, expwalk_error *error)
{
    const text_table *table = reader->table;
    const edge_layout *layout = &reader->layout;
    /* Under a header, and in KONECT's time column, cells that are not read may be missing. */
    int32_t count = table->count, most = layout->konect && layout->width == 3 ? 4 : layout->width;
    if (count > most || count <= layout->from || count <= layout->to || count <= layout->weight)
        return table_fail(table, error, "the row has %d field%s, where the %s has %d", count,
                          count == 1 ? "" : "s", layout->headed ? "header" : "first edge",
                          layout->width);
    if (layout->kind >= 0 && (count <= layout->kind ||
                              edge_direction_named(table->cell[layout->kind]) != layout->direction))
        return table_fail(table, error, "directed and undirected edges are mixed");
    return true;
}

static bool read_edge(edge_reader *reader, expwalk_error *error)
{
    text_table *table = reader->table;
    const edge_layout *layout = &reader->layout;
    int32_t from, to;
    double weight = 1;
    if (!check_row(reader, error) || !read_node(reader, layout->from, &from, error) ||
        !read_node(reader, layout->to, &to, error))
        return false;
    if (layout->weight >= 0) {
        const char *cell = table->cell[layout->weight];
        if (!(*cell == '{' ? read_dictionary(table, cell, &weight, error)
                           : table_number(table, cell, &weight, error)))
            return false;
    }
    return triplets_add(reader->edges, from, to, weight, error) ||
           table_blame(table, table->line, error);
}

static bool read_edges(edge_reader *reader, expwalk_error *error)
{
    text_table *table = reader->table;
    triplet_list *edges = reader->edges;
    do {
        if (!table_next(table, error) || (table->count && !read_edge(reader, error)))
            return false;
    } while (table->count);
    if (!edges->count)
        return table_fail_at(table, 0, error, "the file holds no edges");
    return labels_sort(reader->labels, edges->rows, edges->columns, edges->count, error) &&
           edge_checks_pass(reader, error);
}

static void describe_reading(const edge_reader *reader, sparse_matrix *matrix)
{
    const edge_layout *layout = &reader->layout;
    if (layout->weight >= 0)
        matrix_note(matrix, "weights in column %d", layout->weight + 1);
    else
        matrix_note(matrix, "unweighted");
    matrix_note(matrix, layout->bipartite ? "bipartite nodes L1.. and R1.."
                        : layout->numeric ? "numbered nodes"
                                          : "named nodes");
    matrix_note_count(matrix, layout->width - 2 - (layout->weight >= 0) - (layout->kind >= 0),
                      "column", "skipped");
    int64_t absent = layout->promised_nodes - labels_count(reader->labels);
    matrix_note_count(matrix, absent > 0 ? absent : 0, "node", "without edges left out");
}

bool edges_read(matrix_reader *file, expwalk_error *error)
{
    sparse_matrix *matrix = file->matrix;
    edge_reader reader = {.table = &file->table, .edges = &file->entries};
    edge_layout *layout = &reader.layout;
    if (!edge_layout_detect(reader.table, layout, error))
        return false;
    table_skip_titles(reader.table, layout->titles);
    /* Merged parallel edges count once, however many a row stands for. */
    if (layout->counts && file->options.duplicates == DUPLICATES_MERGE)
        layout->weight = -1;
    matrix->labels = reader.labels = labels_new(layout->numeric);
    if (!reader.labels)
        return fail_memory(error);
    if (!read_edges(&reader, error))
        return false;
    matrix_note(matrix, "edge list");
    bool mirror = reader_choose_mirror(file, layout->direction);
    describe_reading(&reader, matrix);
    return reader_assemble(file, labels_count(reader.labels), mirror,
                           layout->multigraph ? DUPLICATES_SUM : DUPLICATES_MERGE, error) &&
           (layout->numeric || edge_checks_note_lookalikes(matrix, error));
}

evidence edges_evidence(file_clues *clues)
{
    return clues->declared ? EVIDENCE_CERTAIN : EVIDENCE_POSSIBLE;
}
