#include "harness/formats/edge_layout.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/formats/number.h"

static const char FROM_WORDS[] = " source src from fromnode sourcenode start startnode origin "
                                 "sender tail row ";
static const char TO_WORDS[] = " target tgt dst dest destination to tonode targetnode end endnode "
                               "receiver recipient head col column ";
static const char NODE_WORDS[] = " node vertex id user numeric protein gene "; /* as in node_1 */
static const char WEIGHT_WORDS[] = " weight weights w wt value val edgeweight sign rating ";
static const char IGNORED_WORDS[] = " time timestamp ts unixts date year id edge index key label "
                                    "type unnamed ";

/* Whether the cell's letters, less a final "id", are among `words`. */
static bool is_among(const char *cell, const char *words)
{
    char word[32] = " ";
    size_t length = 1;
    for (; *cell && length < sizeof word - 2; cell++)
        if (isalpha((unsigned char)*cell))
            word[length++] = (char)tolower((unsigned char)*cell);
    if (length > 3 && strcmp(word + length - 2, "id") == 0)
        length -= 2;
    memcpy(word + length, " ", 2);
    return length > 1 && strstr(words, word);
}

static int32_t find_column(const cell_list *header, const char *words)
{
    for (int32_t i = 0; i < header->count; i++)
        if (is_among(header->cell[i], words))
            return i;
    return -1;
}

edge_direction edge_direction_named(const char *cell)
{
    if (strcasecmp(cell, "directed") == 0)
        return DIRECTION_DIRECTED;
    return strcasecmp(cell, "undirected") == 0 ? DIRECTION_UNDIRECTED : DIRECTION_FROM_FILE;
}

static bool is_numeric_pair(const cell_list *row, int32_t from, int32_t to)
{
    return from < row->count && to < row->count && number_is_real(row->cell[from]) &&
           number_is_real(row->cell[to]);
}

/* Whether most sampled rows from `first` on have numbers in both columns. */
static bool mostly_numeric(const text_table *table, int32_t first, int32_t from, int32_t to)
{
    int32_t count = 0;
    for (int32_t i = first; i < table->sample_count; i++)
        count += is_numeric_pair(&table->sample[i].cells, from, to);
    return 2 * count > table->sample_count - first;
}

static bool occurs_after(const text_table *table, int32_t row, const char *label)
{
    for (int32_t i = row + 1; i < table->sample_count; i++)
        for (int32_t k = 0; k < table->sample[i].cells.count; k++)
            if (strcmp(table->sample[i].cells.cell[k], label) == 0)
                return true;
    return false;
}

/* Whether the row has words such as "source" and "target", or "node_1" and "node_2". */
static bool names_columns(const cell_list *row)
{
    return find_column(row, FROM_WORDS) >= 0 && find_column(row, TO_WORDS) >= 0;
}

/* Titles and headers are told from edges by comparison with the last sampled row. */
static int32_t data_width(const text_table *table)
{
    return table->sample[table->sample_count - 1].cells.count;
}

/* Whether some column has a word in sampled row i, and numbers below it. */
static bool stands_over_numbers(const text_table *table, int32_t i)
{
    const cell_list *row = &table->sample[i].cells, *next = &table->sample[i + 1].cells;
    bool found = false;
    for (int32_t k = 0; k < row->count; k++) {
        if (number_is_real(row->cell[k]))
            return false;
        found |=
            k < next->count && number_is_real(next->cell[k]) && mostly_numeric(table, i + 1, k, k);
    }
    return found;
}

