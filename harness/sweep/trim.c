/* Keeping records small. */
#include <stdlib.h>
#include <string.h>

#include "harness/sweep/sweep.h"

static void round_fields(json_t *object)
{
    const char *key;
    json_t *value;
    json_object_foreach (object, key, value) {
        char digits[NUMBER_SIZE];
        snprintf(digits, sizeof digits, "%.7g", json_real_value(value));
        json_real_set(value, strtod(digits, NULL));
    }
}

static bool says_nothing(const char *key, const json_t *value)
{
    return word_listed(key, "format, problem") ||
           (json_is_string(value) && !json_string_length(value)) ||
           (json_is_array(value) && json_array_size(value) <= (strcmp(key, "series") == 0));
}

/* With `kept` NULL, keeps all that says something. */
static void keep_only(json_t *object, const char *kept)
{
    const char *key;
    json_t *value;
    void *next;
    json_object_foreach_safe (object, next, key, value)
        if (says_nothing(key, value) || (kept && !word_listed(key, kept)))
            json_object_del(object, key);
}

void result_trim(json_t *result, const char *keep)
{
    bool brief = strcmp(keep, "answer") == 0;
    keep_only(result,
              brief ? "kernel, status, message, value, error, series, seconds, peak_bytes" : NULL);
    keep_only(record_at(result, "seconds"), brief ? "setup, solve" : NULL);
    if (strcmp(keep, "all") != 0)
        json_object_del(result, "levels");
    round_fields(record_at(result, "seconds"));
    for (size_t i = 0; i < json_array_size(record_at(result, "levels")); i++)
        round_fields(json_array_get(record_at(result, "levels"), i));
}
