#include "harness/request/request.h"

#include <math.h>

#include "harness/request/options.h"

#define DEFAULT_RTOL 1e-3

harness_request request_new(void)
{
    harness_request request = {.problem = {.time = NAN, .scaled_time = NAN},
                               .options = EXPWALK_OPTIONS_INIT,
                               .levels = 6,
                               .samples = 100000};
    expwalk_error cannot_fail;
    for (const option_row *row = option_rows; row->name; row++)
        if (row->initial)
            request_set(&request, row->name, row->initial, &cannot_fail);
    return request;
}

static bool check_number(const option_row *row, const char *name, const char *text,
                         expwalk_error *error)
{
    double x = word_number(text);
    if (isnan(x))
        return fail(error, "%s needs a finite number, not '%.50s'%s", name, text,
                    strchr(text, ',') ? "; a decimal has a point, and a list has blanks" : "");
    if (row->type == OPTION_WHOLE && !is_whole(x, row->least, row->most))
        return fail(error, "%s is a whole number from %.0f to %.0f, not %.50s", name, row->least,
                    row->most, text);
    return row->type != OPTION_REAL || x >= row->least ||
           fail(error, "%s must be %s, not %.50s", name, row->least > 0 ? "positive" : "0 or more",
                text);
}

static bool check_text(const option_row *row, const char *key, const char *text,
                       expwalk_error *error)
{
    if (row->type == OPTION_FLAG)
        return word_listed(text, "yes, no, true, false") ||
               fail(error, "%s is yes or no, not '%.50s'", key, text);
    if (row->choices && !(row->type == OPTION_EITHER && !isnan(word_number(text))))
        return word_listed(text, row->choices) || fail(error, "unknown %s '%.50s'; %s is %s", key,
                                                       text, row->help, option_alternatives(row));
    char name[64];
    snprintf(name, sizeof name, "%s%s", row->uses & INI_ONLY ? "" : "--", key);
    return row->type < OPTION_EITHER || row->type == OPTION_ANY ||
           check_number(row, name, text, error);
}

static void store(void *field, const option_row *row, const char *text)
{
    if (row->type == OPTION_FLAG)
        *(bool *)field = word_listed(text, "yes, true");
    else if (row->type == OPTION_CHOICE)
        *(unsigned *)field = (unsigned)row->least + word_place(text, row->choices);
    else if (row->type == OPTION_WORDS)
        LIST_ADD(*(word_list *)field, text);
    else if (row->type == OPTION_REAL)
        *(double *)field = word_number(text);
    else if (row->type == OPTION_WHOLE && row->bytes == sizeof(uint64_t))
        memcpy(field, &(uint64_t){(uint64_t)word_number(text)}, row->bytes);
    else if (row->type == OPTION_WHOLE)
        *(uint32_t *)field = (uint32_t)fmin(word_number(text), UINT32_MAX);
    else
        *(const char **)field = text;
}

bool request_set(harness_request *request, const char *key, const char *text, expwalk_error *error)
{
    const option_row *row = option_find(key);
    if (!row)
        return fail(error, "unknown key '%s'", key);
    if (!check_text(row, key, text, error))
        return false;
    if (row->bytes)
        store((char *)request + row->offset, row, text);
    bool declined = row->type == OPTION_FLAG && word_listed(text, "no, false");
    return !row->take || declined || row->take(request, row, text, error);
}

bool request_fill(harness_request *request, setting_list given, expwalk_error *error)
{
    bool good = true;
    expwalk_error later;
    request->given = given;
    FOR_EACH (each, given)
        good &= request_set(request, each.key, scalar_text(each.value), good ? error : &later);
    request->problem.has_time = !isnan(request->problem.time);
    request->problem.has_scaled_time = !isnan(request->problem.scaled_time);
    if (good && request->problem.has_time && request->problem.has_scaled_time)
        good = fail(error, "--time and --scaled-time each set t: give one");
    if (request->options.eps == 0 && request->options.rtol == 0)
        request->options.rtol = DEFAULT_RTOL;
    return good;
}

double request_tolerance(const harness_request *request, double value)
{
    double relative = request->options.rtol * fabs(value);
    return request->options.eps > 0 ? fmax(request->options.eps, relative) : relative;
}
