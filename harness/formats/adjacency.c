/* Adjacency lists: a row is a node, perhaps with a colon, and then its neighbours. */
#include <math.h>
#include <string.h>

#include "harness/formats/edge_layout.h"
#include "harness/formats/labels.h"
#include "harness/formats/number.h"
#include "harness/formats/readers.h"

/* The colon of "a:" or "a: b", or NULL. */
static char *find_colon(const char *cell)
{
    char *colon = strchr(cell, ':');
    return colon && (!colon[1] || colon[1] == ' ') ? colon : NULL;
}

static bool is_numbered(const text_table *table, int32_t titles)
{
    for (int32_t i = titles > 0 ? titles : 0; i < table->sample_count; i++)
        for (int32_t k = 0; k < table->sample[i].cells.count; k++) {
            const char *cell = table->sample[i].cells.cell[k];
            if (cell[strspn(cell, "0123456789: ")] || strspn(cell, "0123456789") > 19)
                return false;
        }
    return true;
}

/* Only above numbered nodes can a title be told from a row, and only if it holds no number. */
static bool skip_titles(text_table *table, expwalk_error *error)
{
    table_skip_titles(table, clues_titles(table) > 0 ? clues_titles(table) : 0);
    for (const table_row *row = table->sample; row < table->sample + table->titles; row++)
        for (int32_t k = 0; k < row->cells.count; k++)
            if (number_is_real(row->cells.cell[k]))
                return table_fail_at(table, row->line, error,
                                     "this may be a title or a node's row: start a title with #, "
                                     "or else the file with the line \"# labels: names\"");
    return true;
}

/* Rows with too few neighbours to show the separator outvote the others, so they are left out. */
static char find_separator(const text_table *table)
{
    char *telling[TABLE_SAMPLE];
    int32_t count = 0;
    for (int32_t i = 0; i < table->sample_count; i++) {
        char *text = table->sample_text[i], *colon = strstr(text, ": ");
        text = colon ? colon + 1 : text;
        text += strspn(text, " ");
        if (strpbrk(text, " \t,;|"))
            telling[count++] = text;
    }
    return cells_separator(telling, count);
}

static bool add_neighbour(matrix_reader *reader, int32_t node, const char *label,
                          expwalk_error *error)
{
    int32_t neighbour;
    if (!*label || strcmp(label, ":") == 0)
        return true;
    if (*label == '{' || *label == '[')
        return fail(error, "\"%.40s\" is attributes or a list, not a node", label);
    return labels_add(reader->matrix->labels, label, &neighbour, error) &&
           triplets_add(&reader->entries, node, neighbour, 1, error);
}

static bool read_row(matrix_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->table;
    char *colon = find_colon(table->cell[0]);
    int32_t node;
    if (colon)
        *colon++ = 0;
    bool done = labels_add(reader->matrix->labels, table->cell[0], &node, error) &&
                (!colon || add_neighbour(reader, node, colon + strspn(colon, " "), error));
    for (int32_t k = 1; done && k < table->count; k++)
        done = add_neighbour(reader, node, table->cell[k], error);
    return done || table_blame(table, table->line, error);
}

bool adjacency_read(matrix_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->table;
    triplet_list *edges = &reader->entries;
    edge_layout comments = {0};
    if (!edge_comments_read(table, &comments, error) ||
        (!reader->options.separator && table->separator == ' ' &&
         !table_separate(table, find_separator(table), error)))
        return false;
    bool numeric = !comments.named && is_numbered(table, clues_titles(table));
    if (numeric && !skip_titles(table, error))
        return false;
    node_labels *labels = reader->matrix->labels = labels_new(numeric);
    if (!labels)
        return fail_memory(error);
    do {
        if (!table_next(table, error) || (table->count && !read_row(reader, error)))
            return false;
    } while (table->count);
    if (!labels_count(labels))
        return table_fail_at(table, 0, error, "the file is empty: it holds no nodes");
    matrix_note(reader->matrix, "adjacency list");
    bool mirror = reader_choose_mirror(reader, comments.direction);
    matrix_note(reader->matrix, numeric ? "numbered nodes" : "named nodes");
    return labels_sort(labels, edges->rows, edges->columns, edges->count, error) &&
           reader_assemble(reader, labels_count(labels), mirror, DUPLICATES_MERGE, error);
}

/* Whether the sampled rows start with different nodes, and hold no fractions or attributes. */
static bool lists_nodes(const text_table *table)
{
    for (int32_t i = 0; i < table->sample_count; i++) {
        const cell_list *row = &table->sample[i].cells;
        for (int32_t k = 0; k < row->count; k++) {
            uint64_t whole;
            if (*row->cell[k] == '{' ||
                (number_is_real(row->cell[k]) && !number_is_whole(row->cell[k], &whole)))
                return false;
        }
        for (int32_t k = 0; row->count && k < i; k++)
            if (table->sample[k].cells.count &&
                strcmp(table->sample[k].cells.cell[0], row->cell[0]) == 0)
                return false;
    }
    return true;
}

/* Whether what was read as weights could as well be each row's second neighbour. Weights tend to
 * stay below the larger labels, and to equal a node of their own row now and then. */
static bool weights_are_nodes(const file_clues *clues)
{
    const sparse_matrix *edges = clues->edges;
    uint64_t node[3], last = 0;
    for (int32_t i = 0; i < clues->count; i++)
        if (!clues_wholes(&clues->row[i].cells, 3, node) || node[2] == node[0] ||
            node[2] == node[1] || labels_find(edges->labels, clues->row[i].cells.cell[2]) < 0)
            return false;
    double heaviest = 1;
    for (int32_t k = 0; edges->values && k < edges->row_start[edges->n]; k++)
        heaviest = fmax(heaviest, edges->values[k]);
    label_buffer buffer;
    number_is_whole(labels_name(edges->labels, edges->n - 1, &buffer), &last);
    return clues->count && clues->total == edges->n && 2 * heaviest > (double)last;
}

evidence adjacency_evidence(file_clues *clues)
{
    const text_table *table = clues->table;
    int32_t colons = 0, pairs = 0, lone = 0;
    for (int32_t i = 0; i < table->sample_count; i++) {
        const cell_list *row = &table->sample[i].cells;
        colons += row->count && find_colon(row->cell[0]);
        pairs += row->count == 2;
        lone += row->count < 2;
    }
    if (!lists_nodes(table) || lone == table->sample_count ||
        (pairs == table->sample_count && !colons))
        return EVIDENCE_NONE;
    bool likely = (colons > 1 && colons + TABLE_TITLES >= table->sample_count &&
                   2 * colons > table->sample_count) ||
                  (clues->edges && weights_are_nodes(clues));
    return likely ? EVIDENCE_LIKELY : EVIDENCE_POSSIBLE;
}
