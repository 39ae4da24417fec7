/* A square table of numbers, perhaps under a header and after a column of row names. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "harness/formats/labels.h"
#include "harness/formats/number.h"
#include "harness/formats/readers.h"

typedef struct {
    const table_row *row; /* the sampled rows of the matrix */
    int32_t count;
    const cell_list *header; /* NULL if there is none */
    int32_t n, names;        /* columns of values, and of row names: 0 or 1 */
} dense_layout;

static bool is_numbers(const cell_list *row, int32_t from)
{
    for (int32_t k = from; k < row->count; k++)
        if (!complex_is_number(row->cell[k]))
            return false;
    return row->count > from;
}

/* Whether sampled row i ends in the first cells of the `n` rows below it, as far as sampled. */
static bool names_rows(const text_table *table, int32_t i, int32_t n)
{
    const cell_list *header = &table->sample[i].cells;
    bool same = n > 1 && header->count >= n && table->sample_count - i > 2;
    for (int32_t k = 0; same && k < n && i + 1 + k < table->sample_count; k++) {
        const cell_list *row = &table->sample[i + 1 + k].cells;
        same = row->count && strcmp(row->cell[0], header->cell[header->count - n + k]) == 0;
    }
    return same;
}

/* The header 0, 1, 2, ... that pandas gives to columns without names. */
static bool counts_from_0(const cell_list *row)
{
    uint64_t number;
    for (int32_t k = 0; k < row->count; k++)
        if (!number_scan_digits(row->cell[k], &number) || number != (uint64_t)k ||
            strchr(row->cell[k], '.'))
            return false;
    return true;
}

/* `below` rows follow sampled row i; -1 if that is not known. */
static bool is_heading(const text_table *table, int32_t i, int32_t width, int64_t below)
{
    const cell_list *row = &table->sample[i].cells;
    if (row->count != width || !row->cell[0][0])
        return true;
    if (complex_is_number(row->cell[0]))
        return counts_from_0(row) && (below < 0 || below == width);
    return !is_numbers(row, width > 1) || names_rows(table, i, width - 1);
}

/* The commonest, and of two the later, since titles come first. At least 1. */
static int32_t usual_width(const text_table *table)
{
    int32_t width = 1, most = 0;
    for (int32_t i = 0; i < table->sample_count; i++) {
        int32_t count = table->sample[i].cells.count, votes = 0;
        for (int32_t k = 0; count && k <= i; k++)
            votes += table->sample[k].cells.count == count;
        if (votes && votes >= most) {
            most = votes;
            width = count;
        }
    }
    return width;
}

/* A row that is wrongly skipped leaves too few for a square, so this cannot misread a file. */
static dense_layout find_layout(const text_table *table)
{
    int32_t width = usual_width(table), first = 0;
    int64_t total = table->sample_count < TABLE_SAMPLE ? table->sample_count : -1;
    while (first < TABLE_TITLES && first + 1 < table->sample_count &&
           is_heading(table, first, width, total < 0 ? -1 : total - first - 1))
        first++;
    const cell_list *top = &table->sample[first].cells,
                    *above = first ? &table->sample[first - 1].cells : NULL;
    bool headed = above && above->count > 1 && (above->count == width || above->count == width - 1);
    bool has_corner =
        headed && (names_rows(table, first - 1, width - 1) ||
                   ((!above->cell[0][0] || above->count < width) && !is_numbers(above, 1)));
    int32_t names = width > 1 && top->count &&
                    (!complex_is_number(top->cell[0]) || (has_corner && total - first != width));
    return (dense_layout){table->sample + first, table->sample_count - first,
                          headed && above->count >= width - names ? above : NULL, width - names,
                          names};
}

static bool read_row(matrix_reader *reader, const dense_layout *layout, int32_t i,
                     expwalk_error *error)
{
    text_table *table = &reader->table;
    int32_t node = i;
    if (table->count != layout->names + layout->n)
        return table_fail(table, error, "the row has %d field%s, where others have %d",
                          table->count, table->count == 1 ? "" : "s", layout->names + layout->n);
    if (layout->names && !labels_add(reader->matrix->labels, table->cell[0], &node, error))
        return table_blame(table, table->line, error);
    if (node != i)
        return table_fail(table, error, "two rows are called \"%.40s\"", table->cell[0]);
    for (int32_t j = 0; j < layout->n; j++) {
        double z[2];
        bool is_complex;
        if (!table_complex(table, table->cell[layout->names + j], z, &is_complex, error) ||
            !reader_add_nonzero(reader, i, j, z, is_complex, error))
            return false;
    }
    return true;
}

/* The columns may have other names than the rows, but not the same ones in another order. */
static bool check_order(const matrix_reader *reader, const dense_layout *layout,
                        expwalk_error *error)
{
    const cell_list *header = layout->header;
    for (int32_t j = 0; header && layout->names && j < layout->n; j++) {
        const char *name = header->cell[header->count - layout->n + j];
        int32_t row = labels_find(reader->matrix->labels, name);
        if (row >= 0 && row != j)
            return table_fail_at(&reader->table, layout->row[-1].line, error,
                                 "\"%.40s\" is column %d but row %d: put both in one order", name,
                                 j + 1, row + 1);
    }
    return true;
}

