/* The text that Octave's `save` writes: for each variable, lines "# KEY: VALUE" and then its data.
 * The one square matrix among the variables is read. */
#include <stdio.h>
#include <string.h>

#include "harness/formats/number.h"
#include "harness/formats/readers.h"

typedef enum {
    SKIPPED,
    SPARSE,   /* a line is "i j value" */
    DIAGONAL, /* a line is a_ii */
    ROWS,
    COLUMNS, /* a line is one value, down the columns */
    SIZES    /* the next line has the sizes, and COLUMNS follow */
} octave_layout;

typedef struct {
    char name[64], type[32];
    int32_t rows, nnz;
    octave_layout layout;
    int64_t lines, promised; /* of data */
} octave_variable;

typedef struct {
    matrix_reader *file;
    octave_variable current, chosen;
    int64_t variables;
} octave_reader;

/* What follows "# KEY: ", or NULL. */
static const char *value_of(const char *line, const char *key)
{
    line += strspn(line, " \t");
    if (*line != '#' && *line != '%')
        return NULL;
    line += 1 + strspn(line + 1, " \t");
    size_t length = strlen(key);
    bool found = strncmp(line, key, length) == 0 && line[length] == ':';
    return found ? line + length + 1 + strspn(line + length + 1, " \t") : NULL;
}

/* Copies what is fit to print, without blanks at the end. */
static void copy_word(char *to, size_t size, const char *from)
{
    size_t length = 0;
    for (; from[length] >= ' ' && from[length] <= '~' && length + 1 < size; length++)
        to[length] = from[length];
    while (length && to[length - 1] == ' ')
        length--;
    to[length] = 0;
}

/* With its sizes known, the variable is chosen if it is a square matrix. */
static bool consider(octave_reader *reader, const char *columns_text, octave_layout full,
                     expwalk_error *error)
{
    const text_table *table = &reader->file->table;
    octave_variable *variable = &reader->current;
    int32_t n = variable->rows, columns;
    bool sparse = strstr(variable->type, "sparse");
    variable->layout = SKIPPED;
    if (!table_whole(table, columns_text, "column count", 0, INT32_MAX - 1, &columns, error))
        return false;
    if (!strstr(variable->type, "matrix") || n != columns || !n)
        return true;
    if (strstr(variable->type, "complex"))
        return table_fail(table, error,
                          "%s: complex values are not read from this format; write Matrix Market",
                          variable->name);
    if (reader->chosen.rows)
        return table_fail(
            table, error,
            "both %s and %s are square matrices: keep the one to use, by \"save -text FILE NAME\"",
            reader->chosen.name, variable->name);
    variable->layout = sparse ? SPARSE : strstr(variable->type, "diagonal") ? DIAGONAL : full;
    variable->promised = sparse ? variable->nnz : variable->layout == COLUMNS ? (int64_t)n * n : n;
    reader->chosen = *variable;
    promised_size size = {.rows = n,
                          .entries = variable->promised,
                          .characters = 2,
                          .dense = !sparse,
                          .valued = true};
    return reader_check_size(table, size, error);
}

static bool read_sparse_entry(octave_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    int32_t n = reader->current.rows, i, j;
    double value;
    return table_whole(table, table->cell[0], "row index", 1, n, &i, error) &&
           table_whole(table, table->cell[1], "column index", 1, n, &j, error) &&
           table_number(table, table->cell[2], &value, error) &&
           reader_add(reader->file, i - 1, j - 1, value, error);
}

