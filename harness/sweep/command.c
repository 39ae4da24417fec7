#include "harness/sweep/command.h"

#include "harness/common/folders.h"
#include "harness/problems/remote.h"
#include "harness/problems/spec.h"
#include "harness/request/command_line.h"
#include "harness/request/template.h"
#include "harness/sweep/allocation.h"
#include "harness/sweep/own_kernel.h"

static const char *spec_item(const char *key, const char *value)
{
    return word_format("%s=%s", key, word_replace(value, ",", ",,"));
}

static const char *join_spec(const char *name, word_list items)
{
    return word_format("%.*s%s%s", (int)strcspn(name, ":"), name, items.count ? ":" : "",
                       words_join(items, ","));
}

bool spec_parameters(const char *problem_name, setting_list axes, setting_list *parameters,
                     expwalk_error *error)
{
    const char *allowed = problem_spec_keys(problem_name), *typed = strchr(problem_name, ':');
    word_list items = {0};
    *parameters = (setting_list){0};
    if (allowed && typed && typed[1])
        LIST_ADD(items, typed + 1);
    FOR_EACH (axis, axes)
        if (word_starts(axis.key, PARAMETER_PREFIX))
            LIST_ADD(items,
                     spec_item(axis.key + strlen(PARAMETER_PREFIX), scalar_text(axis.value)));
    if (!allowed)
        return !items.count || fail(error, "%s is a file, which has no parameters", problem_name);
    problem_spec spec;
    bool good = spec_parse(join_spec(problem_name, items), allowed, &spec, error);
    for (int i = 0; good && i < spec.count; i++)
        settings_set(parameters, word_format("%s", spec.parameters[i].key),
                     scalar_of_text(word_format("%s", spec.parameters[i].value)));
    spec_free(&spec);
    return good;
}

bool spec_names_file(const char *key)
{
    return option_find(word_format(PARAMETER_PREFIX "%s", key))->type == OPTION_FILE;
}

static const char *problem_argument(const sweep_point *point, const char *folder)
{
    const char *name = point->request.problem.name;
    if (!problem_spec_keys(name))
        return remote_is_named(name) ? name : input_path(folder, name);
    word_list items = {0};
    FOR_EACH (each, point->parameters) {
        const char *value = each.value.text;
        LIST_ADD(items, spec_item(each.key,
                                  spec_names_file(each.key) ? input_path(folder, value) : value));
    }
    return join_spec(name, items);
}

/* The arguments of the point's command, without the axes in the list `withheld`. */
static word_list question_arguments(const sweep_point *point, const char *folder,
                                    const char *vector, const char *withheld)
{
    const harness_request *request = &point->request;
    word_list words = {0};
    LIST_ADD(words, problem_argument(point, folder));
    FOR_EACH (axis, request->given) {
        const option_row *row = option_find(axis.key);
        const char *text = scalar_text(axis.value);
        if (!option_on_line(row, request->command) || word_listed(axis.key, withheld))
            continue;
        if (row->type != OPTION_FLAG)
            LIST_ADD(words,
                     word_format("--%s=%s", axis.key,
                                 row->type == OPTION_FILE ? input_path(folder, text) : text));
        else if (axis.value.flag)
            LIST_ADD(words, word_format("--%s", axis.key));
    }
    scalar target = settings_get(request->given, "target");
    if (request_wants_vector(request))
        LIST_ADD(words, word_format("--%s=%s", target_name(request->problem.target), vector));
    else if (target.type == VALUE_TEXT)
        LIST_ADD(words, word_format("--%s", target.text));
    LIST_ADD(words, "--json");
    return words;
}

/* A program that takes {max-seconds} stops by itself, with its best value. */
static word_list wrapped_command(const sweep_point *point, const char *folder, const char *vector)
{
    const harness_request *request = &point->request;
    bool stops = template_has(request->kernel.words, "max-seconds");
    word_list words = words_plus(
        words_split("expwalk-outside", " "),
        question_arguments(point, folder, vector, stops ? "kernel, max-seconds" : "kernel"));
    LIST_ADD(words, word_format("--name=%s", request->kernel.name));
    if (*folder)
        LIST_ADD(words, word_format("--folder=%s", folder));
    if (request->ranks > 1)
        LIST_ADD(words, word_format("--ranks=%d", request->ranks));
    if (request->measuring.timeout > 0)
        LIST_ADD(words, word_format("--timeout=%s", number_text(request->measuring.timeout)));
    LIST_ADD(words, "--");
    return words_plus(words, words_plus(point_launcher(point), own_kernel_words(point, folder)));
}

word_list point_arguments(const sweep_point *point, const char *folder, const char *vector)
{
    const kernel_description *kernel = &point->request.kernel;
    if (kernel_is_wrapped(kernel))
        return wrapped_command(point, folder, vector);
    word_list words = {0};
    if (!kernel_is_direct(kernel)) {
        LIST_ADD(words, "expwalk");
        LIST_ADD(words, command_rows[point->request.command].name);
        return words_plus(words, question_arguments(point, folder, vector, ""));
    }
    FOR_EACH (word, own_kernel_words(point, folder))
        if (word_is(word, "{arguments}"))
            words = words_plus(words, question_arguments(point, folder, vector, "kernel"));
        else
            LIST_ADD(words, word);
    return words;
}

word_list point_launcher(const sweep_point *point)
{
    const harness_request *request = &point->request;
    word_list given = request->measuring.launcher, words = {0};
    if (request->ranks > 1)
        FOR_EACH (word, given.count ? given : words_split(allocation_here()->launcher, " "))
            LIST_ADD(words, word_replace(word_replace(word, "{ranks}", number_text(request->ranks)),
                                         "{threads}", number_text(request->options.threads)));
    return words;
}

word_list point_wrapper(const sweep_point *point)
{
    return kernel_is_wrapped(&point->request.kernel) ? (word_list){0} : point_launcher(point);
}

const char *point_command(const sweep_point *point, const char *folder)
{
    return words_quote(words_plus(point_wrapper(point), point_arguments(point, folder, "x.mtx")));
}