static bool is_header(const text_table *table, int32_t i)
{
    const cell_list *row = &table->sample[i].cells;
    /* Between blanks, a longer row is a sentence; otherwise the last columns may be empty. */
    if (row->count < 2 || row->count < data_width(table) ||
        (table->separator == ' ' && row->count > data_width(table)))
        return false;
    if (names_columns(row))
        return !occurs_after(table, i, row->cell[find_column(row, FROM_WORDS)]) &&
               !occurs_after(table, i, row->cell[find_column(row, TO_WORDS)]);
    if (i + 1 == table->sample_count || !table->sample[i + 1].cells.count ||
        (row->cell[0][0] && occurs_after(table, i, row->cell[0])) ||
        occurs_after(table, i, row->cell[1]))
        return false;
    const cell_list *next = &table->sample[i + 1].cells;
    if (is_among(row->cell[0], NODE_WORDS) && is_among(row->cell[1], NODE_WORDS) &&
        !is_among(next->cell[0], NODE_WORDS))
        return true;
    return next->count == row->count && stands_over_numbers(table, i);
}

/* Whether sampled row i cannot be an edge like those after it, nor a damaged one. */
static bool is_title(const text_table *table, int32_t i)
{
    const cell_list *row = &table->sample[i].cells;
    if (i + 1 == table->sample_count)
        return false;
    if (!row->count)
        return true;
    if (number_is_real(row->cell[0]) || occurs_after(table, i, row->cell[0]))
        return false;
    return row->count != data_width(table) ||
           (row->count > 1 && !number_is_real(row->cell[1]) && mostly_numeric(table, i + 1, 0, 1));
}

/* Counts the rows of title, and returns the header row that ends them, if there is one. */
static const cell_list *find_header(const text_table *table, edge_layout *layout)
{
    for (int32_t i = 0; i < table->sample_count && i < TABLE_TITLES; i++) {
        const cell_list *row = &table->sample[i].cells;
        if (is_header(table, i) && (layout->titles == i || names_columns(row))) {
            layout->titles = i + 1;
            return row;
        }
        if (layout->titles == i && is_title(table, i))
            layout->titles++;
    }
    return NULL;
}

/* R's write.table gives the column of row names no heading, which looks like a title. */
static bool check_no_short_header(const text_table *table, const edge_layout *layout,
                                  expwalk_error *error)
{
    if (layout->headed || !layout->titles)
        return true;
    const table_row *last = &table->sample[layout->titles - 1];
    bool quoted = table->sample_text[layout->titles - 1][0] == '"';
    if (last->cells.count < 2 || last->cells.count >= layout->width ||
        !(quoted || names_columns(&last->cells)))
        return true;
    return table_fail_at(table, last->line, error,
                         "the header names %d of the %d columns: name them all", last->cells.count,
                         layout->width);
}

/* A data frame's index or an edge's id, before the two nodes. */
static bool starts_with_index(const cell_list *header)
{
    return header->count > 2 && !is_among(header->cell[1], IGNORED_WORDS) &&
           (!header->cell[0][0] || is_among(header->cell[0], IGNORED_WORDS));
}

static bool holds_numbers(const text_table *table, int32_t first, int32_t column)
{
    for (int32_t i = first; i < table->sample_count; i++) {
        const cell_list *row = &table->sample[i].cells;
        complex_text parts;
        if (column < row->count && complex_split(row->cell[column], &parts) &&
            strpbrk(row->cell[column] + 1, "+-"))
            return true;
    }
    return mostly_numeric(table, first, column, column);
}

/* Without a column called weight, one unknown column of numbers is the weight. A complex one is
 * then refused, not passed over. */
static bool find_weight(const text_table *table, const cell_list *header, edge_layout *layout,
                        expwalk_error *error)
{
    layout->weight = find_column(header, " weight ");
    if (layout->weight >= 0)
        return true;
    for (int32_t k = 0; k < header->count; k++) {
        if (k == layout->from || k == layout->to || !header->cell[k][0] ||
            is_among(header->cell[k], IGNORED_WORDS) ||
            (!is_among(header->cell[k], WEIGHT_WORDS) && !holds_numbers(table, layout->titles, k)))
            continue;
        if (layout->weight >= 0)
            return table_fail_at(table, table->sample[0].line, error,
                                 "either \"%.40s\" or \"%.40s\" could be the weight: call one "
                                 "column \"weight\", or remove them",
                                 header->cell[layout->weight], header->cell[k]);
        layout->weight = k;
    }
    return true;
}

