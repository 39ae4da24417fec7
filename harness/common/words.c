#include "harness/common/words.h"

#include <ctype.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

FILE *word_begin(word_builder *builder)
{
    return builder->stream = must_have(open_memstream(&builder->bytes, &builder->count));
}

char *word_end(word_builder *builder)
{
    bool whole = !ferror(builder->stream);
    whole &= !fclose(builder->stream);
    char *word = word_part(must_have(whole ? builder->bytes : NULL), builder->count);
    free(builder->bytes);
    return word;
}

char *word_vformat(const char *format, va_list arguments)
{
    char *text;
    int length = vasprintf(&text, format, arguments);
    char *word = word_part(must_have(length < 0 ? NULL : text), length);
    free(text);
    return word;
}

char *word_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *word = word_vformat(format, arguments);
    va_end(arguments);
    return word;
}

void word_append(const char **word, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *word = word_format("%s%s", *word, word_vformat(format, arguments));
    va_end(arguments);
}

char *word_part(const char *start, size_t length)
{
    return memcpy(pool_allocate(length + 1), start, length);
}

const char *word_replace(const char *word, const char *old, const char *new)
{
    word_list parts = {0};
    for (const char *found; (found = strstr(word, old)); word = found + strlen(old))
        LIST_ADD(parts, word_part(word, found - word));
    LIST_ADD(parts, word);
    return words_join(parts, new);
}

/* The length of the UTF-8 character at `text`, or 0. Jansson refuses a string that is not valid. */
static size_t character_length(const char *text)
{
    unsigned char first = (unsigned char)*text;
    size_t length = first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    json_t *character = json_stringn(text, strnlen(text, length));
    bool valid = character;
    json_decref(character);
    return valid ? length : 0;
}

char *word_unicode(const char *bytes)
{
    char *text = word_part(bytes, strlen(bytes));
    for (char *at = text; *at; at += character_length(at))
        if (!character_length(at))
            *at = '?';
    return text;
}

/* Overwrites each whole-word occurrence of the host's name. */
static void hide_host(char *text)
{
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    size_t length = strcspn(host, ".");
    host[length] = 0;
    for (char *at = text; length && (at = strstr(at, host)); at += length)
        if ((at == text || !isalnum((unsigned char)at[-1])) && !isalnum((unsigned char)at[length]))
            memset(at, '*', length);
}

const char *word_printable(const char *message)
{
    char *text = word_unicode(message);
    for (char *c = text; *c; c++)
        if (iscntrl((unsigned char)*c))
            *c = ' ';
    hide_host(text);
    return text;
}

const char *word_last_line(const char *text)
{
    size_t end = strlen(text);
    while (end && strchr(" \n", text[end - 1]))
        end--;
    const char *newline = memrchr(text, '\n', end), *start = newline ? newline + 1 : text;
    return word_part(start, text + end - start);
}

int word_place(const char *word, const char *list)
{
    for (int place = 0; *list; place++) {
        size_t length = strcspn(list, ", ");
        if (strncmp(word, list, length) == 0 && !word[length])
            return place;
        list += length + strspn(list + length, ", ");
    }
    return -1;
}

double word_number(const char *text)
{
    char *end;
    double number = strtod(text, &end);
    return end > text && !*end && isfinite(number) ? number : NAN;
}

bool is_whole(double x, double least, double most)
{
    return x == floor(x) && x >= least && x <= most;
}

const char *number_text(double x)
{
    char text[32];
    int digits = 15;
    do
        snprintf(text, sizeof text, "%.*g", digits++, x);
    while (digits <= 17 && word_number(text) != x);
    return word_part(text, strlen(text));
}

word_list words_split(const char *text, const char *separators)
{
    word_list pieces = {0};
    for (size_t length; *(text += strspn(text, separators)); text += length) {
        length = strcspn(text, separators);
        LIST_ADD(pieces, word_part(text, length));
    }
    return pieces;
}

const char *words_join(word_list words, const char *separator)
{
    word_builder builder;
    FILE *stream = word_begin(&builder);
    for (size_t i = 0; i < words.count; i++)
        fprintf(stream, "%s%s", i ? separator : "", words.items[i]);
    return word_end(&builder);
}

bool words_have(word_list words, const char *word)
{
    FOR_EACH (listed, words)
        if (word_is(listed, word))
            return true;
    return false;
}

word_list words_plus(word_list a, word_list b)
{
    word_list both = {0};
    LIST_EXTEND(both, a);
    LIST_EXTEND(both, b);
    return both;
}

const char *words_quote(word_list words)
{
    static const char safe[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./@%";
    word_list quoted = {0};
    FOR_EACH (word, words)
        LIST_ADD(quoted, *word && !word[strspn(word, safe)]
                             ? word
                             : word_format("'%s'", word_replace(word, "'", "'\\''")));
    return words_join(quoted, " ");
}

const char **words_argv(word_list words)
{
    word_list ended = {0};
    LIST_EXTEND(ended, words);
    LIST_ADD(ended, NULL);
    return ended.items;
}
