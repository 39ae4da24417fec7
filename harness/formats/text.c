#include "harness/formats/text.h"

#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/formats/bytes.h"

enum {
    CHUNK = 1 << 16,  /* bytes read at a time */
    ROOM = 2 * CHUNK, /* enough for a chunk in UTF-8 */
    SNIFFED = 256     /* bytes that tell the encoding */
};

struct text_reader {
    char *name;
    byte_reader *bytes;
    const char *encoding; /* NULL for UTF-8, which needs no decoder */
    iconv_t decoder;
    char *text; /* text[start..end) is yet to be returned, and text[end] is NUL */
    size_t start, end, capacity;
    int64_t line;
    bool exhausted, after_return, line_ended;
    size_t raw_count;
    char raw[CHUNK]; /* read but not yet decoded */
};

/* The length of the printable UTF-8 character at `text`, or 0. */
static int printable_length(const unsigned char *text)
{
    if (text[0] < 0x80)
        return text[0] >= ' ' && text[0] != 0x7f;
    int length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
    uint32_t code = text[0] & (0x7f >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    static const uint32_t least[] = {0, 0, 0xa0, 0x800, 0x10000};
    bool valid = text[0] >= 0xc2 && text[0] <= 0xf4 && code >= least[length] && code <= 0x10ffff;
    return valid && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

void text_describe_line(const text_reader *reader, int64_t line, expwalk_error *error,
                        const char *format, va_list arguments)
{
    char cause[sizeof error->message];
    vsnprintf(cause, sizeof cause, format, arguments);
    if (line)
        describe_failure(error, EXPWALK_EINPUT, "%s:%lld: %s", reader->name, (long long)line,
                         cause);
    else
        describe_failure(error, EXPWALK_EINPUT, "%s: %s", reader->name, cause);
    /* Messages quote the input, and go to terminals and into JSON. */
    for (char *next = error->message; *next;) {
        int length = printable_length((unsigned char *)next);
        if (!length)
            *next = *next == '\t' ? ' ' : '?';
        next += length;
    }
}

void text_describe(const text_reader *reader, expwalk_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_describe_line(reader, reader->line, error, format, arguments);
    va_end(arguments);
}

/* Puts the path and the line before a message from below. */
static void locate(const text_reader *reader, expwalk_error *error)
{
    expwalk_code code = error->code;
    text_describe(reader, error, "%s", error->message);
    error->code = code;
}

/* By the byte-order mark, or else by where mostly-ASCII text has its zero bytes. */
static const char *wide_encoding(const char *head, size_t size)
{
    if (size >= 4 && memcmp(head, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(head, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    size_t zeros[2] = {0, 0}, units = (size < SNIFFED ? size : SNIFFED) / 2;
    for (size_t i = 0; i < 2 * units; i++)
        zeros[i % 2] += !head[i];
    if (units && (memcmp(head, "\xff\xfe", 2) == 0 || zeros[1] > units / 4 + zeros[0]))
        return "UTF-16LE";
    if (units && (memcmp(head, "\xfe\xff", 2) == 0 || zeros[0] > units / 4 + zeros[1]))
        return "UTF-16BE";
    return NULL;
}

static bool read_raw(text_reader *reader, size_t *count, expwalk_error *error)
{
    if (!bytes_read(reader->bytes, reader->raw + reader->raw_count, CHUNK - reader->raw_count,
                    count, error))
        return false;
    reader->raw_count += *count;
    return true;
}

static bool start_reading(text_reader *reader, const char *path, expwalk_error *error)
{
    reader->bytes = bytes_open(path, error);
    if (!reader->bytes)
        return false;
    for (size_t count = 1; count && reader->raw_count < SNIFFED;)
        if (!read_raw(reader, &count, error))
            return false;
    const char *encoding = wide_encoding(reader->raw, reader->raw_count);
    if (!encoding)
        return true;
    reader->decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)reader->decoder == -1)
        return fail(error, "this system cannot decode %s: save the file as UTF-8", encoding);
    reader->encoding = encoding;
    return true;
}

text_reader *text_open(const char *path, expwalk_error *error)
{
    text_reader *reader = calloc(1, sizeof *reader);
    if (reader) {
        reader->name = strdup(strcmp(path, "-") == 0 ? "standard input" : path);
        reader->capacity = 1;
        reader->text = calloc(1, 1);
    }
    if (!reader || !reader->name || !reader->text)
        (void)fail_memory(error);
    else if (start_reading(reader, path, error))
        return reader;
    else
        locate(reader, error);
    text_close(reader);
    return NULL;
}

void text_close(text_reader *reader)
{
    if (!reader)
        return;
    if (reader->encoding)
        iconv_close(reader->decoder);
    bytes_close(reader->bytes);
    free(reader->name);
    free(reader->text);
    free(reader);
}

/* Moves what it can of `raw` to the end of `text`. */
static bool decode(text_reader *reader, expwalk_error *error)
{
    char *from = reader->raw, *to = reader->text + reader->end;
    if (!reader->encoding) {
        memcpy(to, from, reader->raw_count);
        reader->end += reader->raw_count;
        reader->raw_count = 0;
        return true;
    }
    size_t room = ROOM;
    iconv(reader->decoder, &from, &reader->raw_count, &to, &room);
    reader->end += ROOM - room;
    memmove(reader->raw, from, reader->raw_count);
    /* A bad character stops the decoder, and is reported once the lines before it are used up. */
    if (reader->raw_count && room == ROOM)
        return fail(error, "the %s text is truncated or damaged", reader->encoding);
    return true;
}

/* Appends text after the unfinished line, or sets `exhausted`. */
static bool refill(text_reader *reader, expwalk_error *error)
{
    reader->end -= reader->start;
    if (reader->start)
        memmove(reader->text, reader->text + reader->start, reader->end + 1);
    reader->start = 0;
    if (reader->capacity <= reader->end + ROOM) {
        size_t capacity = 2 * (reader->end + ROOM);
        char *text = realloc(reader->text, capacity);
        if (!text)
            return fail_memory(error);
        reader->text = text;
        reader->capacity = capacity;
    }
    for (size_t count = 1; count && reader->raw_count < sizeof(uint32_t);)
        if (!read_raw(reader, &count, error))
            return false;
    reader->exhausted = !reader->raw_count;
    if (!decode(reader, error))
        return false;
    reader->text[reader->end] = 0;
    return true;
}

/* Buffers the line at `start` up to its ending or the end of the input, and measures it. */
static bool find_ending(text_reader *reader, size_t *length, expwalk_error *error)
{
    for (*length = 0;;) {
        if (reader->after_return && reader->start < reader->end) {
            reader->start += reader->text[reader->start] == '\n';
            reader->after_return = false;
        }
        const char *line = reader->text + reader->start;
        *length += strcspn(line + *length, "\r\n");
        if (*length > TEXT_MAX_LINE)
            return fail(error, "the line is longer than the limit of %d MiB", TEXT_MAX_LINE >> 20);
        if (line[*length])
            return true;
        if (reader->start + *length < reader->end)
            return fail(error, "a NUL byte: this is a binary or damaged file, not text");
        if (reader->exhausted)
            return true;
        if (!refill(reader, error))
            return false;
    }
}

bool text_next(text_reader *reader, char **line, expwalk_error *error)
{
    size_t length;
    *line = NULL;
    if (!find_ending(reader, &length, error)) {
        reader->line++;
        locate(reader, error);
        return false;
    }
    if (reader->start == reader->end)
        return true;
    char *text = reader->text + reader->start;
    reader->line++;
    reader->line_ended = text[length] != 0;
    reader->after_return = text[length] == '\r';
    reader->start += length + reader->line_ended;
    text[length] = 0;
    /* Joined files have byte-order marks on later lines too, and DOS ends a file with Ctrl-Z. */
    while (text[0] == '\xef' && text[1] == '\xbb' && text[2] == '\xbf')
        text += 3;
    *line = text + (text[0] == '\x1a' && !text[1]);
    return true;
}

const char *text_first_bytes(const text_reader *reader, size_t *size)
{
    *size = reader->raw_count;
    return reader->raw;
}

bool text_peek(text_reader *reader, const char **text, expwalk_error *error)
{
    bool done = refill(reader, error);
    if (!done)
        locate(reader, error);
    *text = reader->text;
    return done;
}

int64_t text_line_number(const text_reader *reader)
{
    return reader->line;
}

bool text_line_ended(const text_reader *reader)
{
    return reader->line_ended;
}

double text_size_bound(const text_reader *reader)
{
    return bytes_total(reader->bytes);
}
