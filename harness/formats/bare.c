/* Rows "i j" or "i j value" in which i and j are indices, so that a number that does not occur is
 * a row all the same: bare triplets of a matrix, and a network's edges below their counts. */
#include "harness/common/memory.h"
#include "harness/formats/edge_layout.h"
#include "harness/formats/labels.h"
#include "harness/formats/number.h"
#include "harness/formats/readers.h"

typedef struct {
    int32_t least, most;
} index_range;

/* Adds the current row with its indices as they are written. */
static bool read_entry(matrix_reader *reader, int32_t width, index_range *range,
                       expwalk_error *error)
{
    text_table *table = &reader->table;
    int32_t index[2];
    double value = 1;
    if (table->count != width || width < 2 || width > 3)
        return table_fail(table, error,
                          "the row has %d field%s, where all must be \"i j\" or all \"i j value\"",
                          table->count, table->count == 1 ? "" : "s");
    for (int k = 0; k < 2; k++) {
        if (!table_whole(table, table->cell[k], "index", 0, INT32_MAX - 2, &index[k], error))
            return false;
        range->least = index[k] < range->least ? index[k] : range->least;
        range->most = index[k] > range->most ? index[k] : range->most;
    }
    return (width == 2 || table_number(table, table->cell[2], &value, error)) &&
           reader_add(reader, index[0], index[1], value, error);
}

static bool read_entries(matrix_reader *reader, index_range *range, expwalk_error *error)
{
    text_table *table = &reader->table;
    int32_t width = table->next < table->sample_count ? table->sample[table->next].cells.count : 0;
    *range = (index_range){INT32_MAX, 0};
    do {
        if (!table_next(table, error) || (table->count && !read_entry(reader, width, range, error)))
            return false;
    } while (table->count);
    return true;
}

/* Skips any title, and a header that leaves the columns in their order. */
static bool skip_titles(text_table *table, expwalk_error *error)
{
    edge_layout layout;
    if (edge_layout_detect(table, &layout, error) && (layout.from != 0 || layout.to != 1))
        return table_fail_at(
            table, table->sample[0].line, error,
            "the header does not have the row and the column first, in that order");
    if (clues_titles(table) < 0)
        return table_fail_at(table, 0, error, "there are no rows of numbers");
    table_skip_titles(table, clues_titles(table));
    return true;
}

/* Labels the rows 0, 1, ..., so that they are asked for as the file writes them. */
static bool label_from_0(sparse_matrix *matrix, int32_t n, expwalk_error *error)
{
    enum {
        LABEL_BYTES = 110
    };
    if (!memory_check((double)n * LABEL_BYTES, "the table of labels", error))
        return false;
    matrix->labels = labels_new(true);
    bool done = matrix->labels || fail_memory(error);
    for (int32_t i = 0, node; done && i < n; i++) {
        label_buffer buffer;
        done = labels_add(matrix->labels, labels_name(NULL, i - 1, &buffer), &node, error);
    }
    return done;
}

/* Indices start at 0 if one is 0. With n = 0 the largest sets the size. */
static bool assemble(matrix_reader *reader, int32_t n, index_range range, bool mirror,
                     duplicate_rule usual, expwalk_error *error)
{
    triplet_list *list = &reader->entries;
    int32_t base = range.least > 0, needed = range.most + 1 - base;
    if (n && needed > n)
        return table_fail_at(&reader->table, 0, error,
                             "the indices run from %d to %d, beyond the size %d", range.least,
                             range.most, n);
    n = n ? n : needed;
    for (size_t k = 0; k < list->count; k++) {
        list->rows[k] -= base;
        list->columns[k] -= base;
    }
    bool summed = usual == DUPLICATES_SUM && !reader->options.duplicates;
    if (mirror && summed && !reader_check_triangle(reader, n, "leave out --undirected", error))
        return table_blame(&reader->table, 0, error);
    matrix_note(reader->matrix, "numbered from %d", base);
    if (!base && !label_from_0(reader->matrix, n, error))
        return table_blame(&reader->table, 0, error);
    return reader_assemble(reader, n, mirror, usual, error);
}

/* Takes n and m from the rows "n m", "n n m", or "n" and "m". */
static bool read_sizes(text_table *table, int32_t *n, int32_t *m, expwalk_error *error)
{
    int32_t columns;
    if (!table_next(table, error) ||
        !table_whole(table, table->cell[0], "size", 1, INT32_MAX - 1, n, error))
        return false;
    if (table->count == 3 &&
        !(table_whole(table, table->cell[1], "size", 1, INT32_MAX - 1, &columns, error) &&
          reader_check_square(table, *n, columns, error)))
        return false;
    bool split = table->count == 1;
    if (split && !table_next(table, error))
        return false;
    if (table->count > 3 || (split && table->count != 1))
        return table_fail(table, error, "the first row is not the counts \"n m\" or \"n n m\"");
    return table_whole(table, table->cell[table->count - 1], "count", 0, INT32_MAX, m, error) &&
           reader_check_size(table, (promised_size){.rows = *n, .entries = *m, .characters = 2},
                             error);
}

