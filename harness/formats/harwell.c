/* Harwell-Boeing and Rutherford-Boeing: a title, counts of lines, the type and sizes, Fortran
 * formats, perhaps a line on right-hand sides; then compressed columns in those formats. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/formats/fortran.h"
#include "harness/formats/number.h"
#include "harness/formats/readers.h"

enum {
    POINTERS,
    INDICES,
    VALUES,
    SECTIONS
};

typedef struct {
    matrix_reader *file;
    char type[4]; /* such as RUA: the values, the symmetry, and whether it is assembled */
    int32_t n, entries;
    uint64_t lines[5]; /* in all, of each section, and of right-hand sides */
    fortran_format formats[SECTIONS];
    int32_t *column_start;
    int32_t column;
} harwell_reader;

static bool is_type_line(const char *line)
{
    line += strspn(line, " \t");
    return strlen(line) > 4 && strchr("RCIPQXrcipqx", line[0]) && strchr("SUHZRsuhzr", line[1]) &&
           strchr("AEae", line[2]) && isblank((unsigned char)line[3]) &&
           !line[3 + strspn(line + 3, "0123456789 \t")];
}

static bool next_filled_line(text_table *table, char **line, expwalk_error *error)
{
    while (table_next_line(table, line, error))
        if (!*line || (*line)[strspn(*line, " \t")])
            return true;
    return false;
}

/* Returns the type line, and takes the counts from the line above it. */
static bool find_type_line(harwell_reader *reader, char **line, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    int counts = 0;
    while (next_filled_line(table, line, error)) {
        if (!*line || table->line > TABLE_SAMPLE)
            return table_fail_at(
                table, 0, error,
                "there are no lines of counts and of a type such as RUA with its sizes");
        if (counts >= 4 && is_type_line(*line))
            return true;
        memset(reader->lines, 0, sizeof reader->lines);
        const char *next = *line;
        for (counts = 0; counts < 5 && (next = number_scan_digits(next, &reader->lines[counts]));)
            counts++;
    }
    return false;
}

static bool read_type(harwell_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    char *line, *type = reader->type;
    int32_t columns;
    if (!find_type_line(reader, &line, error) || !table_cut(table, line, error))
        return false;
    for (int k = 0; k < 3; k++)
        type[k] = (char)toupper((unsigned char)table->cell[0][k]);
    const char *refusal =
        type[0] == 'C'   ? "complex values are not read from this format; write Matrix Market"
        : type[2] == 'E' ? "elemental matrices are not supported: assemble it first"
        : !strchr("RIP", type[0]) ? "the values are in another file"
        : table->count < 4        ? "the rows, columns and entries must follow"
                                  : NULL;
    if (refusal)
        return table_fail(table, error, "type %s: %s", type, refusal);
    return table_whole(table, table->cell[1], "row count", 1, INT32_MAX - 1, &reader->n, error) &&
           table_whole(table, table->cell[2], "column count", 1, INT32_MAX - 1, &columns, error) &&
           table_whole(table, table->cell[3], "entry count", 0, INT32_MAX, &reader->entries,
                       error) &&
           reader_check_square(table, reader->n, columns, error);
}

static int section_count(const harwell_reader *reader)
{
    return !reader->entries ? INDICES : reader->type[0] == 'P' ? VALUES : SECTIONS;
}

static bool read_formats(harwell_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    char *line;
    if (section_count(reader) == SECTIONS && !reader->lines[1 + VALUES])
        return table_fail(table, error, "type %s has values, but the counts give them no lines",
                          reader->type);
    if (!next_filled_line(table, &line, error))
        return false;
    const char *next = line ? line : "";
    for (int section = 0; section < section_count(reader); section++)
        if (!fortran_parse(&next, &reader->formats[section], error))
            return table_blame(table, table->line, error);
    return true;
}

static bool take_pointer(harwell_reader *reader, int64_t k, double number, expwalk_error *error)
{
    double least = k == reader->n ? reader->entries : k ? reader->column_start[k - 1] : 0;
    double most = k ? reader->entries : 0;
    if (number != floor(number) || number - 1 < least || number - 1 > most)
        return table_fail(&reader->file->table, error,
                          "column pointer %lld is %.15g, not a whole number from %.0f to %.0f",
                          (long long)k + 1, number, least + 1, most + 1);
    reader->column_start[k] = (int32_t)(number - 1);
    return true;
}

static bool take_index(harwell_reader *reader, int64_t k, double number, expwalk_error *error)
{
    if (number != floor(number) || number < 1 || number > reader->n)
        return table_fail(&reader->file->table, error,
                          "the row index %.15g is not a whole number from 1 to %d", number,
                          reader->n);
    while (reader->column_start[reader->column + 1] <= k)
        reader->column++;
    return reader_add(reader->file, (int32_t)number - 1, reader->column, 1, error);
}

