#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/memory.h"
#include "harness/formats/labels.h"
#include "harness/formats/market.h"
#include "harness/formats/number.h"
#include "harness/formats/vector.h"

typedef struct {
    matrix_reader file;
    const node_labels *labels;
    int32_t n, max_count;
    vector_columns *columns;
} vector_reader;

/* What the first cell of each row is. */
typedef enum {
    KEY_NONE,
    KEY_LABEL,
    KEY_FROM_0,
    KEY_FROM_1
} row_key;

static bool allocate_columns(vector_reader *reader, int32_t count, int64_t line, double fill,
                             expwalk_error *error)
{
    if (count > reader->max_count)
        return table_fail_at(&reader->file.table, line, error,
                             "there are %d columns of values, and at most %d can be used", count,
                             reader->max_count);
    size_t total = (size_t)reader->n * (size_t)count;
    if (!memory_check((double)total * sizeof(double), "the vector", error))
        return table_blame(&reader->file.table, 0, error);
    double *values = expwalk_allocate(total, sizeof *values);
    if (!values)
        return fail_memory(error);
    for (size_t k = 0; k < total; k++)
        values[k] = fill;
    *reader->columns = (vector_columns){reader->n, count, values, .guess = reader->columns->guess};
    return true;
}

bool vector_widen(vector_columns *columns, expwalk_error *error)
{
    size_t total = (size_t)columns->n * (size_t)columns->count;
    columns->is_complex =
        columns->is_complex || complex_widen(&columns->values, total, total, error);
    return columns->is_complex;
}

static double *number_at(const vector_columns *columns, int32_t row, int32_t column)
{
    return columns->values + parts_of(columns) * ((size_t)column * (size_t)columns->n + row);
}

static bool read_cell(vector_reader *reader, const char *cell, int32_t row, int32_t column,
                      expwalk_error *error)
{
    double z[2];
    bool is_complex;
    if (!table_complex(&reader->file.table, cell, z, &is_complex, error) ||
        (is_complex && !vector_widen(reader->columns, error)))
        return false;
    memcpy(number_at(reader->columns, row, column), z, parts_of(reader->columns) * sizeof *z);
    return true;
}

static bool read_market(vector_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file.table;
    market_header header;
    if (!market_read_header(table, &header, error))
        return false;
    bool lying = header.rows == 1 && header.columns == reader->n;
    if (header.rows != reader->n && !lying)
        return table_fail(table, error, "the vector has %d rows, and the matrix has %d",
                          header.rows, reader->n);
    sparse_matrix entries = {0};
    reader->file.matrix = &entries;
    bool done = allocate_columns(reader, lying ? 1 : header.columns, table->line, 0, error) &&
                (!header.is_complex || vector_widen(reader->columns, error)) &&
                market_read_entries(&reader->file, &header, error);
    size_t parts = parts_of(&entries);
    for (int32_t i = 0; done && i < header.rows; i++)
        for (int32_t k = entries.row_start[i]; k < entries.row_start[i + 1]; k++) {
            int32_t j = entries.columns[k];
            memcpy(number_at(reader->columns, lying ? j : i, lying ? 0 : j),
                   entries.values ? entries.values + parts * k : &(double){1},
                   parts * sizeof(double));
        }
    matrix_free(&entries);
    reader->file.matrix = NULL;
    return done;
}

/* Whether the row is numbers, perhaps after a label. */
static bool is_data(const vector_reader *reader, const cell_list *row)
{
    for (int32_t k = 0; k < row->count; k++)
        if (!complex_is_number(row->cell[k]) &&
            (k || !reader->labels || labels_find(reader->labels, row->cell[0]) < 0))
            return false;
    return row->count > 0;
}

/* A row that is wrongly skipped leaves too few, so this cannot misread a file. */
static void skip_titles(vector_reader *reader)
{
    text_table *table = &reader->file.table;
    while (table->next + 1 < table->sample_count && table->next < TABLE_TITLES &&
           !is_data(reader, &table->sample[table->next].cells))
        table->next++;
}

