#include "harness/sweep/ini.h"

#include <ini.h>

#include "harness/formats/text.h"

enum {
    MAX_SECTION = 48, /* inih cuts longer names short */
    MAX_ENTRIES = 10000,
    MAX_CONTINUATIONS = 1000,
};

/* inih splits lines of over 200 bytes and never reports an empty section. So it is given only the
 * start of each line, the value being taken from the whole; and an empty key after each header. */
typedef struct {
    text_reader *reader;
    ini_entries *entries;
    const char *line;
    long number;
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
    word_list parts = {0};
    bool good = true, continues = true;
    for (char *line;
         continues && (good = text_next(source->reader, &line, source->error)) && line;) {
        line = trim(line);
        if (!parts.count)
            source->number = (long)text_line_number(source->reader);
        if (*line == ';' || *line == '#' || (!*line && !parts.count))
            continue;
        size_t length = strlen(line);
        continues = length && line[length - 1] == '\\';
        line[length - continues] = 0;
        line = trim(line);
        LIST_ADD(parts, word_unicode(line));
        if (!word_is(line, parts.items[parts.count - 1]))
            good = text_fail(source->reader, source->error, "this line is not UTF-8");
        else if (parts.count > MAX_CONTINUATIONS)
            good = text_fail(source->reader, source->error, "more than %d continued lines",
                             MAX_CONTINUATIONS);
        continues &= good;
    }
    source->line = parts.count ? words_join(parts, " ") : NULL;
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
    if (source->entries->count > MAX_ENTRIES)
        return text_fail(source->reader, source->error, "more than %d keys", MAX_ENTRIES);
    if (!next_line(source))
        return false;
    const char *line = source->line;
    bool is_title = source->may_be_title && line && *line != '[' && !strchr(line, '=');
    source->may_be_title = false;
    if (is_title && !next_line(source))
        return false;
    line = source->line;
    source->awaits_entry = line;
    source->after_header = line && *line == '[';
    return !source->after_header || check_header(source, line);
}

static char *supply(char *buffer, int size, void *context)
{
    feed *source = context;
    if (source->after_header) {
        source->after_header = false;
        source->line = "=";
    } else if (!advance(source)) {
        source->failed = true;
    }
    if (source->failed || !source->line)
        return NULL;
    snprintf(buffer, size, "%.*s\n", size - 2, source->line);
    return buffer;
}

static int take(void *context, const char *section, const char *key, const char *value_start)
{
    (void)value_start;
    feed *source = context;
    const char *line = source->line, *separator = strpbrk(line, "=:");
    if (!separator || (!*key && separator[1]))
        return 0;
    const char *value = separator + 1;
    source->awaits_entry = false;
    LIST_ADD(*source->entries, (ini_entry){word_format("%s", section), word_format("%s", key),
                                           value + strspn(value, " \t"), source->number});
    return 1;
}

bool ini_read(const char *path, ini_entries *entries, expwalk_error *error)
{
    feed source = {
        .reader = text_open(path, error), .entries = entries, .may_be_title = true, .error = error};
    if (!source.reader)
        return false;
    if (ini_parse_stream(supply, &source, take, &source) && !source.failed)
        source.failed = !text_fail(source.reader, error, "expected [SECTION] or KEY = VALUE");
    text_close(source.reader);
    return !source.failed;
}