bool dense_read(matrix_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->table;
    if (!table->sample_count)
        return table_fail_at(table, 0, error, "the file is empty: it holds no matrix");
    dense_layout layout = find_layout(table);
    table_skip_titles(table, table->sample_count - layout.count);
    if (layout.names && !(reader->matrix->labels = labels_new(false)))
        return fail_memory(error);
    if (!reader_check_direction(reader, 0, "dense", error))
        return false;
    for (int32_t i = 0; table_next(table, error); i++) {
        if (i == layout.n && table->count)
            return table_fail(
                table, error,
                "a square matrix is needed, and this one has more rows than its %d columns",
                layout.n);
        if (!table->count) {
            matrix_note(reader->matrix, "dense table%s", layout.names ? ", named rows" : "");
            return reader_check_square(table, i, layout.n, error) &&
                   check_order(reader, &layout, error) &&
                   reader_assemble(reader, layout.n, 0, DUPLICATES_SUM, error);
        }
        if (!read_row(reader, &layout, i, error))
            return false;
    }
    return false;
}

static double number_at(const dense_layout *layout, int32_t i, int32_t j)
{
    const char *cell = layout->row[i].cells.cell[layout->names + j];
    double value = 0.5; /* for a complex number: like it, that is no node's */
    if (number_is_real(cell))
        number_scan_marked(cell, strchr(cell, ',') ? ',' : '.', &value);
    return value;
}

static bool share_a_node(const dense_layout *layout, int32_t i, int32_t k, int count)
{
    int shared = 0;
    for (int end = 0; end < 2; end++)
        shared += number_at(layout, i, end) == number_at(layout, k, 0) ||
                  number_at(layout, i, end) == number_at(layout, k, 1);
    return shared >= count;
}

/* Whether row i has two labels, and not the zeros of an adjacency matrix. */
static bool is_like_edge(const dense_layout *layout, int32_t i)
{
    double from = number_at(layout, i, 0), to = number_at(layout, i, 1);
    return from >= 0 && to >= 0 && from == floor(from) && to == floor(to) &&
           (layout->n > 2 ? number_at(layout, i, 2) != 0 : from + to > 0);
}

/* Whether the rows, as edges, would be an odd network for so few: one with a loop, a repeated or
 * lone edge, or a node 0 but no node 1. */
static bool is_odd_network(const dense_layout *layout)
{
    bool odd = false, zero = false, one = false, symmetric = layout->n == 3;
    for (int32_t i = 0; i < layout->count; i++) {
        double from = number_at(layout, i, 0), to = number_at(layout, i, 1);
        bool joined = false;
        for (int32_t k = 0; k < layout->count; k++) {
            joined |= k != i && share_a_node(layout, i, k, 1);
            odd |= k != i && share_a_node(layout, i, k, 2);
            symmetric = symmetric && number_at(layout, i, k) == number_at(layout, k, i);
        }
        odd |= from == to || !joined;
        zero |= from == 0 || to == 0;
        one |= from == 1 || to == 1;
    }
    return odd || symmetric || (zero && !one);
}

evidence dense_evidence(file_clues *clues)
{
    const text_table *table = clues->table;
    if (table->sample_count < 2)
        return EVIDENCE_NONE;
    dense_layout layout = find_layout(table);
    int64_t total = table_total(table), rows = total - (table->sample_count - layout.count);
    if (layout.n < 2 || layout.count > layout.n || (total >= 0 && rows != layout.n))
        return EVIDENCE_NONE;
    bool edges = true, only_labels = false;
    for (int32_t i = 0; i < layout.count; i++) {
        const cell_list *row = &layout.row[i].cells;
        if (row->count != layout.names + layout.n || !is_numbers(row, layout.names))
            return EVIDENCE_NONE;
        edges &= is_like_edge(&layout, i);
        for (int32_t j = 0; j < 2; j++)
            only_labels |= strspn(row->cell[layout.names + j], "0123456789") > DBL_DIG ||
                           !isfinite(number_at(&layout, i, j));
    }
    if (layout.names + layout.n > 3 && !clues->edges)
        return EVIDENCE_LIKELY;
    if (only_labels || (layout.names && !layout.header))
        return EVIDENCE_NONE;
    bool named_alike =
        layout.names && names_rows(table, table->sample_count - layout.count - 1, layout.n);
    /* A header of numbers may be one more edge, which the rest do not show. */
    bool doubted = layout.header ? !is_numbers(layout.header, 0) : !clues->hinted;
    bool odd = doubted && is_odd_network(&layout);
    return named_alike || !edges || odd ? EVIDENCE_LIKELY : EVIDENCE_NONE;
}
