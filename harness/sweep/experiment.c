/* From an INI file's lines to its grids. */
#include "harness/sweep/experiment.h"

#include <strings.h>
#include <sys/stat.h>

#include "harness/common/folders.h"
#include "harness/sweep/allocation.h"
#include "harness/sweep/ini.h"
#include "harness/sweep/lists.h"
#include "harness/sweep/own_kernel.h"

typedef struct {
    const char *name;
    long line;
    dictionary keys;  /* to the grid_key that holds at our size */
    dictionary sized; /* those of them that KEY@SIZE gave */
    dictionary seen;  /* from each KEY@SIZE so far to its ini_entry */
    bool is_kernel;
    grid_key_list parameters; /* a kernel's, as axes */
} ini_section;

typedef struct {
    const experiment_context *context;
    harness_request base;
    ini_section shared, report, overrides, *current;
    dictionary grids, kernels; /* to each ini_section */
    const char *prefix;        /* "NAME." in [report NAME] */
} ini_sections;

static bool open_section(ini_sections *file, const ini_entry *entry, expwalk_error *error)
{
    word_list words = words_split(entry->section, " \t\f\v");
    const char *kind = words.count == 1 || words.count == 2 ? words.items[0] : "";
    const char *name = words.count == 2 ? words.items[1] : "";
    dictionary *named = word_is(kind, "kernel") ? &file->kernels : &file->grids;
    file->prefix = word_is(kind, "report") && *name ? word_format("%s.", name) : "";
    if (word_is(kind, "report"))
        file->current = &file->report;
    else if (word_is(kind, "experiment") && !*name)
        file->current = &file->shared;
    else if (!word_is(kind, "grid") && !(word_is(kind, "kernel") && *name))
        return fail(
            error, "unknown section [%s]; use [experiment], [grid NAME], [kernel NAME] or [report]",
            entry->section);
    else if (dictionary_get(*named, name))
        return fail(error, "[%s] is given twice", entry->section);
    else
        file->current = dictionary_make(named, name, sizeof(ini_section));
    file->current->name = file->current == &file->report ? "" : name;
    file->current->line = entry->line;
    file->current->is_kernel = named == &file->kernels;
    return true;
}

/* Whether a and b differ only in case and in a stretch of at most two letters. */
static bool resembles(const char *a, const char *b)
{
    size_t left = strlen(a), right = strlen(b), allowed = right > 4 ? 2 : right > 1;
    for (; left && right && strncasecmp(a, b, 1) == 0; left--, right--) {
        a++;
        b++;
    }
    for (; left && right && strncasecmp(a + left - 1, b + right - 1, 1) == 0; right--)
        left--;
    return left <= allowed && right <= allowed;
}

static bool is_kernel_parameter(const ini_sections *file, const char *axis)
{
    FOR_EACH (kernel, file->base.own_kernels)
        if (word_listed(axis, kernel.parameters))
            return true;
    return false;
}

static bool check_key(const ini_sections *file, const char *key, expwalk_error *error)
{
    const option_row *row = option_find(key);
    if (word_starts(key, KERNEL_PREFIX))
        return is_kernel_parameter(file, key) ||
               fail(error, "no [kernel] section has the parameter '%s'",
                    key + strlen(KERNEL_PREFIX));
    if (!row && is_kernel_parameter(file, word_format(KERNEL_PREFIX "%s", key)))
        return fail(error, "unknown key '%s'; did you mean '" KERNEL_PREFIX "%s'?", key, key);
    if (row && row->uses & (AXIS | SETTING))
        return true;
    for (row = option_rows; row->name; row++)
        if (row->uses & (AXIS | SETTING) && resembles(key, row->name))
            return fail(error, "unknown key '%s'; did you mean '%s'?", key, row->name);
    return fail(error, "unknown key '%s'", key);
}

/* What `all` stands for: this node's cores for threads; else a job's, or for ranks --cores. */
static int all_cores(const ini_sections *file, const char *key)
{
    const grid_key *cores = dictionary_get(file->overrides.keys, "cores");
    if (cores && scalar_is_number(cores->values.items[0]) && word_is(key, "ranks"))
        return (int)cores->values.items[0].number;
    return allocation_here()->job && !word_is(key, "threads") ? allocation_ranks(1)
                                                              : file->context->cores;
}

static bool parse_values(const ini_sections *file, const char *key, const char *line,
                         scalar_list *values, expwalk_error *error)
{
    if (file->current && file->current->is_kernel)
        return own_kernel_values(key, line, values, error);
    if (file->current == &file->report || word_is(key, "title")) {
        LIST_ADD(*values, scalar_of_text(line));
        if (file->current == &file->report)
            return file->context->check_report_key(key, line, error);
        return file->current == &file->shared || fail(error, "title belongs in [experiment]");
    }
    return check_key(file, key, error) &&
           list_values(key, line, &file->base, all_cores(file, key), values, error);
}

