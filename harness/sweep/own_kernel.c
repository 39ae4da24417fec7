#include "harness/sweep/own_kernel.h"

#include "harness/common/folders.h"
#include "harness/common/process.h"
#include "harness/request/template.h"
#include "harness/sweep/lists.h"

/* Settings that the harness itself acts on, so that no parameter may take their place. */
#define JUDGED_SETTINGS "rtol, eps, threads, ranks, seed, max-seconds, arguments"

/* ---- The section ---- */

bool own_kernel_values(const char *key, const char *line, scalar_list *values, expwalk_error *error)
{
    if (!*key)
        return fail(error, "a key needs a name");
    if (!word_listed(key, KERNEL_KEYS))
        return list_values(word_format(KERNEL_PREFIX "%s", key), line, &(harness_request){0}, 1,
                           values, error);
    word_list words = {0};
    if (word_is(key, "summary"))
        LIST_ADD(words, line);
    else if (!list_split(line, &words, error))
        return false;
    FOR_EACH (word, words)
        LIST_ADD(*values, scalar_of_text(word));
    return kernel_set(&(kernel_description){0}, key, words, error);
}

static bool check_parameter(const kernel_description *kernel, const char *key, expwalk_error *error)
{
    if (word_listed(key, JUDGED_SETTINGS ", " PROBLEM_PLACEHOLDERS))
        return fail(error, "%s is no kernel's own; a point's settings belong in a grid", key);
    return template_has(kernel->words, key) ||
           fail(error,
                "unknown key '%s': it is none of " KERNEL_KEYS ", and the command has no {%s}", key,
                key);
}

static bool check_placeholder(const kernel_description *kernel, const char *name,
                              expwalk_error *error)
{
    const option_row *row = option_find(name);
    if (word_is(name, "arguments"))
        return kernel_is_direct(kernel) || fail(error, "{arguments} must be a word of its own");
    if (word_listed(name, PROBLEM_PLACEHOLDERS))
        return !kernel_is_direct(kernel) ||
               fail(error, "{arguments} names the problem, so there is no {%s}", name);
    bool is_setting = row && row->uses & AXIS && !word_starts(name, KERNEL_PREFIX) &&
                      (!(row->uses & QUESTION) || word_starts(name, "problem"));
    return is_setting || word_listed(word_format(KERNEL_PREFIX "%s", name), kernel->parameters) ||
           fail(error,
                "unknown placeholder {%s}; use " PROBLEM_PLACEHOLDERS
                ", a setting such as rtol, or "
                "a key of this section. {{%s}} is the plain text",
                name, name);
}

static bool check_command(const kernel_description *kernel, expwalk_error *error)
{
    FOR_EACH (name, template_names(kernel->words))
        if (!check_placeholder(kernel, name, error))
            return false;
    return true;
}

bool own_kernel_describe(const char *name, grid_key_list keys, kernel_description *kernel,
                         grid_key_list *parameters, long *line, expwalk_error *error)
{
    if (kernel_find((kernel_list){0}, name, kernel) ||
        word_listed(name, "default, all, peers, built-in"))
        return fail(error, "the name %s is taken; give this kernel another", name);
    *kernel = kernel_outside(name);
    FOR_EACH (given, keys) {
        word_list words = {0};
        FOR_EACH (value, given.values)
            LIST_ADD(words, scalar_text(value));
        if (word_listed(given.key, KERNEL_KEYS))
            kernel_set(kernel, given.key, words, error);
        *line = word_is(given.key, "command") ? given.line : *line;
    }
    if (!kernel->words.count)
        return fail(error, "[kernel %s] needs command = WORDS", name);
    FOR_EACH (given, keys) {
        if (word_listed(given.key, KERNEL_KEYS))
            continue;
        if (!check_parameter(kernel, given.key, error)) {
            *line = given.line;
            return false;
        }
        given.key = word_format(KERNEL_PREFIX "%s", given.key);
        word_append(&kernel->parameters, "%s%s", parameters->count ? " " : "", given.key);
        LIST_ADD(*parameters, given);
    }
    return check_command(kernel, error);
}

/* ---- A point's words ---- */