static bool read_header(const text_table *table, const cell_list *header, edge_layout *layout,
                        expwalk_error *error)
{
    layout->headed = true;
    layout->width = header->count;
    layout->declared |= names_columns(header) || find_column(header, " weight ") >= 0;
    if (names_columns(header)) {
        layout->from = find_column(header, FROM_WORDS);
        layout->to = find_column(header, TO_WORDS);
    } else if (starts_with_index(header)) {
        layout->from = 1;
        layout->to = 2;
    }
    const cell_list *first = &table->sample[layout->titles].cells;
    int32_t kind = find_column(header, " type ");
    if (kind >= 0 && kind < first->count &&
        edge_direction_named(first->cell[kind]) != DIRECTION_FROM_FILE) {
        layout->kind = kind;
        layout->direction = edge_direction_named(first->cell[kind]);
    }
    return find_weight(table, header, layout, error);
}

/* SNAP names the columns in a comment, such as "# FromNodeId ToNodeId Sign". */
static bool read_commented_header(const text_table *table, edge_layout *layout,
                                  expwalk_error *error)
{
    bool done = true;
    for (int32_t i = 0; done && !layout->headed && i < table->comment_count; i++) {
        cell_list cells = {0};
        expwalk_error ignored;
        char *text = strdup(edge_comment_text(&table->comments[i]));
        if (!text)
            return fail_memory(error);
        if (cells_split(text, table->separator, &cells, &ignored) && cells.count == layout->width &&
            find_column(&cells, FROM_WORDS) == 0 && find_column(&cells, TO_WORDS) == 1)
            done = read_header(table, &cells, layout, error);
        free(cells.cell);
        free(text);
    }
    return done;
}

/* Negative ids, and ids past 64 bits, are kept as names. */
static bool has_outsize_id(const text_table *table, const edge_layout *layout, int32_t column)
{
    for (int32_t i = layout->titles; i < table->sample_count; i++) {
        const cell_list *row = &table->sample[i].cells;
        const char *id = column < row->count ? row->cell[column] : "0";
        uint64_t number;
        if (number_is_real(id) && !id[strspn(id, "-0123456789")] && !number_is_whole(id, &number))
            return true;
    }
    return false;
}

bool edge_layout_detect(const text_table *table, edge_layout *layout, expwalk_error *error)
{
    *layout = (edge_layout){.to = 1, .weight = -1, .kind = -1};
    if (!edge_comments_read(table, layout, error))
        return false;
    layout->declared = layout->konect || layout->promise_line;
    const cell_list *header = find_header(table, layout);
    if (layout->titles == table->sample_count)
        return table_fail_at(table, 0, error, "the file is empty: it holds no matrix and no edges");
    const table_row *first = &table->sample[layout->titles];
    layout->width = first->cells.count;
    if (!(header ? read_header(table, header, layout, error)
                 : read_commented_header(table, layout, error)))
        return false;
    if (!check_no_short_header(table, layout, error))
        return false;
    if (!layout->headed && (layout->width < 2 || layout->width > 3 + layout->konect))
        return table_fail_at(
            table, first->line, error,
            "no Matrix Market banner, and not an edge list: the row has %d "
            "field%s, not \"from to\" or \"from to weight\"; %s",
            layout->width, layout->width == 1 ? "" : "s",
            layout->width == 1
                ? "--separator sets what parts them"
                : "if each row is one edge, add a header that names source, target and weight");
    if (!layout->headed && layout->width > 2)
        layout->weight = 2;
    layout->numeric = !layout->named && !layout->bipartite &&
                      mostly_numeric(table, layout->titles, layout->from, layout->to) &&
                      !has_outsize_id(table, layout, layout->from) &&
                      !has_outsize_id(table, layout, layout->to);
    return true;
}
