#include "harness/sweep/ini.h"

#include <ini.h>
#include <string.h>

#include "harness/formats/text.h"
#include "harness/sweep/words.h"

enum {
    MAX_SECTION = 48, /* inih cuts longer names short */
    MAX_ENTRIES = 10000,
    MAX_CONTINUATIONS = 1000,
};

/* inih splits lines of over 200 bytes and never reports an empty section. So it is given only the
 * start of each line, the value being taken from the whole; and an empty key after each header. */
typedef struct {
    text_reader *reader;
    json_t *entries, *line;
    int64_t number;
    bool after_header, awaits_entry, may_be_title, failed;
    expwalk_error *error;
} feed;

/* Of all that inih takes for space: it would join an indented line to the key before. */
static char *trim(char *text)
{
    static const char space[] = " \t\f\v";
    size_t length = strlen(text);
    while (length && strchr(space, text[length - 1]))
        text[--length] = 0;
    return text + strspn(text, space);
}

/* Sets source->line to the next line that says something, with its continuations, or to NULL. */
static bool next_line(feed *source)
{
    json_t *parts = json_array();
    bool good = true, continues = true;
    for (char *line;
         continues && (good = text_next(source->reader, &line, source->error)) && line;) {
        line = trim(line);
        if (!json_array_size(parts))
            source->number = text_line_number(source->reader);
        if (*line == ';' || *line == '#' || (!*line && !json_array_size(parts)))
            continue;
        size_t length = strlen(line);
        continues = length && line[length - 1] == '\\';
        line[length - continues] = 0;
        json_t *part = json_string(trim(line));
        if (json_array_append_new(parts, part))
            good = text_fail(source->reader, source->error, "this line is not UTF-8");
        else if (json_array_size(parts) > MAX_CONTINUATIONS)
            good = text_fail(source->reader, source->error, "more than %d continued lines",
                             MAX_CONTINUATIONS);
        continues &= good;
    }
    json_decref(source->line);
    source->line = json_array_size(parts) ? words_join(parts, " ") : NULL;
    json_decref(parts);
    return good;
}

static bool check_header(const feed *source, const char *line)
{
    size_t length = strcspn(line + 1, "]");
    if (!line[length + 1])
        return text_fail(source->reader, source->error, "a ']' is missing");
    if (length > MAX_SECTION)
        return text_fail(source->reader, source->error, "a section's name has at most %d bytes",
                         MAX_SECTION);
    const char *rest = line + length + 2;
    rest += strspn(rest, " \t");
    return !*rest || strchr(";#", *rest) ||
           text_fail(source->reader, source->error, "'%.50s' follows the section's name", rest);
}

static bool advance(feed *source)
{
    if (source->awaits_entry)
        return text_fail(source->reader, source->error, "expected [SECTION] or KEY = VALUE");
    if (json_array_size(source->entries) > MAX_ENTRIES)
        return text_fail(source->reader, source->error, "more than %d keys", MAX_ENTRIES);
    if (!next_line(source))
        return false;
    const char *line = json_string_value(source->line);
    bool is_title = source->may_be_title && line && *line != '[' && !strchr(line, '=');
    source->may_be_title = false;
    if (is_title && !next_line(source))
        return false;
    line = json_string_value(source->line);
    source->awaits_entry = line;
    source->after_header = line && *line == '[';
    return !source->after_header || check_header(source, line);
}

static char *supply(char *buffer, int size, void *context)
{
    feed *source = context;
    if (source->after_header) {
        source->after_header = false;
        json_string_set(source->line, "=");
    } else if (!advance(source)) {
        source->failed = true;
    }
    if (source->failed || !source->line)
        return NULL;
    snprintf(buffer, size, "%.*s\n", size - 2, json_string_value(source->line));
    return buffer;
}

static int take(void *context, const char *section, const char *key, const char *value_start)
{
    (void)value_start;
    feed *source = context;
    const char *line = json_string_value(source->line), *separator = strpbrk(line, "=:");
    if (!separator || (!*key && separator[1]))
        return 0;
    const char *value = separator + 1;
    source->awaits_entry = false;
    json_array_append_new(source->entries, json_pack("{ss ss ss sI}", "section", section, "key",
                                                     key, "value", value + strspn(value, " \t"),
                                                     "line", (json_int_t)source->number));
    return 1;
}

json_t *ini_read(const char *path, expwalk_error *error)
{
    feed source = {.reader = text_open(path, error), .may_be_title = true, .error = error};
    if (!source.reader)
        return NULL;
    source.entries = json_array();
    if (ini_parse_stream(supply, &source, take, &source) && !source.failed)
        source.failed = !text_fail(source.reader, error, "expected [SECTION] or KEY = VALUE");
    text_close(source.reader);
    json_decref(source.line);
    if (!source.failed)
        return source.entries;
    json_decref(source.entries);
    return NULL;
}