/* None, if the point has no value for it. */
static scalar placeholder_value(const sweep_point *point, const char *name)
{
    const harness_request *request = &point->request;
    const char *own = word_format(KERNEL_PREFIX "%s", name);
    if (word_listed(own, request->kernel.parameters))
        return settings_get(request->given, own);
    if (word_listed(name, "rtol, eps"))
        return scalar_of_number(word_is(name, "eps") ? request->options.eps
                                                     : request->options.rtol);
    if (word_starts(name, PARAMETER_PREFIX))
        return settings_get(point->parameters, name + strlen(PARAMETER_PREFIX));
    scalar value = settings_get(request->given, name);
    const option_row *row = option_find(name);
    const char *implied = row->type == OPTION_FLAG ? "no" : row->initial;
    return value.type == VALUE_NONE && implied ? scalar_of_text(implied) : value;
}

static setting_list placeholder_values(const sweep_point *point)
{
    setting_list values = {0};
    FOR_EACH (name, template_names(point->request.kernel.words))
        if (!word_listed(name, "arguments, " PROBLEM_PLACEHOLDERS))
            LIST_ADD(values, (keyed_scalar){name, placeholder_value(point, name)});
    return values;
}

/* The words as they read in the INI file's folder, where a program comes before one in PATH. */
static word_list local_words(const sweep_point *point, const char *folder)
{
    const kernel_description *kernel = &point->request.kernel;
    word_list words =
        template_fill(kernel->words, placeholder_values(point), kernel_is_direct(kernel));
    if (words.count && !kernel->shipped && !strchr(words.items[0], '/')) {
        const char *beside = word_format("./%s", words.items[0]);
        if (process_find(input_path(folder, beside)) ||
            (is_plain_file(input_path(folder, beside)) && !process_find(words.items[0])))
            words.items[0] = beside;
    }
    return words;
}

/* The end of the word that names a file: all of it, or what follows an '='. NULL if neither does.
 */
static const char *file_named(const char *word, const char *folder)
{
    const char *equals = strchr(word, '=');
    if (is_plain_file(input_path(folder, word)))
        return word;
    return equals && is_plain_file(input_path(folder, equals + 1)) ? equals + 1 : NULL;
}

/* A direct kernel runs in the sweep's folder, since its arguments are spelt from there. */
word_list own_kernel_words(const sweep_point *point, const char *folder)
{
    const kernel_description *kernel = &point->request.kernel;
    word_list words = local_words(point, folder);
    for (size_t i = 0; i < words.count && kernel_is_direct(kernel) && !kernel->shipped; i++) {
        const char *word = words.items[i], *name = file_named(word, folder);
        if (name && (i || strchr(word, '/')))
            words.items[i] =
                word_format("%.*s%s", (int)(name - word), word, input_path(folder, name));
    }
    return words;
}

/* NULL if there is no such executable. */
static const char *find_program(const char *word, const char *folder)
{
    return process_find(strchr(word, '/') ? input_path(folder, word) : word);
}

setting_list own_kernel_files(const sweep_point *point, const char *folder)
{
    setting_list files = {0};
    word_list words = local_words(point, folder);
    for (size_t i = 0; i < words.count && !point->request.kernel.shipped; i++) {
        const char *name = i ? file_named(words.items[i], folder) : words.items[0];
        const char *path = !i ? find_program(name, folder) : name ? input_path(folder, name) : NULL;
        if (path)
            settings_set(&files, name, scalar_of_text(path));
    }
    return files;
}

const char *own_kernel_hindrance(const sweep_point *point, const char *folder)
{
    const kernel_description *kernel = &point->request.kernel;
    if (!kernel->words.count || kernel->shipped)
        return NULL;
    setting_list values = placeholder_values(point);
    FOR_EACH (each, values)
        if (each.value.type == VALUE_NONE)
            return word_format("%s takes {%s}, which this point does not set", kernel->name,
                               each.key);
    /* Either tolerance will do, since the looser holds; but not only one that is 0. */
    double rtol = scalar_number(settings_get(values, "rtol"));
    double eps = scalar_number(settings_get(values, "eps"));
    if ((rtol == 0 || eps == 0) && !(rtol > 0 || eps > 0))
        return word_format("%s takes {%s}, and this point gives only %s", kernel->name,
                           rtol == 0 ? "rtol" : "eps", rtol == 0 ? "eps" : "rtol");
    const char *program = local_words(point, folder).items[0];
    if (find_program(program, folder))
        return NULL;
    if (!strchr(program, '/'))
        return word_format("the program %s is neither beside the INI file nor in PATH", program);
    return word_format("the program %s %s", input_path(folder, program),
                       is_plain_file(input_path(folder, program)) ? "is not executable"
                                                                  : "does not exist");
}
