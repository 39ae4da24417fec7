#include "harness/request/request.h"

#include <math.h>

#include "harness/request/options.h"

#define DEFAULT_RTOL 1e-3
/* A share of the norm of millions of entries, which still tells them apart. */
#define RANKING_RTOL 1e-8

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
    if (row->choices)
        return word_listed(text, row->choices) ||
               (row->type == OPTION_EITHER && complex_parse(text, (double[2]){0})) ||
               fail(error, "unknown %s '%.50s'; %s is %s", key, text, row->help,
                    option_alternatives(row));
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

static bool check_times(const problem_request *asked, expwalk_error *error)
{
    if (asked->has_time && asked->has_scaled_time)
        return fail(error, "--time and --scaled-time each set t: give one");
    const char *other = asked->has_time          ? "time"
                        : asked->has_scaled_time ? "scaled-time"
                        : asked->times           ? "times"
                                                 : NULL;
    return !asked->at || !other ||
           fail(error, "--at lists all the times: give no --%s with it", other);
}

/* A ranking is of the whole vector, or with --trace of the diagonal. */
static bool settle_ranking(problem_request *asked, expwalk_error *error)
{
    if (asked->has_target && asked->target != EXPWALK_VECTOR && !target_is_of_matrix(asked->target))
        return fail(error, "--top ranks a vector or a diagonal, and --%s asks for one number",
                    target_name(asked->target));
    asked->has_target = true;
    asked->target = target_is_of_matrix(asked->target) ? EXPWALK_DIAGONAL : EXPWALK_VECTOR;
    return true;
}

static double default_rtol(const harness_request *request)
{
    bool samples = request->kernel.sampled && !word_is(request->kernel.name, AUTO_KERNEL);
    return request->top && !request_holds_entries(request) && !samples ? RANKING_RTOL
                                                                       : DEFAULT_RTOL;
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
    good = good && check_times(&request->problem, error) &&
           (!request->top || settle_ranking(&request->problem, error));
    if (request->options.eps == 0 && request->options.rtol == 0)
        request->options.rtol = default_rtol(request);
    return good;
}

bool request_holds_entries(const harness_request *request)
{
    return request->problem.target == EXPWALK_DIAGONAL || request->problem.logarithm ||
           request->each_entry;
}

double request_scale(const harness_request *request, double value)
{
    return request->problem.logarithm ? 1 : fabs(value);
}

double request_tolerance(const harness_request *request, double value)
{
    double relative = request->options.rtol * request_scale(request, value);
    return request->options.eps > 0 ? fmax(request->options.eps, relative) : relative;
}
