#include "harness/problems/spec.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#include "harness/common/words.h"

/* Ends the item at *rest at its first single comma, and moves *rest past it, or to NULL. */
static char *take_item(char **rest)
{
    char *item = *rest, *from = item, *to = item;
    while (*from && (*from != ',' || from[1] == ',')) {
        from += *from == ',';
        *to++ = *from++;
    }
    *rest = *from ? from + 1 : NULL;
    *to = 0;
    return item;
}

static bool is_listed(const char *keys, const char *key)
{
    while (*keys) {
        size_t length = strcspn(keys, ","), stem = strcspn(keys, ".,");
        if (stem < length ? strncmp(keys, key, stem + 1) == 0 && key[stem + 1]
                          : strncmp(keys, key, length) == 0 && !key[length])
            return true;
        keys += length + strspn(keys + length, ", ");
    }
    return false;
}

static bool add_parameter(problem_spec *spec, char *item, const char *keys, expwalk_error *error)
{
    char *equals = strchr(item, '=');
    if (!equals || !equals[1])
        return fail(error, "%s: '%s' is not of the form key=value", spec->name, item);
    *equals = 0;
    if (!is_listed(keys, item))
        return fail(error, "%s: unknown parameter '%s'; it takes %s", spec->name, item, keys);
    if (spec_text(spec, item))
        return fail(error, "%s: parameter '%s' is given twice", spec->name, item);
    if (spec->count == SPEC_MAX_PARAMETERS)
        return fail(error, "%s: more than %d parameters", spec->name, SPEC_MAX_PARAMETERS);
    spec->parameters[spec->count++] = (spec_parameter){item, equals + 1};
    return true;
}

bool spec_parse(const char *text, const char *keys, problem_spec *spec, expwalk_error *error)
{
    *spec = (problem_spec){.name = strdup(text)};
    if (!spec->name)
        return fail_memory(error);
    char *rest = spec->name;
    strsep(&rest, ":");
    while (rest && *rest)
        if (!add_parameter(spec, take_item(&rest), keys, error))
            return false;
    return true;
}

void spec_free(problem_spec *spec)
{
    free(spec->name);
    spec->name = NULL;
}

const char *spec_text(const problem_spec *spec, const char *key)
{
    for (int i = 0; i < spec->count; i++)
        if (strcmp(spec->parameters[i].key, key) == 0)
            return spec->parameters[i].value;
    return NULL;
}

bool spec_require(const problem_spec *spec, const char *key, expwalk_error *error)
{
    if (spec_text(spec, key))
        return true;
    return fail(error, "%s: parameter '%s' is missing; write %s:%s=VALUE", spec->name, key,
                spec->name, key);
}

bool spec_real(const problem_spec *spec, const char *key, double least, double most, double *value,
               expwalk_error *error)
{
    const char *text = spec_text(spec, key);
    if (!text)
        return true;
    *value = word_number(text);
    if (*value >= least && *value <= most)
        return true;
    return fail(error, "%s: %s must be a number from %g to %g, not '%s'", spec->name, key, least,
                most, text);
}

bool spec_count(const problem_spec *spec, const char *key, int32_t least, int32_t most,
                int32_t *value, expwalk_error *error)
{
    const char *text = spec_text(spec, key);
    double number = text ? word_number(text) : *value;
    if (text && !is_whole(number, least, most))
        return fail(error, "%s: %s must be a whole number from %d to %d, not '%s'", spec->name, key,
                    least, most, text);
    *value = (int32_t)number;
    return true;
}

bool spec_seed(const problem_spec *spec, uint64_t *value, expwalk_error *error)
{
    const char *text = spec_text(spec, "seed");
    if (!text)
        return true;
    char *end;
    errno = 0;
    *value = strtoull(text, &end, 10);
    if (isdigit((unsigned char)*text) && !*end && !errno)
        return true;
    return fail(error, "%s: seed must be digits, from 0 to 2^64 - 1, not '%s'", spec->name, text);
}