/* Notes that `key` is given for `sizes`, or with NULL for all. */
static bool claim_key(ini_sections *file, const char *key, const char *sizes,
                      const ini_entry *entry, expwalk_error *error)
{
    FOR_EACH (size, words_split(sizes ? sizes : "*", ", ")) {
        if (sizes && !word_listed(size, SIZE_NAMES))
            return fail(error, "unknown size '%s'; the sizes are " SIZE_NAMES, size);
        const char *claim = word_format("%s@%s", key, size);
        const ini_entry *first = dictionary_get(file->current->seen, claim);
        if (first && file->current != &file->report)
            return fail(error, "%s is given twice, first on line %ld", key, first->line);
        dictionary_set(&file->current->seen, claim, pool_copy(entry, sizeof *entry));
    }
    return true;
}

/* Lines for our size replace the plain ones. Only [report] has several lines for a key. */
static void store(ini_section *section, grid_key given, bool is_sized)
{
    bool was_sized = dictionary_get(section->sized, given.key);
    if (was_sized && !is_sized)
        return;
    grid_key *kept = dictionary_make(&section->keys, given.key, sizeof *kept);
    *kept =
        (grid_key){given.key, is_sized == was_sized ? kept->values : (scalar_list){0}, given.line};
    LIST_EXTEND(kept->values, given.values);
    if (is_sized)
        dictionary_set(&section->sized, given.key, kept);
}

static bool add_entry(ini_sections *file, const ini_entry *entry, expwalk_error *error)
{
    if (!*entry->key)
        return open_section(file, entry, error);
    if (!file->current)
        return fail(error, "'%s' comes before any section; start with [experiment]", entry->key);
    const char *name = word_part(entry->key, strcspn(entry->key, "@"));
    const char *sizes = entry->key[strlen(name)] ? entry->key + strlen(name) + 1 : NULL;
    if (sizes && !words_split(sizes, ", ").count)
        return fail(error, "a size must follow the @");
    grid_key given = {word_format("%s%s", file->prefix, name), {0}, entry->line};
    if (!parse_values(file, name, entry->value, &given.values, error) ||
        !claim_key(file, given.key, sizes, entry, error))
        return false;
    if (!sizes || word_listed(file->context->command_line->run.size, sizes))
        store(file->current, given, sizes);
    return true;
}

static bool read_overrides(ini_sections *file, expwalk_error *error)
{
    FOR_EACH (each, file->context->command_line->given) {
        grid_key given = {.key = each.key};
        if (!(option_find(each.key)->uses & SETTING))
            continue;
        if (!parse_values(file, each.key, each.value.text, &given.values, error))
            return word_starts(error->message, "--")
                       ? false
                       : fail(error, "--%s: %s", each.key, error->message);
        store(&file->overrides, given, false);
    }
    return true;
}

static bool runs_at(const grid_key *sizes, const char *size)
{
    if (!sizes || sizes->values.items[0].type == VALUE_NONE)
        return true;
    FOR_EACH (value, sizes->values)
        if (word_is(scalar_text(value), size))
            return true;
    return false;
}

/* Each kernel's parameters, with the values that these keys give them instead. */
static dictionary kernel_axes(const ini_sections *file, dictionary keys)
{
    dictionary by_kernel = {0};
    FOR_EACH (kernel, file->kernels) {
        grid_key_list *axes = dictionary_make(&by_kernel, kernel.key, sizeof *axes);
        FOR_EACH (own, ((const ini_section *)kernel.item)->parameters) {
            const grid_key *instead = dictionary_get(keys, own.key);
            LIST_ADD(*axes, instead ? *instead : own);
        }
    }
    return by_kernel;
}

static void add_grid(const ini_sections *file, const ini_section *section,
                     sweep_experiment *experiment)
{
    const ini_section *layers[] = {&file->shared, section, &file->overrides};
    dictionary keys = {0};
    for (size_t i = 0; i < 3; i++)
        FOR_EACH (entry, layers[i]->keys)
            dictionary_set(&keys, entry.key, entry.item);
    sweep_grid *grid = POOL_NEW(sweep_grid, section->name, section->line, .base = file->base);
    expwalk_error checked_before;
    grid->kernel_axes = kernel_axes(file, keys);
    FOR_EACH (entry, keys) {
        const grid_key *given = entry.item;
        if (word_starts(entry.key, KERNEL_PREFIX))
            continue;
        if (option_find(entry.key)->uses & AXIS) {
            LIST_ADD(grid->axes, *given);
            continue;
        }
        settings_set(&grid->settings, entry.key, given->values.items[0]);
        FOR_EACH (value, given->values)
            if (value.type != VALUE_NONE)
                request_set(&grid->base, entry.key, scalar_text(value), &checked_before);
    }
    if (runs_at(dictionary_get(keys, "sizes"), experiment->size))
        LIST_ADD(experiment->grids, grid);
}