/* Adds entry k again in its own place, with its value. */
static bool take_value(harwell_reader *reader, int64_t k, double number, expwalk_error *error)
{
    triplet_list *entries = &reader->file->entries;
    entries->count = (size_t)k;
    return reader_add(reader->file, entries->rows[k], entries->columns[k], number, error);
}

static bool read_section(harwell_reader *reader, int section, expwalk_error *error)
{
    static const struct {
        const char *things;
        bool (*take)(harwell_reader *reader, int64_t k, double number, expwalk_error *error);
    } sections[SECTIONS] = {
        {"column pointers", take_pointer}, {"row indices", take_index}, {"values", take_value}};
    text_table *table = &reader->file->table;
    const fortran_format *format = &reader->formats[section];
    int64_t total = section == POINTERS ? reader->n + 1 : reader->entries;
    for (int64_t k = 0; k < total;) {
        char *line;
        double numbers[FORTRAN_FIELDS];
        int count = total - k < format->count ? (int)(total - k) : format->count;
        if (!next_filled_line(table, &line, error))
            return false;
        if (!line)
            return reader_fail_count(table, k, total, sections[section].things, error);
        if (section == POINTERS && !k && strchr("FfMm", *line))
            continue; /* the line on right-hand sides, which are full or like the matrix */
        if (!fortran_read(format, line, !text_line_ended(table->text), count, numbers, error))
            return table_blame(table, table->line, error);
        for (int i = 0; i < count; i++)
            if (!sections[section].take(reader, k++, numbers[i], error))
                return false;
    }
    return true;
}

static bool skip_right_sides(harwell_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    char *line;
    for (int64_t count = 0; next_filled_line(table, &line, error); count++) {
        if (!line) {
            matrix_note_count(reader->file->matrix, count, "line", "of right-hand sides skipped");
            return true;
        }
        if (!reader->lines[1 + SECTIONS] || is_type_line(line))
            return table_fail(table, error, "more follows the matrix: keep one matrix in a file");
    }
    return false;
}

/* Fails for entries that the symmetry forbids or leaves in doubt. */
static bool check_symmetry(const harwell_reader *reader, int mirror, expwalk_error *error)
{
    const matrix_reader *file = reader->file;
    const triplet_list *list = &file->entries;
    bool upper = false;
    for (size_t k = 0; mirror && k < list->count; k++) {
        upper |= list->rows[k] < list->columns[k];
        if (mirror < 0 && list->rows[k] == list->columns[k] &&
            (!list->values || list->values[k] != 0))
            return table_fail_at(&file->table, 0, error,
                                 "a skew-symmetric matrix has only zeros on its diagonal");
    }
    return !upper ||
           reader_check_triangle(file, reader->n, "make U the type's second letter", error) ||
           table_blame(&file->table, 0, error);
}

bool harwell_read(matrix_reader *file, expwalk_error *error)
{
    harwell_reader reader = {.file = file};
    if (!read_type(&reader, error))
        return false;
    int mirror = reader.type[1] == 'Z' ? -1 : reader.type[1] == 'S' || reader.type[1] == 'H';
    promised_size size = {.rows = 2 * (int64_t)reader.n,
                          .entries = reader.entries,
                          .characters = 1,
                          .valued = reader.type[0] != 'P',
                          .mirrored = mirror};
    if (!reader_check_direction(file, mirror, reader.type, error) ||
        !reader_check_size(&file->table, size, error) || !read_formats(&reader, error))
        return false;
    matrix_note(file->matrix, "Harwell-Boeing, type %s", reader.type);
    reader.column_start = expwalk_allocate((size_t)reader.n + 1, sizeof *reader.column_start);
    bool done = reader.column_start || fail_memory(error);
    for (int section = 0; done && section < section_count(&reader); section++)
        done = read_section(&reader, section, error);
    free(reader.column_start);
    return done && skip_right_sides(&reader, error) && check_symmetry(&reader, mirror, error) &&
           reader_assemble(file, reader.n, mirror, DUPLICATES_SUM, error);
}

/* A damaged header lacks the mark, but still has a format such as (16I5). */
evidence harwell_evidence(file_clues *clues)
{
    const text_table *table = clues->table;
    for (int32_t i = 0; i < table->sample_count && i <= TABLE_TITLES; i++) {
        const char *text = table->sample_text[i];
        fortran_format format;
        expwalk_error ignored;
        if (fortran_parse(&text, &format, &ignored))
            return EVIDENCE_POSSIBLE;
    }
    return EVIDENCE_NONE;
}
