#include "harness/formats/table.h"

#include <stdlib.h>
#include <string.h>

void table_describe(const text_table *table, int64_t line, expwalk_error *error, const char *format,
                    ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_describe_line(table->text, line, error, format, arguments);
    va_end(arguments);
}

void table_locate(const text_table *table, int64_t line, expwalk_error *error)
{
    expwalk_code code = error->code;
    table_describe(table, line, error, "%s", error->message);
    error->code = code;
}

/* text_next, with spaces for the no-break spaces of text that was pasted from a page. */
static bool next_line(text_table *table, char **line, expwalk_error *error)
{
    if (!text_next(table->text, line, error))
        return false;
    char *to = *line ? strchr(*line, '\xc2') : NULL;
    if (!to)
        return true;
    for (const char *from = to; *from; to++) {
        bool space = from[0] == '\xc2' && from[1] == '\xa0';
        *to = *(space ? " " : from);
        from += space ? 2 : 1;
    }
    *to = 0;
    return true;
}

/* What follows "%%MatrixMarket", or NULL. */
static const char *after_banner(const char *line)
{
    static const char word[] = "MatrixMarket";
    line += strspn(line, " \t");
    /* A spreadsheet may quote the banner, but with a number after it that is a node's label. */
    line += *line == '"' && !strpbrk(line, "0123456789");
    size_t marks = strspn(line, "%");
    const char *text = line + marks + strspn(line + marks, " ");
    if (!marks || strncasecmp(text, word, sizeof word - 1) != 0)
        return NULL;
    /* "% MatrixMarket is a format" is a comment. */
    bool spaced = text > line + marks;
    text += sizeof word - 1;
    return !spaced || strcasestr(text, " coordinate ") || strcasestr(text, " array ") ? text : NULL;
}

bool table_is_tight(const char *comment)
{
    comment += strspn(comment, " \t");
    comment += *comment == '/';
    return *comment != '`' && !strchr(" \t#%/", comment[1]);
}

static bool is_comment(const text_table *table, const char *line)
{
    while (*line == ' ' || *line == '\t')
        line++;
    bool marked = *line == '#' || *line == '%' || (*line == '/' && line[1] == '/') ||
                  (*line == '`' && strncmp(line, "```", 3) == 0);
    return marked && !(table->tags && table_is_tight(line));
}

static bool keep_line(const text_table *table, const char *text, table_line *kept,
                      expwalk_error *error)
{
    *kept = (table_line){strdup(text), text_line_number(table->text)};
    return kept->text || fail_memory(error);
}

static bool keep_comment(text_table *table, const char *line, int32_t most, expwalk_error *error)
{
    table->comment_lines++;
    return table->comment_count >= most ||
           keep_line(table, line, &table->comments[table->comment_count++], error);
}

static void drop_sample(text_table *table)
{
    for (int32_t i = 0; i < table->sample_count; i++) {
        free(table->sample_text[i]);
        free(table->sample[i].storage);
        free(table->sample[i].cells.cell);
        table->sample[i] = (table_row){0};
    }
    table->sample_count = 0;
}

/* Rows before a banner can only be a title. */
static bool keep_banner(text_table *table, const char *text, expwalk_error *error)
{
    bool late = table->banner.text || table->sample_count > TABLE_TITLES;
    for (int32_t i = 0; i < table->sample_count; i++)
        late |= !table->sample_text[i][strspn(table->sample_text[i], "0123456789.eE+-,; \t")];
    if (late)
        return text_fail(table->text, error, "a Matrix Market banner in the middle of the file");
    table->titles = table->sample_count;
    drop_sample(table);
    return keep_line(table, text, &table->banner, error);
}

static bool sample_line(text_table *table, const char *line, expwalk_error *error)
{
    const char *banner = after_banner(line);
    if (banner)
        return keep_banner(table, banner, error);
    if (is_comment(table, line))
        return keep_comment(table, line, TABLE_COMMENTS / 2, error);
    /* Excel's "sep=;" says no more than the rows do. */
    bool hint = !table->sample_count && strncasecmp(line, "sep=", 4) == 0 && strlen(line) <= 5;
    if (hint || !line[strspn(line, " \t\f,;|\"")])
        return true;
    table->sample[table->sample_count].line = text_line_number(table->text);
    table->sample[table->sample_count].comments = table->comment_lines;
    table->sample_text[table->sample_count] = strdup(line);
    return table->sample_text[table->sample_count++] || fail_memory(error);
}

bool table_start(text_table *table, const char *path, expwalk_error *error)
{
    *table = (text_table){.text = text_open(path, error), .separator = ' '};
    return table->text;
}

