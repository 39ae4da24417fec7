/* Looks a format up by its name, a file's ending, or the marks at a file's start. */
#include <ctype.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

#include "harness/formats/formats.h"

enum {
    MAGIC_BYTES = 64,   /* in which a magic string must lie */
    BINARY_BYTES = 256, /* in which a binary file has a NUL */
    OPENING_LINES = 32, /* that are searched for a mark, besides comments */
    LINE_BYTES = 200    /* that are searched of each */
};

static bool is_among(const char *word, size_t length, const char *words)
{
    char spaced[32];
    return words && length + 2 < sizeof spaced &&
           snprintf(spaced, sizeof spaced, " %.*s ", (int)length, word) > 2 &&
           strcasestr(words, spaced);
}

const file_format *format_named(const char *name, expwalk_error *error)
{
    for (const file_format *format = file_formats; format->name; format++)
        if (strcasecmp(name, format->name) == 0 || is_among(name, strlen(name), format->endings))
            return format;
    describe_failure(error, EXPWALK_EINPUT, "unknown format '%.50s': use %s", name,
                     file_formats->name);
    for (const file_format *format = file_formats + 1; format->read; format++)
        describe_failure(error, EXPWALK_EINPUT, "%s, %s", error->message, format->name);
    return NULL;
}

bool format_ends(const file_format *format, const char *path)
{
    const char *end = strchr(path, 0), *dot;
    while ((dot = memrchr(path, '.', (size_t)(end - path)))) {
        size_t length = (size_t)(end - dot - 1);
        if (!is_among(dot + 1, length, " gz bz2 xz zst zip tar tgz txt "))
            return is_among(dot + 1, length, format->endings);
        end = dot;
    }
    return false;
}

const file_format *format_of_bytes(const char *bytes, size_t size, const char *path)
{
    const char *nul = memchr(bytes, 0, size < BINARY_BYTES ? size : BINARY_BYTES);
    if (!nul)
        return NULL;
    for (const file_format *format = file_formats; format->name; format++)
        if (format->magic && memmem(bytes, size < MAGIC_BYTES ? size : MAGIC_BYTES, format->magic,
                                    strlen(format->magic)))
            return format;
    /* Text in UTF-16 or UTF-32 has NULs too, but never four in a row. */
    bool binary = memmem(bytes, size < BINARY_BYTES ? size : BINARY_BYTES, "\0\0\0\0", 4);
    for (const file_format *format = file_formats; binary && format->name; format++)
        if (format->magic && format_ends(format, path))
            return format;
    return NULL;
}

/* Appends the line without its outer blanks, in ASCII, and with one newline if it is not empty. */
static char *append_line(char *to, const char *line, size_t length)
{
    char *start = to;
    for (size_t k = 0; k < length && to - start < LINE_BYTES; k++) {
        bool blank = isspace((unsigned char)line[k]) || (unsigned char)line[k] >= 0x80;
        if (!blank || (to > start && to[-1] != ' '))
            *to++ = (char)(blank ? ' ' : line[k]);
    }
    to -= to > start && to[-1] == ' ';
    if (to > start)
        *to++ = '\n';
    return to;
}

/* The first lines, tidied. Of the comments, only those that start with # can hold a mark. */
static void take_opening(const char *text, char *opening, size_t size)
{
    char *to = opening;
    for (int lines = 0, comments = 0;
         *text && lines < OPENING_LINES && to + LINE_BYTES + 2 < opening + size;) {
        size_t length = strcspn(text, "\r\n");
        char *line = to;
        to = append_line(to, text, length);
        text += length + (text[length] != 0);
        if (to == line)
            continue;
        bool aside = *line == '%' || (*line == 'c' && isspace((unsigned char)line[1]));
        if (aside || (*line == '#' && ++comments > OPENING_LINES))
            to = line;
        else
            lines += *line != '#';
    }
    *to = 0;
}

static bool has_mark(const char *opening, const char *mark)
{
    regex_t pattern;
    if (regcomp(&pattern, mark, REG_EXTENDED | REG_ICASE | REG_NEWLINE | REG_NOSUB) != 0)
        return false;
    bool found = regexec(&pattern, opening, 0, NULL, 0) == 0;
    regfree(&pattern);
    return found;
}

const file_format *format_of_text(const char *text)
{
    char opening[(2 * OPENING_LINES + 2) * (LINE_BYTES + 1)];
    take_opening(text, opening, sizeof opening);
    for (const file_format *format = file_formats; format->name; format++)
        if (format->mark && has_mark(opening, format->mark))
            return format;
    return NULL;
}
