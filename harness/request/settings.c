#include "harness/request/settings.h"

#include <math.h>

scalar scalar_of_number(double number)
{
    if (!isfinite(number))
        return NO_SCALAR;
    return (scalar){is_whole(number, -0x1p53, 0x1p53) ? VALUE_INTEGER : VALUE_REAL,
                    .number = number};
}

double scalar_number(scalar value)
{
    return scalar_is_number(value) ? value.number : NAN;
}

const char *scalar_text(scalar value)
{
    if (scalar_is_number(value))
        return number_text(value.number);
    if (value.type == VALUE_FLAG)
        return value.flag ? "yes" : "no";
    return value.type == VALUE_TEXT ? value.text : "default";
}

bool scalars_equal(scalar a, scalar b)
{
    if (scalar_is_number(a) || scalar_is_number(b))
        return scalar_number(a) == scalar_number(b);
    return a.type == b.type && word_is(scalar_text(a), scalar_text(b));
}

static size_t place_of(setting_list settings, const char *key)
{
    size_t i = 0;
    while (i < settings.count && !word_is(settings.items[i].key, key))
        i++;
    return i;
}

scalar settings_get(setting_list settings, const char *key)
{
    size_t i = place_of(settings, key);
    return i < settings.count ? settings.items[i].value : NO_SCALAR;
}

void settings_set(setting_list *settings, const char *key, scalar value)
{
    size_t i = place_of(*settings, key);
    if (i < settings->count)
        settings->items[i].value = value;
    else
        LIST_ADD(*settings, (keyed_scalar){key, value});
}

setting_list settings_without(setting_list settings, const char *keys)
{
    setting_list kept = {0};
    FOR_EACH (each, settings)
        if (!word_listed(each.key, keys))
            LIST_ADD(kept, each);
    return kept;
}
