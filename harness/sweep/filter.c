/* --only and --skip. */
#include <string.h>

#include "harness/sweep/arguments.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/sweep.h"

enum {
    WORD_SIZE = 4096
};

/* Returns what follows the '=', or NULL. */
static const char *split_filter(const char *filter, char key[WORD_SIZE])
{
    const char *equals = strchr(filter, '=');
    snprintf(key, WORD_SIZE, "%.*s", (int)strcspn(filter, "="), filter);
    return equals && equals[1] ? equals + 1 : NULL;
}

bool filter_check(const char *filter, expwalk_error *error)
{
    char key[WORD_SIZE];
    if (!split_filter(filter, key))
        return fail(error, "'%s' is not of the form KEY=VALUE,VALUE", filter);
    return strcmp(key, "grid") == 0 || (key_find(key) && key_find(key)->uses) ||
           fail(error, "'%s' selects by neither an axis nor grid", filter);
}

static bool is_among(const char *text, const char *values)
{
    if (strcmp(text, values) == 0)
        return true;
    for (; *values; values += *values == ',') {
        char value[WORD_SIZE];
        size_t length = strcspn(values, ",");
        snprintf(value, sizeof value, "%.*s", (int)length, values);
        if (strcmp(text, value) == 0 || word_number(text) == word_number(value))
            return true;
        values += length;
    }
    return false;
}

/* What an axis that is left out amounts to. */
static const char *default_of(const char *key)
{
    static const char *const defaults[][2] = {{"command", "solve"},
                                              {"kernel", "auto"},
                                              {"walker", "event"},
                                              {"ranks", "1"},
                                              {"seed", "1"}};
    for (size_t i = 0; i < sizeof defaults / sizeof *defaults; i++)
        if (strcmp(key, defaults[i][0]) == 0)
            return defaults[i][1];
    return key_find(key)->type == VALUE_FLAG ? "no" : "default";
}

static bool matches(const sweep_point *point, const char *filter)
{
    char key[WORD_SIZE], buffer[NUMBER_SIZE];
    const char *values = split_filter(filter, key);
    if (strcmp(key, "grid") == 0)
        return is_among(record_text(point->grid, "name"), values);
    const json_t *value = json_object_get(point->axes, key);
    if (value)
        return is_among(value_text(value, buffer), values);
    expwalk_error checked_before;
    size_t prefix = strlen(PARAMETER_PREFIX);
    json_t *parameters = strncmp(key, PARAMETER_PREFIX, prefix) == 0
                             ? point_parameters(point->axes, &checked_before)
                             : NULL;
    const char *typed = parameters ? record_text(parameters, key + prefix) : "";
    bool found = *typed ? is_among(typed, values)
                        : is_among("default", values) || is_among(default_of(key), values);
    json_decref(parameters);
    return found;
}

bool point_selected(const sweep_point *point, const sweep_options *options)
{
    for (size_t i = 0; i < json_array_size(options->only); i++)
        if (!matches(point, words_at(options->only, i)))
            return false;
    for (size_t i = 0; i < json_array_size(options->skip); i++)
        if (matches(point, words_at(options->skip, i)))
            return false;
    return true;
}
