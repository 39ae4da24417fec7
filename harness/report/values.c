#include "harness/report/values.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void release_all(json_t **values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        json_decref(values[i]);
}

json_t *push(json_t *array, json_t *value)
{
    return json_array_append_new(array, value) ? NULL : value;
}

json_t *put(json_t *object, const char *key, json_t *value)
{
    return json_object_set_new(object, key, value) ? NULL : value;
}

void put_number(json_t *object, const char *key, double number)
{
    if (isfinite(number))
        put(object, key, json_real(number));
}

void append(json_t *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    json_t *tail = json_vsprintf(format, arguments);
    va_end(arguments);
    json_t *whole =
        json_sprintf("%s%s", json_string_value(text), tail ? json_string_value(tail) : "?");
    json_string_set(text, json_string_value(whole));
    RELEASE(whole, tail);
}

json_t *split(const char *text, const char *separators)
{
    json_t *pieces = json_array();
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        size_t length = strcspn(text, separators);
        push(pieces, json_stringn(text, length));
        text += length;
    }
    return pieces;
}

const char *word_at(const json_t *words, size_t i)
{
    const char *word = json_string_value(json_array_get(words, i));
    return word ? word : "";
}

bool has_word(const json_t *words, const char *word)
{
    for (size_t i = 0; i < json_array_size(words); i++)
        if (strcmp(word_at(words, i), word) == 0)
            return true;
    return false;
}

double parse_number(const char *text)
{
    char *end;
    double number = strtod(text, &end);
    return end > text && !end[strspn(end, " \t")] && isfinite(number) ? number : NAN;
}

numeral numeral_of(double number, int digits)
{
    numeral shown = {"–"};
    if (!isfinite(number))
        return shown;
    double size = fabs(number);
    bool ragged_count = size < 1e9 && number == round(number) && fmod(size, 1e5) != 0;
    if (ragged_count || (size >= pow(10, digits) - 0.5 && size < 1e5)) {
        snprintf(shown.text, sizeof shown.text, "%.0f", number);
    } else if (size == 0 || (size >= 1e-3 && size < 1e5)) {
        snprintf(shown.text, sizeof shown.text, "%.*g", digits, number);
    } else {
        int exponent = (int)floor(log10(size * (1 + 0.5 * pow(10, -digits))));
        snprintf(shown.text, sizeof shown.text, "%.*ge%d", digits,
                 (double)(number / powl(10, exponent)), exponent);
    }
    return shown;
}

void append_value(json_t *text, const json_t *value)
{
    if (json_is_string(value))
        append(text, "%s", json_string_value(value));
    else if (json_integer_value(value) % 100000)
        append(text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_number(value))
        append(text, "%s", numeral_of(json_number_value(value), 6).text);
    else if (json_is_boolean(value))
        append(text, "%s", json_is_true(value) ? "yes" : "no");
    else
        append(text, "default");
}

json_t *canonical_text(const json_t *value)
{
    if (json_is_number(value))
        return json_sprintf("%.17g", json_number_value(value));
    char *dumped = json_dumps(value, JSON_ENCODE_ANY | JSON_SORT_KEYS | JSON_COMPACT);
    json_t *text = json_string(dumped ? dumped : "");
    free(dumped);
    return text;
}