static bool read_data(octave_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    octave_variable *variable = &reader->current;
    octave_layout layout = variable->layout;
    int32_t n = variable->rows, width = layout == SPARSE  ? 3
                                        : layout == SIZES ? 2
                                        : layout == ROWS  ? n
                                                          : 1;
    if (table->count != width)
        return table_fail(table, error, "a line of %s has %d field%s, and this has %d",
                          variable->name, width, width == 1 ? "" : "s", table->count);
    if (layout == SIZES)
        return table_whole(table, table->cell[0], "row count", 0, INT32_MAX - 1, &variable->rows,
                           error) &&
               consider(reader, table->cell[1], COLUMNS, error);
    int64_t line = variable->lines++;
    if (line == variable->promised)
        return reader_fail_count(table, line + 1, line, "lines of data", error);
    if (layout == SPARSE)
        return read_sparse_entry(reader, error);
    for (int32_t k = 0; k < width; k++) {
        int64_t j = layout == ROWS ? k : layout == COLUMNS ? line / n : line;
        double value;
        if (!table_number(table, table->cell[k], &value, error) ||
            (value != 0 &&
             !reader_add(reader->file, (int32_t)(line % n), (int32_t)j, value, error)))
            return false;
    }
    return true;
}

static bool end_variable(octave_reader *reader, expwalk_error *error)
{
    octave_variable ended = reader->current;
    reader->current = (octave_variable){0};
    return ended.lines == ended.promised ||
           reader_fail_count(&reader->file->table, ended.lines, ended.promised, "lines of data",
                             error);
}

/* A key counts only before the variable's data. */
static bool read_key(octave_reader *reader, const char *line, expwalk_error *error)
{
    const text_table *table = &reader->file->table;
    octave_variable *variable = &reader->current;
    const char *value;
    if (variable->layout != SKIPPED)
        return true;
    if ((value = value_of(line, "type")))
        copy_word(variable->type, sizeof variable->type, value);
    if ((value = value_of(line, "ndims")) && strcmp(value, "2") == 0)
        variable->layout = SIZES;
    if ((value = value_of(line, "nnz")))
        return table_whole(table, value, "entry count", 0, INT32_MAX, &variable->nnz, error);
    if ((value = value_of(line, "rows")))
        return table_whole(table, value, "row count", 0, INT32_MAX - 1, &variable->rows, error);
    return !(value = value_of(line, "columns")) || consider(reader, value, ROWS, error);
}

static bool read_line(octave_reader *reader, char *line, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    line += strspn(line, " \t");
    for (char *end = strchr(line, 0); end > line && (end[-1] == ' ' || end[-1] == '\t');)
        *--end = 0;
    const char *name = value_of(line, "name");
    if (name) {
        bool done = end_variable(reader, error);
        copy_word(reader->current.name, sizeof reader->current.name, name);
        reader->variables++;
        return done;
    }
    if (*line == '#' || *line == '%')
        return read_key(reader, line, error);
    return !*line || reader->current.layout == SKIPPED ||
           (table_cut(table, line, error) && read_data(reader, error));
}

bool octave_read(matrix_reader *file, expwalk_error *error)
{
    octave_reader reader = {.file = file};
    const octave_variable *chosen = &reader.chosen;
    char *line;
    do {
        if (!table_next_line(&file->table, &line, error) ||
            !(line ? read_line(&reader, line, error) : end_variable(&reader, error)))
            return false;
    } while (line);
    if (!chosen->rows)
        return table_fail_at(&file->table, 0, error,
                             "no variable is a square matrix, sparse, full or diagonal");
    matrix_note(file->matrix, "Octave text, %s %s", chosen->type, chosen->name);
    matrix_note_count(file->matrix, reader.variables > 1 ? reader.variables - 1 : 0,
                      "other variable", "skipped");
    return reader_check_direction(file, 0, chosen->type, error) &&
           reader_assemble(file, chosen->rows, 0, DUPLICATES_SUM, error);
}

/* A first variable that lists edges has no mark, but the rows of a second must not join it. */
evidence octave_evidence(file_clues *clues)
{
    const text_table *table = clues->table;
    int variables = 0;
    for (int32_t i = 1; i < table->comment_count; i++) {
        const char *type = value_of(table->comments[i].text, "type");
        variables += type && value_of(table->comments[i - 1].text, "name") &&
                     (variables || strstr(type, "matrix"));
    }
    return variables > 1 ? EVIDENCE_LIKELY : EVIDENCE_NONE;
}
