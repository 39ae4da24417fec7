#include "harness/sweep/command.h"

#include "harness/problems/remote.h"
#include "harness/problems/spec.h"
#include "harness/request/command_line.h"

#define DEFAULT_LAUNCHER "mpirun -np {ranks} --map-by slot:PE={threads}"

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

const char *input_path(const char *folder, const char *name)
{
    const char *start = *name == '/' ? "" : folder;
    /* A leading dash would be read as an option, or as standard input. */
    return word_format("%s%s%s", (*start ? *start : *name) == '-' ? "./" : "", start, name);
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
                                  word_is(each.key, "mesh") ? input_path(folder, value) : value));
    }
    return join_spec(name, items);
}

word_list point_arguments(const sweep_point *point, const char *folder, const char *vector)
{
    const harness_request *request = &point->request;
    const char *program = request->kernel.command;
    word_list words = {0};
    LIST_ADD(words, *program ? program : "expwalk");
    if (!*program)
        LIST_ADD(words, command_rows[request->command].name);
    LIST_ADD(words, problem_argument(point, folder));
    FOR_EACH (axis, request->given) {
        const option_row *row = option_find(axis.key);
        const char *text = scalar_text(axis.value);
        if (!option_on_line(row, request->command) || (*program && word_is(axis.key, "kernel")))
            continue;
        if (row->type != OPTION_FLAG)
            LIST_ADD(words,
                     word_format("--%s=%s", axis.key,
                                 row->type == OPTION_FILE ? input_path(folder, text) : text));
        else if (axis.value.flag)
            LIST_ADD(words, word_format("--%s", axis.key));
    }
    scalar target = settings_get(request->given, "target");
    if (target.type == VALUE_TEXT)
        LIST_ADD(words, request_wants_vector(request) ? word_format("--vector=%s", vector)
                                                      : word_format("--%s", target.text));
    LIST_ADD(words, "--json");
    return words;
}

word_list point_launcher(const sweep_point *point)
{
    const harness_request *request = &point->request;
    word_list given = request->measuring.launcher, words = {0};
    if (request->ranks > 1)
        FOR_EACH (word, given.count ? given : words_split(DEFAULT_LAUNCHER, " "))
            LIST_ADD(words, word_replace(word_replace(word, "{ranks}", number_text(request->ranks)),
                                         "{threads}", number_text(request->options.threads)));
    return words;
}

const char *point_command(const sweep_point *point, const char *folder)
{
    return words_quote(words_plus(point_launcher(point), point_arguments(point, folder, "x.mtx")));
}
