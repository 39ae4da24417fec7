#include "harness/formats/market.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness/formats/number.h"
#include "harness/formats/readers.h"

enum {
    OBJECT,
    FORMAT,
    FIELD,
    SYMMETRY,
    BANNER_WORDS
};

static bool is(const char *word, const char *other)
{
    return strcmp(word, other) == 0;
}

/* Cuts the banner into lower-case words, each of them known. */
static bool split_banner(text_table *table, const char **words, expwalk_error *error)
{
    static const char *const parts[] = {"object", "format", "field", "symmetry"};
    static const char *const known[] = {" matrix vector ", " coordinate array ",
                                        " real double integer unsigned-integer pattern complex ",
                                        " general symmetric skew-symmetric hermitian "};
    char *rest = table->banner.text, spaced[32];
    for (char *c = rest; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    for (int i = 0; i < BANNER_WORDS; i++) {
        words[i] = strtok_r(i ? NULL : table->banner.text, " \t,;\"", &rest);
        if (!words[i])
            return table_fail(table, error, "the banner lacks the %s, one of:%s", parts[i],
                              known[i]);
        snprintf(spaced, sizeof spaced, " %s ", words[i]);
        if (!strstr(known[i], spaced))
            return table_fail(table, error, "the banner's %s \"%.40s\" is not one of:%s", parts[i],
                              words[i], known[i]);
    }
    return true;
}

static bool read_banner(text_table *table, market_header *header, expwalk_error *error)
{
    const char *words[BANNER_WORDS];
    table->line = table->banner.line;
    if (!split_banner(table, words, error))
        return false;
    *header = (market_header){
        .vector = is(words[OBJECT], "vector"),
        .array = is(words[FORMAT], "array"),
        .pattern = is(words[FIELD], "pattern"),
        .integer = strstr(words[FIELD], "integer") != NULL,
        .is_complex = is(words[FIELD], "complex"),
        .hermitian = is(words[SYMMETRY], "hermitian"),
        .mirror = is(words[SYMMETRY], "skew-symmetric") ? -1 : !is(words[SYMMETRY], "general")};
    snprintf(header->description, sizeof header->description, "%s %s %s", words[FORMAT],
             words[FIELD], words[SYMMETRY]);
    if (header->pattern && header->array)
        return table_fail(table, error, "an array holds values, and cannot be a pattern");
    return true;
}

static bool read_size(text_table *table, int32_t cell, const char *what, int64_t least,
                      int64_t *size, expwalk_error *error)
{
    double value;
    const char *end = number_scan(table->cell[cell], &value);
    if (!end || *end || value != floor(value) || value < (double)least)
        return table_fail(table, error,
                          "the size line has \"%.40s\" %s, not a whole number from %lld",
                          table->cell[cell], what, (long long)least);
    if (value > INT32_MAX)
        return table_fail(table, error, "the size line has %.40s %s, more than the limit of %d",
                          table->cell[cell], what, INT32_MAX);
    *size = (int64_t)value;
    return true;
}

static int32_t index_cells(const market_header *header)
{
    return header->array ? 0 : header->vector ? 1 : 2;
}

static int32_t value_cells(const market_header *header)
{
    return header->pattern ? 0 : (int32_t)parts_of(header);
}

static bool read_size_line(text_table *table, market_header *header, expwalk_error *error)
{
    int32_t dimensions = header->vector ? 1 : 2;
    int64_t rows, columns = 1;
    if (!table_next(table, error))
        return false;
    header->size_line = table->line;
    if (table->count != dimensions + !header->array)
        return table_fail(table, error, "the size line \"rows%s%s\" is missing or malformed",
                          header->vector ? "" : " columns", header->array ? "" : " entries");
    if (!read_size(table, 0, "rows", 1, &rows, error) ||
        (!header->vector && !read_size(table, 1, "columns", 1, &columns, error)))
        return false;
    header->rows = (int32_t)rows;
    header->columns = (int32_t)columns;
    if (header->mirror && rows != columns)
        return table_fail(table, error, "a symmetric matrix must be square, and this is %d by %d",
                          header->rows, header->columns);
    if (!header->array)
        return read_size(table, dimensions, "entries", 0, &header->entries, error);
    header->entries = header->mirror ? rows * (rows + header->mirror) / 2 : rows * columns;
    return header->entries <= INT32_MAX ||
           table_fail(table, error, "the array has %lld entries, more than the limit of %d",
                      (long long)header->entries, INT32_MAX);
}

bool market_read_header(text_table *table, market_header *header, expwalk_error *error)
{
    return read_banner(table, header, error) && read_size_line(table, header, error);
}

static bool check_sizes(const text_table *table, const market_header *header, int32_t n,
                        expwalk_error *error)
{
    /* Zeros, which may fill an array, are not stored. */
    promised_size size = {.rows = n,
                          .entries = header->entries,
                          .characters = 2 * (index_cells(header) + value_cells(header)),
                          .dense = header->array,
                          .valued = !header->pattern,
                          .mirrored = header->mirror,
                          .is_complex = header->is_complex};
    return reader_check_size(table, size, error);
}

static bool read_index(const text_table *table, int32_t cell, int32_t size, int32_t *index,
                       expwalk_error *error)
{
    if (!table_whole(table, table->cell[cell], cell ? "column index" : "row index", 1, size, index,
                     error))
        return false;
    --*index;
    return true;
}

typedef struct {
    int32_t row, column;
    double value[2];
} market_entry;

static bool is_zero(const market_entry *entry)
{
    return entry->value[0] == 0 && entry->value[1] == 0;
}

/* In an array, moves *entry on down its column, or down the lower triangle's. */
static void step_array(const market_header *header, market_entry *entry)
{
    if (++entry->row < header->rows)
        return;
    entry->column++;
    entry->row = header->mirror ? entry->column + (header->mirror < 0) : 0;
}

static bool read_entry(text_table *table, const market_header *header, market_entry *entry,
                       expwalk_error *error)
{
    int32_t indices = index_cells(header), cells = indices + value_cells(header);
    if (table->count != cells)
        return table_fail(table, error, "an entry of \"%s\" has %d field%s, and this has %d",
                          header->description, cells, cells == 1 ? "" : "s", table->count);
    if (header->array)
        step_array(header, entry);
    if ((indices > 0 && !read_index(table, 0, header->rows, &entry->row, error)) ||
        (indices > 1 && !read_index(table, 1, header->columns, &entry->column, error)))
        return false;
    for (int32_t k = indices; k < cells; k++)
        if (!table_number(table, table->cell[k], &entry->value[k - indices], error))
            return false;
    if (header->integer && entry->value[0] != floor(entry->value[0]))
        return table_fail(table, error, "\"%.40s\" is not an integer, as the banner promises",
                          table->cell[indices]);
    if (header->mirror < 0 && entry->row == entry->column && !is_zero(entry))
        return table_fail(table, error, "a skew-symmetric matrix has only zeros on its diagonal");
    if (header->hermitian && entry->row == entry->column && entry->value[1] != 0)
        return table_fail(table, error, "a Hermitian matrix has only real numbers on its diagonal");
    return true;
}

/* *mixed_line is where entries have first been seen on both sides of the diagonal, or 0. */
static bool read_triplets(matrix_reader *reader, const market_header *header, int64_t *mixed_line,
                          expwalk_error *error)
{
    text_table *table = &reader->table;
    market_entry entry = {.row = header->mirror < 0 ? 0 : -1, .value = {1, 0}};
    bool lower = false, upper = false;
    for (int64_t k = 0; k < header->entries; k++) {
        if (!table_next(table, error))
            return false;
        if (!table->count)
            return table_fail(table, error,
                              "the file is truncated: it ends after %lld of the %lld entries that "
                              "line %lld promises",
                              (long long)k, (long long)header->entries,
                              (long long)header->size_line);
        if (!read_entry(table, header, &entry, error))
            return false;
        if (is_zero(&entry))
            continue;
        if (!reader_add_nonzero(reader, entry.row, entry.column, entry.value, header->is_complex,
                                error))
            return false;
        lower |= entry.row > entry.column;
        upper |= entry.row < entry.column;
        if (lower && upper && !*mixed_line)
            *mixed_line = table->line;
    }
    if (!table_next(table, error))
        return false;
    return !table->count ||
           table_fail(table, error, "there are more entries than the %lld that line %lld promises",
                      (long long)header->entries, (long long)header->size_line);
}

bool market_read_entries(matrix_reader *reader, const market_header *header, expwalk_error *error)
{
    text_table *table = &reader->table;
    int32_t n = header->rows > header->columns ? header->rows : header->columns;
    int64_t mixed_line = 0;
    reader->hermitian = header->hermitian;
    if (!check_sizes(table, header, n, error) || !read_triplets(reader, header, &mixed_line, error))
        return false;
    if (header->mirror && mixed_line &&
        !reader_check_triangle(reader, n, "write \"general\" in the banner", error))
        return table_blame(table, mixed_line, error);
    if (!header->array)
        matrix_note_count(reader->matrix, header->entries - (int64_t)reader->entries.count, "zero",
                          "skipped");
    return reader_assemble(reader, n, header->mirror, DUPLICATES_SUM, error);
}

evidence market_evidence(file_clues *clues)
{
    return clues->table->banner.text ? EVIDENCE_CERTAIN : EVIDENCE_NONE;
}

bool market_read(matrix_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->table;
    market_header header;
    if (!table->banner.text)
        return table_fail_at(table, 0, error, "there is no Matrix Market banner");
    if (!market_read_header(table, &header, error))
        return false;
    if (header.vector)
        return table_fail(table, error, "a square matrix is needed, and this vector is %d by 1",
                          header.rows);
    matrix_note(reader->matrix, "Matrix Market, %s", header.description);
    return reader_check_square(table, header.rows, header.columns, error) &&
           reader_check_direction(reader, header.mirror, header.description, error) &&
           market_read_entries(reader, &header, error);
}