/* Those of the [kernel] sections, or all others. */
static bool add_entries(ini_sections *file, ini_entries entries, bool of_kernels, const char *path,
                        expwalk_error *error)
{
    file->current = NULL;
    FOR_EACH (entry, entries) {
        bool in_kernel = word_starts(entry.section + strspn(entry.section, " \t\f\v"), "kernel");
        if (in_kernel == of_kernels && !add_entry(file, &entry, error))
            return fail(error, "%s:%ld: %s", path, entry.line, error->message);
    }
    return true;
}

static bool describe_kernels(ini_sections *file, const char *path, expwalk_error *error)
{
    FOR_EACH (entry, file->kernels) {
        ini_section *section = entry.item;
        grid_key_list keys = {0};
        FOR_EACH (key, section->keys)
            LIST_ADD(keys, *(grid_key *)key.item);
        kernel_description kernel;
        long line = section->line;
        if (!own_kernel_describe(section->name, keys, &kernel, &section->parameters, &line, error))
            return fail(error, "%s:%ld: %s", path, line, error->message);
        LIST_ADD(file->base.own_kernels, kernel);
    }
    return true;
}

/* Kernels come first, so that a grid may name one that is described below it. */
static bool resolve(ini_entries entries, ini_sections *file, sweep_experiment *experiment,
                    expwalk_error *error)
{
    if (!add_entries(file, entries, true, experiment->path, error) ||
        !describe_kernels(file, experiment->path, error) ||
        !add_entries(file, entries, false, experiment->path, error))
        return false;
    if (!file->grids.count && !file->shared.line)
        return fail(error, "%s: there is no [experiment] section", experiment->path);
    FOR_EACH (grid, file->grids)
        add_grid(file, grid.item, experiment);
    if (!file->grids.count)
        add_grid(file, &file->shared, experiment);
    const grid_key *title = dictionary_get(file->shared.keys, "title");
    experiment->title = title ? title->values.items[0].text : experiment->name;
    FOR_EACH (entry, file->report.keys)
        LIST_ADD(experiment->report, (named_values){entry.key, ((grid_key *)entry.item)->values});
    return true;
}

static bool is_file(const char *path)
{
    struct stat status;
    return path && !stat(path, &status) && !S_ISDIR(status.st_mode);
}

/* Where a name's ending starts, be it .ini or one such as .ini.gz; NULL if it has none. */
static const char *ini_ending(const char *name)
{
    size_t length = strlen(".ini");
    const char *ending = strcasestr(name, ".ini");
    while (ending && ending[length] && ending[length] != '.')
        ending = strcasestr(ending + length, ".ini");
    return ending;
}

static bool locate(const char *name, sweep_experiment *experiment, expwalk_error *error)
{
    const char *path = name;
    if (!strchr(name, '/') && !word_is(name, "-") && !is_file(name)) {
        path = data_path(word_format("experiments/%s%s", name, strstr(name, ".ini") ? "" : ".ini"),
                         error);
        if (!is_file(path))
            return fail(error, "%s: no such file, and no installed experiment of that name", name);
    }
    const char *slash = strrchr(path, '/'), *base = slash ? slash + 1 : path;
    const char *ending = ini_ending(base);
    experiment->path = path;
    experiment->folder = word_part(path, base - path);
    experiment->name = word_is(path, "-")        ? "stdin"
                       : ending && ending > base ? word_part(base, ending - base)
                                                 : base;
    return word_is(experiment->name, word_unicode(experiment->name)) ||
           fail(error, "%s: an experiment's name must be UTF-8", path);
}

bool experiment_read(const char *name, const experiment_context *context,
                     sweep_experiment *experiment, expwalk_error *error)
{
    *experiment = (sweep_experiment){.size = context->command_line->run.size};
    ini_sections file = {.context = context, .base = request_new()};
    ini_entries entries = {0};
    return read_overrides(&file, error) && locate(name, experiment, error) &&
           ini_read(experiment->path, &entries, error) &&
           resolve(entries, &file, experiment, error);
}
