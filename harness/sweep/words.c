#include "harness/sweep/words.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void *checked(void *memory)
{
    if (memory)
        return memory;
    fputs("expwalk: out of memory\n", stderr);
    exit(2);
}

static void *allocate(size_t bytes)
{
    return checked(malloc(bytes));
}

void words_never_fail(void)
{
    json_set_alloc_funcs(allocate, free);
}

static json_t *adopt(char *text)
{
    json_t *word = json_string_nocheck(checked(text));
    free(text);
    return word;
}

json_t *word_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text;
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return adopt(length < 0 ? NULL : text);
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

json_t *word_unicode(const char *bytes)
{
    char *text = checked(strdup(bytes));
    for (char *at = text; *at;) {
        size_t length = character_length(at);
        if (!length)
            *at = '?';
        at += length;
    }
    return adopt(text);
}

json_t *word_printable(const char *message)
{
    char *text = checked(strdup(message));
    for (char *c = text; *c; c++)
        if (iscntrl((unsigned char)*c))
            *c = ' ';
    hide_host(text);
    json_t *word = word_unicode(text);
    free(text);
    return word;
}

const char *words_at(const json_t *words, size_t i)
{
    const char *word = json_string_value(json_array_get(words, i));
    return word ? word : "";
}

static void put_plain(const char *word, FILE *stream)
{
    fputs(word, stream);
}

static void put_quoted(const char *word, FILE *stream)
{
    static const char safe[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./@%";
    const char *quote = *word && !word[strspn(word, safe)] ? "" : "'";
    fputs(quote, stream);
    for (; *word; word++)
        if (*word == '\'')
            fputs("'\\''", stream);
        else
            fputc(*word, stream);
    fputs(quote, stream);
}

static json_t *join(const json_t *words, const char *separator, void (*put)(const char *, FILE *))
{
    char *text = NULL;
    size_t length;
    FILE *stream = checked(open_memstream(&text, &length));
    for (size_t i = 0; i < json_array_size(words); i++) {
        fputs(i ? separator : "", stream);
        put(words_at(words, i), stream);
    }
    fclose(stream);
    return adopt(text);
}

json_t *words_join(const json_t *words, const char *separator)
{
    return join(words, separator, put_plain);
}

json_t *words_quote(const json_t *words)
{
    return join(words, " ", put_quoted);
}

const char **words_list(const json_t *words)
{
    const char **list = checked(calloc(json_array_size(words) + 1, sizeof *list));
    for (size_t i = 0; i < json_array_size(words); i++)
        list[i] = words_at(words, i);
    return list;
}

bool word_listed(const char *word, const char *list)
{
    while (*list) {
        size_t length = strcspn(list, ",");
        if (strncmp(word, list, length) == 0 && !word[length])
            return true;
        list += length + strspn(list + length, ", ");
    }
    return false;
}

double word_number(const char *text)
{
    char *end;
    double number = strtod(text, &end);
    return end > text && !*end && isfinite(number) ? number : NAN;
}

const char *number_text(double x, char buffer[NUMBER_SIZE])
{
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(buffer, NUMBER_SIZE, "%.*g", digits, x);
        if (strtod(buffer, NULL) == x)
            break;
    }
    return buffer;
}

const char *value_text(const json_t *value, char buffer[NUMBER_SIZE])
{
    if (json_is_number(value))
        return number_text(json_number_value(value), buffer);
    if (json_is_boolean(value))
        return json_is_true(value) ? "yes" : "no";
    return json_is_string(value) ? json_string_value(value) : "default";
}

/* FNV-1a. */
static int absorb(const char *bytes, size_t count, void *state)
{
    uint64_t *hash = state;
    for (size_t i = 0; i < count; i++)
        *hash = (*hash ^ (unsigned char)bytes[i]) * 0x100000001b3;
    return 0;
}

void value_id(json_t *value, char id[ID_SIZE])
{
    uint64_t hash = 0xcbf29ce484222325;
    json_dump_callback(value, absorb, &hash, JSON_COMPACT | JSON_SORT_KEYS);
    json_decref(value);
    snprintf(id, ID_SIZE, "%012" PRIx64, (hash ^ hash >> 48) & 0xffffffffffff);
}
