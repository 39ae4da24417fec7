/* --only and --skip. */
#include "harness/sweep/experiment.h"

typedef struct {
    const char *key, *whole; /* a value may hold commas */
    word_list values;
} point_filter;

static bool parse_filter(const char *text, point_filter *filter, expwalk_error *error)
{
    const char *equals = strchr(text, '=');
    if (!equals || !equals[1])
        return fail(error, "'%s' is not of the form KEY=VALUE,VALUE", text);
    *filter =
        (point_filter){word_part(text, equals - text), equals + 1, words_split(equals + 1, ",")};
    const option_row *row = option_find(filter->key);
    return word_is(filter->key, "grid") || (row && row->uses & AXIS) ||
           fail(error, "'%s' selects by neither an axis nor grid", text);
}

static bool is_among(const char *text, const point_filter *filter)
{
    FOR_EACH (value, filter->values)
        if (word_is(text, value) || word_number(text) == word_number(value))
            return true;
    return word_is(text, filter->whole);
}

static bool matches(const sweep_point *point, const point_filter *filter)
{
    if (word_is(filter->key, "grid"))
        return is_among(point->grid->name, filter);
    scalar value = settings_get(point->request.given, filter->key);
    if (value.type == VALUE_NONE && word_starts(filter->key, PARAMETER_PREFIX))
        value = settings_get(point->parameters, filter->key + strlen(PARAMETER_PREFIX));
    const option_row *row = option_find(filter->key);
    const char *implied = row->type == OPTION_FLAG ? "no" : row->initial;
    return is_among(scalar_text(value), filter) ||
           (value.type == VALUE_NONE && implied && is_among(implied, filter));
}

bool experiment_select(sweep_experiment *experiment, const run_request *run, expwalk_error *error)
{
    FOR_EACH (point, experiment->points)
        point->selected = true;
    word_list filters = words_plus(run->only, run->skip);
    for (size_t i = 0; i < filters.count; i++) {
        point_filter filter;
        if (!parse_filter(filters.items[i], &filter, error))
            return false;
        FOR_EACH (point, experiment->points)
            point->selected &= matches(point, &filter) == (i < run->only.count);
    }
    return true;
}

size_t experiment_selected(const sweep_experiment *experiment)
{
    size_t count = 0;
    FOR_EACH (point, experiment->points)
        count += point->selected;
    return count;
}
