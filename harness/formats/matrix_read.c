/* Chooses a file's format from the table, and reads it. An option decides first, then a mark in
 * the file, then the shape of its rows together with its ending. A file that shows nothing is an
 * edge list, unless by its end it has turned out to fit another format as well. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/formats/formats.h"

#define append(error, format, ...)                                                                 \
    describe_failure(error, (error)->code, "%s" format, (error)->message, __VA_ARGS__)

static bool fail_unread(const char *path, const file_format *format, expwalk_error *error)
{
    return fail(error, "%.400s: this is %s, which expwalk does not read; convert it: %s",
                strcmp(path, "-") == 0 ? "standard input" : path, format->title,
                format->conversion);
}

/* A file that cannot be opened as text may be a format that is itself an archive. */
static bool fail_unopened(const char *path, expwalk_error *error)
{
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    char bytes[256];
    const file_format *format = format_of_bytes(bytes, fread(bytes, 1, sizeof bytes, file), path);
    fclose(file);
    return format && fail_unread(path, format, error);
}

static evidence weigh(const file_format *format, file_clues *clues)
{
    bool excluded = clues->declared && format->read != edges_read;
    return format->weigh && !excluded ? format->weigh(clues) : EVIDENCE_NONE;
}

static const file_format *best_guess(const matrix_reader *reader, const char *path)
{
    const file_format *best = file_formats;
    evidence most = EVIDENCE_LIKELY;
    file_clues clues = clues_gather(&reader->table, &reader->options);
    for (const file_format *format = file_formats; format->name; format++) {
        evidence found = weigh(format, &clues);
        if (found && found < EVIDENCE_ENDING && format_ends(format, path))
            found = EVIDENCE_ENDING;
        if (found > most) {
            best = format;
            most = found;
        }
    }
    return best;
}

/* Appends to the message how to choose each format but `taken` that has `least` evidence. */
static void offer_formats(file_clues *clues, const file_format *taken, evidence least,
                          expwalk_error *error)
{
    for (const file_format *format = file_formats; format->name; format++) {
        if (format == taken || weigh(format, clues) < least)
            continue;
        if (format->read)
            append(error, "; for %s give --format %s", format->title, format->name);
        else
            append(error, "; for %s convert it: %s", format->title, format->conversion);
    }
}

/* Returns `done`, unless the edge list is likely another format too. Adds hints to a failure. */
static bool review_guess(const matrix_reader *reader, const file_format *taken, bool done,
                         expwalk_error *error)
{
    file_clues clues = clues_gather(&reader->table, &reader->options);
    clues.edges = done ? reader->matrix : NULL;
    for (const file_format *rival = taken + 1; taken == file_formats && rival->name; rival++)
        if (weigh(rival, &clues) >= EVIDENCE_LIKELY) {
            table_describe(&reader->table, clues.line, error, "%s: give --format %s only if %s",
                           rival->sign, taken->name,
                           rival->otherwise ? rival->otherwise : "each row is one edge");
            offer_formats(&clues, taken, EVIDENCE_LIKELY, error);
            return false;
        }
    if (done)
        return true;
    if (taken != file_formats)
        append(error, "; the file was taken for %s", taken->title);
    offer_formats(&clues, taken, EVIDENCE_POSSIBLE, error);
    return false;
}

static bool sample(matrix_reader *reader, expwalk_error *error)
{
    char separator = reader->options.separator;
    return table_sample(&reader->table, separator, error) &&
           (separator || clues_reconsider_separator(&reader->table, error));
}

static bool read_as(matrix_reader *reader, const file_format *format, const char *path,
                    expwalk_error *error)
{
    const text_table *table = &reader->table;
    if (!format->read)
        return fail_unread(path, format, error);
    const char *needless = reader->options.separator && format->by_lines       ? "separator"
                           : reader->options.duplicates && !format->duplicates ? "duplicates"
                                                                               : NULL;
    if (needless)
        return table_fail_at(table, 0, error, "--%s does not apply to %s", needless, format->title);
    if (table->banner.text && format->read != market_read)
        return table_fail_at(table, table->banner.line, error,
                             "--format %s contradicts the Matrix Market banner", format->name);
    return format->read(reader, error);
}

static bool read_by_shape(matrix_reader *reader, const char *path, expwalk_error *error)
{
    if (!sample(reader, error))
        return false;
    const file_format *format = best_guess(reader, path);
    bool done = read_as(reader, format, path, error);
    if (!format->read || reader->table.banner.text || (!done && error->code != EXPWALK_EINPUT))
        return done;
    return review_guess(reader, format, done, error);
}

static bool read_file(matrix_reader *reader, const char *path, expwalk_error *error)
{
    text_table *table = &reader->table;
    const file_format *format = NULL;
    if (reader->options.format && !(format = format_named(reader->options.format, error)))
        return false;
    if (!table_start(table, path, error))
        return fail_unopened(path, error);
    size_t size;
    const char *start = text_first_bytes(table->text, &size);
    format = format ? format : format_of_bytes(start, size, path);
    if (!format && !text_peek(table->text, &start, error))
        return false;
    format = format ? format : format_of_text(start);
    if (!format)
        return read_by_shape(reader, path, error);
    table->tags = format->tags;
    return (format->by_lines || !format->read || sample(reader, error)) &&
           read_as(reader, format, path, error);
}

bool matrix_read(const char *path, const matrix_options *options, sparse_matrix *matrix,
                 expwalk_error *error)
{
    matrix_reader reader = {.options = options ? *options : (matrix_options){0}, .matrix = matrix};
    *matrix = (sparse_matrix){0};
    bool done = read_file(&reader, path, error);
    matrix_note_count(matrix, reader.table.titles, "header row", "skipped");
    matrix_note_count(matrix, reader.table.comment_lines, "comment", "skipped");
    reader_close(&reader);
    if (done && reader.options.transpose) {
        matrix_note(matrix, "transposed");
        done = matrix_transpose(matrix, error);
    }
    if (!done)
        matrix_free(matrix);
    return done;
}
