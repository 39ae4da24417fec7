#include "harness/sweep/arguments.h"

#include <string.h>

#include "harness/problems/problem.h"
#include "harness/problems/spec.h"
#include "harness/sweep/experiment.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/records.h"

#define DEFAULT_LAUNCHER "mpirun -np {ranks} --map-by slot:PE={threads}"

/* Releases `text`. */
static json_t *replace(json_t *text, const char *old, const char *new)
{
    json_t *parts = json_array();
    const char *rest = json_string_value(text);
    for (const char *found; (found = strstr(rest, old)); rest = found + strlen(old))
        words_add(parts, "%.*s", (int)(found - rest), rest);
    words_add(parts, "%s", rest);
    json_t *replaced = words_join(parts, new);
    json_decref(parts);
    json_decref(text);
    return replaced;
}

/* Releases `value`. */
static void add_parameter(json_t *items, const char *key, json_t *value)
{
    value = replace(value, ",", ",,");
    words_add(items, "%s=%s", key, json_string_value(value));
    json_decref(value);
}

/* Releases `items`. */
static json_t *join_spec(const char *name, json_t *items)
{
    json_t *list = words_join(items, ",");
    json_t *spec = word_format("%.*s%s%s", (int)strcspn(name, ":"), name,
                               json_array_size(items) ? ":" : "", json_string_value(list));
    json_decref(list);
    json_decref(items);
    return spec;
}

json_t *point_parameters(const json_t *axes, expwalk_error *error)
{
    const char *name = record_text(axes, "problem"), *allowed = problem_spec_keys(name), *key;
    const char *typed = allowed ? strchr(name, ':') : NULL;
    json_t *items = json_array(), *value;
    if (typed && typed[1])
        words_add(items, "%s", typed + 1);
    char buffer[NUMBER_SIZE];
    size_t prefix = strlen(PARAMETER_PREFIX);
    json_object_foreach ((json_t *)axes, key, value)
        if (strncmp(key, PARAMETER_PREFIX, prefix) == 0)
            add_parameter(items, key + prefix, json_string(value_text(value, buffer)));
    bool good = allowed || !json_array_size(items) ||
                fail(error, "%s is a file, which has no parameters", name);
    json_t *text = join_spec(name, items);
    problem_spec spec = {0};
    good = good && (!allowed || spec_parse(json_string_value(text), allowed, &spec, error));
    json_t *parameters = good ? json_object() : NULL;
    for (int i = 0; good && i < spec.count; i++)
        json_object_set_new(parameters, spec.parameters[i].key,
                            json_string(spec.parameters[i].value));
    spec_free(&spec);
    json_decref(text);
    return parameters;
}

json_t *point_files(const json_t *axes)
{
    expwalk_error checked_before;
    json_t *files = json_array(), *parameters = point_parameters(axes, &checked_before), *value;
    if (!problem_spec_keys(record_text(axes, "problem")))
        json_array_append(files, record_at(axes, "problem"));
    else if (json_object_get(parameters, "mesh"))
        json_array_append(files, json_object_get(parameters, "mesh"));
    const char *name;
    json_object_foreach ((json_t *)axes, name, value)
        if (key_find(name)->type == VALUE_FILE && key_find(name)->uses & KEY_OPTION)
            json_array_append(files, value);
    json_decref(parameters);
    return files;
}

json_t *input_path(const char *folder, const char *name)
{
    const char *start = *name == '/' ? "" : folder;
    /* A leading dash would be read as an option, or as standard input. */
    return word_format("%s%s%s", (*start ? *start : *name) == '-' ? "./" : "", start, name);
}

static json_t *problem_argument(const json_t *axes, const char *folder)
{
    const char *name = record_text(axes, "problem"), *key;
    if (!problem_spec_keys(name))
        return input_path(folder, name);
    expwalk_error checked_before;
    json_t *parameters = point_parameters(axes, &checked_before), *items = json_array(), *value;
    json_object_foreach (parameters, key, value)
        add_parameter(items, key,
                      strcmp(key, "mesh") == 0 ? input_path(folder, json_string_value(value))
                                               : json_incref(value));
    json_decref(parameters);
    return join_spec(name, items);
}

static void add_option(json_t *words, const experiment_key *key, const json_t *value,
                       const char *folder)
{
    char buffer[NUMBER_SIZE];
    const char *text = value_text(value, buffer);
    json_t *path = key->type == VALUE_FILE ? input_path(folder, text) : NULL;
    if (key->type != VALUE_FLAG)
        words_add(words, "--%s=%s", key->name, path ? json_string_value(path) : text);
    else if (json_is_true(value))
        words_add(words, "--%s", key->name);
    json_decref(path);
}

json_t *point_arguments(const json_t *axes, const char *folder, const char *vector)
{
    const char *kernel = record_text(axes, "kernel"), *command = record_text(axes, "command");
    const char *target = record_text(axes, "target"), *name;
    bool is_peer = word_listed(kernel, PEER_NAMES), is_mesh = strcmp(command, "mesh") == 0;
    json_t *words = is_peer ? json_pack("[s+]", "expwalk-", kernel)
                            : json_pack("[ss]", "expwalk", *command ? command : "solve");
    json_array_append_new(words, problem_argument(axes, folder));
    json_t *value;
    json_object_foreach ((json_t *)axes, name, value)
        if (key_find(name)->uses & KEY_OPTION && !is_mesh &&
            !(is_peer && strcmp(name, "kernel") == 0))
            add_option(words, key_find(name), value, folder);
    if (strcmp(target, "vector") == 0)
        words_add(words, "--vector=%s", vector);
    else if (*target)
        words_add(words, "--%s", target);
    words_add(words, "--json");
    return words;
}

json_t *point_launcher(const json_t *axes, const json_t *grid)
{
    json_t *words = json_array();
    int ranks = point_count_of(axes, "ranks"), threads = point_count_of(axes, "threads");
    if (ranks == 1)
        return words;
    expwalk_error cannot_fail;
    if (json_array_extend(words, record_at(grid, "values/launcher")))
        list_split(DEFAULT_LAUNCHER, words, &cannot_fail);
    char buffer[NUMBER_SIZE];
    for (size_t i = 0; i < json_array_size(words); i++) {
        json_t *word = json_incref(json_array_get(words, i));
        word = replace(word, "{ranks}", number_text(ranks, buffer));
        json_array_set_new(words, i, replace(word, "{threads}", number_text(threads, buffer)));
    }
    return words;
}

json_t *point_command(const json_t *axes, const json_t *grid, const char *folder)
{
    json_t *words = point_launcher(axes, grid), *own = point_arguments(axes, folder, "x.mtx");
    json_array_extend(words, own);
    json_t *line = words_quote(words);
    json_decref(words);
    json_decref(own);
    return line;
}