bool table_sample(text_table *table, char separator, expwalk_error *error)
{
    while (table->sample_count < TABLE_SAMPLE && !table->ended) {
        char *line;
        if (!next_line(table, &line, error) || (line && !sample_line(table, line, error)))
            return false;
        table->ended = !line;
    }
    if (!separator)
        separator = cells_separator(table->sample_text, table->sample_count);
    return table_separate(table, separator, error);
}

void table_close(text_table *table)
{
    drop_sample(table);
    for (int32_t i = 0; i < table->comment_count; i++)
        free(table->comments[i].text);
    free(table->banner.text);
    free(table->streamed.cell);
    text_close(table->text);
}

static int32_t empty_on_left(const cell_list *cells)
{
    int32_t count = 0;
    while (count < cells->count && !cells->cell[count][0])
        count++;
    return count;
}

static void drop_margin(cell_list *cells, int32_t margin)
{
    if (!margin || empty_on_left(cells) < margin)
        return;
    cells->count -= margin;
    memmove(cells->cell, cells->cell + margin, (size_t)cells->count * sizeof *cells->cell);
}

bool table_separate(text_table *table, char separator, expwalk_error *error)
{
    table->separator = separator;
    table->margin = table->sample_count ? INT32_MAX : 0;
    for (int32_t i = 0; i < table->sample_count; i++) {
        table_row *row = &table->sample[i];
        free(row->storage);
        row->storage = strdup(table->sample_text[i]);
        if (!row->storage)
            return fail_memory(error);
        if (!cells_split(row->storage, separator, &row->cells, error))
            return table_blame(table, row->line, error);
        int32_t empty = empty_on_left(&row->cells);
        table->margin = empty < table->margin ? empty : table->margin;
    }
    for (int32_t i = 0; i < table->sample_count; i++)
        drop_margin(&table->sample[i].cells, table->margin);
    return true;
}

/* Only at the end is it known that no number settles what 1,234 means. */
static bool check_mark(const text_table *table, expwalk_error *error)
{
    if (!table->mark || table->mark_is_decimal)
        return true;
    return table_fail_at(
        table, table->mark_line, error,
        "\"%c\" may mark decimals or thousands: write decimals with \"%c\", and no "
        "thousands separator",
        table->mark, table->mark == ',' ? '.' : ',');
}

/* Cuts the next row that has cells into `streamed`, which stays empty at the end. */
static bool stream_row(text_table *table, expwalk_error *error)
{
    for (table->streamed.count = 0; !table->streamed.count;) {
        char *line;
        if (!next_line(table, &line, error))
            return false;
        table->line = text_line_number(table->text);
        if (!line) {
            table->ended = true;
            return check_mark(table, error);
        }
        if (is_comment(table, line)) {
            if (after_banner(line))
                return keep_banner(table, line, error);
            if (!keep_comment(table, line, TABLE_COMMENTS, error))
                return false;
        } else if (!cells_split(line, table->separator, &table->streamed, error)) {
            return table_blame(table, table->line, error);
        }
    }
    drop_margin(&table->streamed, table->margin);
    table->streamed_rows++;
    return true;
}

bool table_next(text_table *table, expwalk_error *error)
{
    const cell_list *cells = &table->streamed;
    while (table->next < table->sample_count && !table->sample[table->next].cells.count)
        table->next++;
    if (table->next < table->sample_count) {
        table->line = table->sample[table->next].line;
        cells = &table->sample[table->next++].cells;
    } else if (!stream_row(table, error)) {
        return false;
    }
    table->cell = cells->cell;
    table->count = cells->count;
    return true;
}

bool table_next_line(text_table *table, char **line, expwalk_error *error)
{
    bool done = next_line(table, line, error);
    table->line = text_line_number(table->text);
    return done;
}

bool table_cut(text_table *table, char *line, expwalk_error *error)
{
    bool done = cells_split(line, ' ', &table->streamed, error);
    table->cell = table->streamed.cell;
    table->count = table->streamed.count;
    return done || table_blame(table, table->line, error);
}

void table_skip_titles(text_table *table, int32_t count)
{
    table->next = table->titles = count;
}

int64_t table_position(const text_table *table)
{
    const table_row *last = table->next ? &table->sample[table->next - 1] : NULL;
    return table->line -
           (last && last->line == table->line ? last->comments : table->comment_lines);
}

int64_t table_total(const text_table *table)
{
    return table->ended ? table->sample_count + table->streamed_rows : -1;
}