/* Columns are taken in order, so a header must not speak of another order or of more columns. */
static bool check_header(const text_table *table, expwalk_error *error)
{
    if (!table->next)
        return true;
    const table_row *header = &table->sample[table->next - 1];
    int32_t width = table->sample[table->next].cells.count;
    if (table->separator != ' ' && header->cells.count > width)
        return table_fail_at(table, table->sample[table->next].line, error,
                             "the row has fewer fields than the header's %d", header->cells.count);
    uint64_t last = 0, term;
    for (int32_t k = 0; k < header->cells.count; k++) {
        const char *cell = header->cells.cell[k];
        if ((*cell != 'f' && *cell != 'F') || !number_is_whole(cell + 1 + (cell[1] == '_'), &term))
            continue;
        if (term < last)
            return table_fail_at(table, header->line, error,
                                 "put the columns in the order f0, f1, ...");
        last = term;
    }
    return true;
}

static bool fail_short(const vector_reader *reader, int32_t rows, int32_t titles,
                       expwalk_error *error)
{
    const text_table *table = &reader->file.table;
    if (!titles)
        return table_fail(table, error, "the vector ends after %d rows, and the matrix has %d",
                          rows, reader->n);
    return table_fail(table, error,
                      "the vector ends after %d rows, and the matrix has %d; line %lld, \"%.40s\", "
                      "holds no valid row and was taken for a header",
                      rows, reader->n, (long long)table->sample[titles - 1].line,
                      table->sample_text[titles - 1]);
}

/* Whether rows of two fields are one column of values, if they can be. */
static bool expects_one_column(const vector_reader *reader)
{
    const text_table *table = &reader->file.table;
    return reader->max_count == 1 ||
           (reader->max_count == VECTOR_ANY_COLUMNS && table->sample[table->next].cells.count <= 2);
}

/* Whether the sampled rows start with distinct nodes; a few strangers are taken for mistakes. */
static bool starts_with_labels(const vector_reader *reader)
{
    const text_table *table = &reader->file.table;
    int32_t nodes[TABLE_SAMPLE], found = 0;
    for (int32_t i = table->next; i < table->sample_count; i++) {
        const cell_list *row = &table->sample[i].cells;
        if (row->count < 2)
            return false;
        if (!complex_is_number(row->cell[0]))
            return true;
        int32_t node = labels_find(reader->labels, row->cell[0]);
        bool repeated = false;
        for (int32_t k = 0; k < found; k++)
            repeated |= nodes[k] == node;
        if (node >= 0 && !repeated)
            nodes[found++] = node;
    }
    /* With room for one column of values, a second can only be labels. */
    return 4 * found > (expects_one_column(reader) ? 2 : 3) * (table->sample_count - table->next);
}

static bool counts_from(const text_table *table, uint64_t start)
{
    for (int32_t i = table->next; i < table->sample_count; i++) {
        const cell_list *row = &table->sample[i].cells;
        uint64_t number;
        if (row->count < 2 || !number_is_whole(row->cell[0], &number) || number != start++)
            return false;
    }
    return true;
}

/* Row numbers are believed only where the column cannot be values, or under an empty heading. */
static row_key find_key(const vector_reader *reader)
{
    const text_table *table = &reader->file.table;
    if (reader->labels)
        return starts_with_labels(reader) ? KEY_LABEL : KEY_NONE;
    const cell_list *header = table->next ? &table->sample[table->next - 1].cells : NULL;
    if (!expects_one_column(reader) && !(header && header->count && !header->cell[0][0]))
        return KEY_NONE;
    return counts_from(table, 0) ? KEY_FROM_0 : counts_from(table, 1) ? KEY_FROM_1 : KEY_NONE;
}

/* Rows such as "0,5" are two columns, or one with a decimal comma. */
static bool settle_commas(vector_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file.table;
    bool all_pairs = true;
    if (table->separator != ',' || (table->next && table->sample[table->next - 1].cells.count == 2))
        return true;
    for (int32_t i = table->next; i < table->sample_count; i++) {
        const char *text = table->sample_text[i];
        if (!number_is_real(text) || text[strlen(text) - 1] == ',')
            return true;
        all_pairs &= table->sample[i].cells.count == 2;
    }
    row_key key = all_pairs ? find_key(reader) : KEY_NONE;
    if (key == KEY_LABEL)
        return true;
    if (key == KEY_NONE && (!all_pairs || expects_one_column(reader))) {
        reader->columns->guess = all_pairs ? "with decimal commas" : NULL;
        return table_separate(table, ' ', error);
    }
    return table_fail_at(table, table->sample[table->next].line, error,
                         "\"%.40s\" may be two columns or have a decimal comma: write a decimal "
                         "point, or separate columns with spaces",
                         table->sample_text[table->next]);
}

