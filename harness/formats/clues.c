#include "harness/formats/clues.h"

#include <string.h>

#include "harness/formats/edge_layout.h"
#include "harness/formats/number.h"

int32_t clues_titles(const text_table *table)
{
    for (int32_t i = 0; i < table->sample_count && i <= TABLE_TITLES; i++) {
        const cell_list *row = &table->sample[i].cells;
        if (row->count && number_is_real(row->cell[0]))
            return i;
    }
    return -1;
}

file_clues clues_gather(const text_table *table, const matrix_options *options)
{
    edge_layout layout;
    expwalk_error met_again_on_reading;
    edge_layout_detect(table, &layout, &met_again_on_reading);
    int32_t titles = clues_titles(table), first = titles < 0 ? 0 : titles;
    int64_t total = table_total(table);
    bool oriented = options->direction || layout.direction;
    return (file_clues){.table = table,
                        .row = table->sample + first,
                        .count = titles < 0 ? 0 : table->sample_count - titles,
                        .total = total < 0 ? -1 : total - first,
                        .declared = layout.declared && !table->banner.text,
                        .oriented = oriented,
                        .hinted = oriented || options->duplicates || layout.named,
                        .line = table->sample[first].line};
}

bool clues_wholes(const cell_list *row, int32_t count, uint64_t *numbers)
{
    bool wholes = row->count == count;
    for (int32_t k = 0; wholes && k < count; k++)
        wholes = number_is_whole(row->cell[k], &numbers[k]);
    return wholes;
}

static bool is_ragged(const text_table *table)
{
    for (int32_t i = 0; i < table->sample_count; i++)
        if (table->sample[i].cells.count != table->sample[0].cells.count)
            return true;
    return false;
}

/* How many different names the first two columns hold. Nodes recur, and scraps of them less so. */
static int32_t count_names(const text_table *table)
{
    const char *names[2 * TABLE_SAMPLE];
    int32_t count = 0;
    for (int32_t i = 0; i < table->sample_count; i++)
        for (int32_t k = 0; k < 2 && k < table->sample[i].cells.count; k++) {
            int32_t same = 0;
            names[count] = table->sample[i].cells.cell[k];
            while (strcmp(names[same], names[count]) != 0)
                same++;
            count += same == count;
        }
    return count;
}

bool clues_reconsider_separator(text_table *table, expwalk_error *error)
{
    char suggested = table->separator;
    bool uncut = false;
    for (int32_t i = 0; i < table->sample_count; i++)
        uncut |= !strchr(table->sample_text[i], suggested);
    if (suggested == ' ' || suggested == '\t' || !uncut)
        return true;
    int32_t names = count_names(table);
    if (table_separate(table, ' ', error) && !is_ragged(table) &&
        table->sample[0].cells.count > 1 && count_names(table) < names)
        return true;
    return table_separate(table, suggested, error);
}