bool counted_read(matrix_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->table;
    edge_layout comments = {0};
    int32_t n, m;
    index_range range;
    if (!edge_comments_read(table, &comments, error) || !skip_titles(table, error) ||
        !read_sizes(table, &n, &m, error) || !read_entries(reader, &range, error))
        return false;
    int64_t count = (int64_t)reader->entries.count;
    if (count != m && count != 2 * (int64_t)m)
        return reader_fail_count(table, count, m, "edges", error);
    matrix_note(reader->matrix, "edges below a row of counts");
    return assemble(reader, n, range, reader_choose_mirror(reader, comments.direction),
                    DUPLICATES_MERGE, error);
}

/* The largest index in the sampled rows after the first; UINT64_MAX if one is no index. */
static uint64_t largest_index(const file_clues *clues)
{
    uint64_t largest = 0, index;
    for (int32_t i = 1; i < clues->count; i++) {
        const cell_list *row = &clues->row[i].cells;
        for (int32_t k = 0; k < 2; k++) {
            if (row->count < 2 || row->count > 3 || !number_is_whole(row->cell[k], &index))
                return UINT64_MAX;
            largest = index > largest ? index : largest;
        }
    }
    return largest;
}

/* Above rows as wide as itself, a first row "n n m" is an entry only if some index exceeds n. */
static bool settle_first_row(matrix_reader *reader, const uint64_t *size, index_range *range,
                             int32_t *n, expwalk_error *error)
{
    text_table *table = &reader->table;
    uint64_t count = reader->entries.count, most = (uint64_t)range->most;
    bool covers =
        most <= size[0] && most <= size[1] && size[0] && size[0] < INT32_MAX && size[1] < INT32_MAX;
    const table_row *first = &table->sample[table->titles];
    table->line = first->line;
    if (covers && size[2] == count) {
        *n = (int32_t)size[0];
        return reader_check_square(table, *n, (int32_t)size[1], error);
    }
    if (covers && count && size[0] == size[1])
        return table_fail(table, error,
                          "this may be an entry, or a size line above %llu entries too few or too "
                          "many: start the file with the true \"rows columns entries\"",
                          (unsigned long long)count);
    table->cell = first->cells.cell;
    table->count = 3;
    return read_entry(reader, 3, range, error);
}

bool bare_triplets_read(matrix_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->table;
    if (!skip_titles(table, error))
        return false;
    const table_row *first = &table->sample[table->next];
    int32_t n = 0, m = 0;
    uint64_t size[3];
    index_range range;
    bool sized =
        table->next + 1 < table->sample_count && first[0].cells.count != first[1].cells.count;
    bool doubtful = !sized && clues_wholes(&first->cells, 3, size);
    table->next += doubtful;
    if ((sized && !read_sizes(table, &n, &m, error)) || !read_entries(reader, &range, error) ||
        (doubtful && !settle_first_row(reader, size, &range, &n, error)))
        return false;
    if (sized && reader->entries.count != (size_t)m)
        return reader_fail_count(table, (int64_t)reader->entries.count, m, "entries", error);
    bool mirror = reader->options.direction == DIRECTION_UNDIRECTED;
    matrix_note(reader->matrix, "bare triplets, %s, size from the %s",
                mirror ? "symmetric (option)" : "general", n ? "first row" : "largest index");
    return assemble(reader, n, range, mirror, DUPLICATES_SUM, error);
}

evidence counted_evidence(file_clues *clues)
{
    uint64_t size[2], rest = (uint64_t)clues->total - 1;
    if (clues->count > 2 && clues_wholes(&clues->row[0].cells, 1, size) &&
        clues_wholes(&clues->row[1].cells, 1, size))
        return EVIDENCE_POSSIBLE;
    if (clues->count < 2 || !clues_wholes(&clues->row[0].cells, 2, size) ||
        largest_index(clues) > size[0])
        return EVIDENCE_NONE;
    /* Edges may be listed both ways. With more edges than nodes, m could be no node. */
    if (clues->total >= 0 && (rest == size[1] || (size[1] > 3 && rest == 2 * size[1])))
        return EVIDENCE_LIKELY;
    return clues->total < 0 || size[1] > size[0] ? EVIDENCE_POSSIBLE : EVIDENCE_NONE;
}

/* Whether the first row fits the whole file as a Matrix Market size line. */
static bool has_size_line(const file_clues *clues)
{
    uint64_t size[3], rest = (uint64_t)clues->total - 1, largest = largest_index(clues);
    if (clues->total < 0 || !clues_wholes(&clues->row[0].cells, 3, size))
        return false;
    label_buffer buffer;
    if (clues->edges)
        number_is_whole(labels_name(clues->edges->labels, clues->edges->n - 1, &buffer), &largest);
    if (largest > size[0] && largest > size[1])
        return false;
    /* Few edges fit any size by chance, and a file that has too few may be truncated. */
    return size[0] == size[1] ? size[2] >= rest && (rest || !size[2]) : size[2] == rest && rest > 8;
}

evidence bare_triplets_evidence(file_clues *clues)
{
    if (clues->count > 1 && clues->row[1].cells.count == 3 && counted_evidence(clues))
        return counted_evidence(clues);
    if (!clues->count || clues->row[0].cells.count != 3 || largest_index(clues) == UINT64_MAX)
        return EVIDENCE_NONE;
    return has_size_line(clues) && !clues->oriented ? EVIDENCE_LIKELY : EVIDENCE_POSSIBLE;
}