/* The row of the matrix that the current line, the `position`-th of the data, belongs to. */
static bool find_row(const vector_reader *reader, row_key key, int32_t position, int32_t *row,
                     expwalk_error *error)
{
    const text_table *table = &reader->file.table;
    const char *cell = table->cell[0];
    uint64_t number, expected = (uint64_t)position + (key == KEY_FROM_1);
    *row = position;
    if (key != KEY_LABEL)
        return key == KEY_NONE || (number_is_whole(cell, &number) && number == expected) ||
               table_fail(table, error, "the row number \"%.40s\" is out of sequence", cell);
    if (!row_named(reader->labels, reader->n, cell, row, error))
        return table_blame(table, table->line, error);
    return isnan(*number_at(reader->columns, *row, 0)) ||
           table_fail(table, error, "node \"%.40s\" is listed twice", cell);
}

static bool read_rows(vector_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file.table;
    const table_row *first = &table->sample[table->next];
    row_key key = find_key(reader);
    int32_t width = first->cells.count, keys = key != KEY_NONE, titles = table->next, row;
    if (!check_header(table, error) ||
        !allocate_columns(reader, width - keys, first->line, NAN, error))
        return false;
    if (key >= KEY_FROM_0 && !titles)
        reader->columns->guess = "after row numbers";
    for (int32_t i = 0; i < reader->n; i++) {
        if (!table_next(table, error))
            return false;
        if (!table->count)
            return fail_short(reader, i, titles, error);
        if (table->count != width)
            return table_fail(table, error, "the row has %d field%s, where line %lld has %d",
                              table->count, table->count == 1 ? "" : "s", (long long)first->line,
                              width);
        if (!find_row(reader, key, i, &row, error))
            return false;
        for (int32_t k = keys; k < width; k++)
            if (!read_cell(reader, table->cell[k], row, k - keys, error))
                return false;
    }
    return true;
}

/* All n values on one line. */
static bool read_line(vector_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file.table;
    if (!table_next(table, error) || !allocate_columns(reader, 1, table->line, 0, error))
        return false;
    for (int32_t i = 0; i < reader->n; i++)
        if (!read_cell(reader, table->cell[i], i, 0, error))
            return false;
    return true;
}

static bool read_plain(vector_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file.table;
    if (!table->sample_count)
        return table_fail_at(table, 0, error, "the file is empty, and the matrix has %d rows",
                             reader->n);
    skip_titles(reader);
    bool lying = table->next + 1 == table->sample_count &&
                 table->sample[table->next].cells.count == reader->n;
    bool done =
        lying ? read_line(reader, error) : settle_commas(reader, error) && read_rows(reader, error);
    if (!done || !table_next(table, error))
        return false;
    return !table->count ||
           table_fail(table, error, "the vector has more rows than the matrix's %d", reader->n);
}

static bool read_file(const char *path, vector_reader *reader, bool logarithms,
                      expwalk_error *error)
{
    text_table *table = &reader->file.table;
    *reader->columns = (vector_columns){0};
    bool done = table_start(table, path, error) && table_sample(table, 0, error);
    table->logarithms = logarithms;
    done = done && (table->banner.text ? read_market : read_plain)(reader, error);
    reader_close(&reader->file);
    if (!done) {
        free(reader->columns->values);
        *reader->columns = (vector_columns){0};
    }
    return done;
}

bool vector_read(const char *path, int32_t n, const node_labels *labels, int32_t max_count,
                 vector_columns *columns, expwalk_error *error)
{
    vector_reader reader = {.labels = labels, .n = n, .max_count = max_count, .columns = columns};
    return read_file(path, &reader, false, error);
}

bool vector_read_logarithms(const char *path, int32_t n, int32_t max_count, vector_columns *columns,
                            expwalk_error *error)
{
    vector_reader reader = {.n = n, .max_count = max_count, .columns = columns};
    return read_file(path, &reader, true, error);
}
