/* The evidence that lines such as "#sky,blue", which an edge list skips, are edges. */
#include <stdlib.h>
#include <string.h>

#include "harness/formats/labels.h"
#include "harness/formats/number.h"
#include "harness/formats/readers.h"

static bool is_marked(const char *name)
{
    return *name == '#' || *name == '%' || strncmp(name, "//", 2) == 0;
}

static bool has_marked_node(const sparse_matrix *edges)
{
    label_buffer buffer;
    for (int32_t node = 0; node < edges->n; node++)
        if (is_marked(labels_name(edges->labels, node, &buffer)))
            return true;
    return false;
}

/* An edge between known nodes, or between numbers, was commented out on purpose. */
static bool fits_as_edge(const file_clues *clues, const cell_list *cells, int64_t line)
{
    const text_table *table = clues->table;
    if (!table->sample_count)
        return cells->count == 2 || cells->count == 3;
    const cell_list *edge = &table->sample[table->sample_count - 1].cells;
    if (cells->count != edge->count || cells->count < 2 || number_is_real(cells->cell[0] + 1))
        return false;
    for (int32_t k = 2; k < cells->count; k++)
        if (number_is_real(cells->cell[k]) != number_is_real(edge->cell[k]))
            return false;
    if (!clues->edges)
        return false;
    const node_labels *nodes = clues->edges->labels;
    bool known = labels_find(nodes, cells->cell[1]) >= 0;
    if (known && labels_find(nodes, cells->cell[0] + 1) >= 0)
        return false;
    bool among_names = line > table->sample[0].line && !number_is_real(edge->cell[0]);
    return (known && !number_is_real(edge->cell[0])) || among_names || is_marked(cells->cell[1]);
}

static bool may_be_edge(const file_clues *clues, const table_line *comment)
{
    const text_table *table = clues->table;
    char *text = strdup(comment->text), separator = table->separator;
    cell_list cells = {0};
    expwalk_error ignored;
    if (text && !table->sample_count)
        separator = cells_separator(&text, 1);
    bool fits = text && cells_split(text, separator, &cells, &ignored) &&
                fits_as_edge(clues, &cells, comment->line);
    free(cells.cell);
    free(text);
    return fits;
}

evidence tags_evidence(file_clues *clues)
{
    const text_table *table = clues->table;
    int marked = -1; /* whether a node is like #tag; looked up once */
    for (int32_t i = 0; i < table->comment_count; i++) {
        if (!table_is_tight(table->comments[i].text))
            continue;
        marked =
            marked < 0 ? clues->edges && !clues->count && has_marked_node(clues->edges) : marked;
        if (marked || may_be_edge(clues, &table->comments[i])) {
            clues->line = table->comments[i].line;
            return EVIDENCE_LIKELY;
        }
    }
    return EVIDENCE_NONE;
}
