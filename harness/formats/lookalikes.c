/* The evidence for formats that are not read, and that have no mark to tell them from edge lists.
 */
#include <string.h>

#include "harness/formats/number.h"
#include "harness/formats/readers.h"

/* "node degree", then a row "neighbour {attributes}". */
evidence multiline_evidence(file_clues *clues)
{
    const text_table *table = clues->table;
    for (int32_t i = 0; i < table->sample_count; i++)
        if (table->sample[i].cells.count == 2 && *table->sample[i].cells.cell[1] == '{')
            return i ? EVIDENCE_STRONG : EVIDENCE_NONE;
    return EVIDENCE_NONE;
}

/* The one word after "# ", or NULL. */
static const char *lgl_node(const table_line *comment)
{
    const char *name = strncmp(comment->text, "# ", 2) == 0 ? comment->text + 2 : "";
    return *name && !strpbrk(name, " \t") ? name : NULL;
}

/* "# node", then rows "neighbour" or "neighbour weight". In an edge list of numbers, comments of
 * one word may also part the rows, but they are not its nodes. */
evidence lgl_evidence(file_clues *clues)
{
    const text_table *table = clues->table;
    bool nodes = false;
    if (!table->comment_count || (table->sample_count && !table->sample[0].comments))
        return EVIDENCE_NONE;
    for (int32_t i = 0; i < table->comment_count; i++) {
        if (!lgl_node(&table->comments[i]))
            return EVIDENCE_NONE;
        nodes |= number_is_real(lgl_node(&table->comments[i]));
    }
    for (int32_t i = 0; i < table->sample_count; i++) {
        const table_row *row = &table->sample[i];
        if (!row->cells.count || row->cells.count > 2 ||
            (row->cells.count == 2 && !number_is_real(row->cells.cell[1])))
            return EVIDENCE_NONE;
        nodes |= row->cells.count == 1 || !number_is_real(row->cells.cell[0]);
    }
    bool parted = table->sample_count && table->comment_lines > table->sample[0].comments;
    clues->line = parted && nodes ? table->comments[0].line : clues->line;
    return parted && nodes ? EVIDENCE_LIKELY : EVIDENCE_POSSIBLE;
}

/* Rows "number label", numbered in order; a lone #; then the edges. */
evidence tgf_evidence(file_clues *clues)
{
    const text_table *table = clues->table;
    if (table->comment_lines != 1 || strcmp(table->comments[0].text, "#") != 0)
        return EVIDENCE_NONE;
    int32_t i = 0;
    for (uint64_t number; i < table->sample_count && !table->sample[i].comments; i++) {
        const cell_list *row = &table->sample[i].cells;
        if (!row->count || !number_is_whole(row->cell[0], &number) || number - (uint64_t)i > 1 ||
            (row->count > 1 && number_is_real(row->cell[1]) &&
             strcmp(row->cell[0], row->cell[1]) != 0))
            return EVIDENCE_NONE;
    }
    return i > 1 ? EVIDENCE_LIKELY : EVIDENCE_NONE;
}
