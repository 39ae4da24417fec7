#include "harness/sweep/experiment.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/common/folders.h"
#include "harness/report/settings.h"
#include "harness/sweep/ini.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/records.h"

json_t *grid_setting(const json_t *grid, const char *key)
{
    json_t *value = json_array_get(json_object_get(json_object_get(grid, "values"), key), 0);
    return json_is_null(value) ? NULL : value;
}

double grid_number(const json_t *grid, const char *key, double otherwise)
{
    const json_t *value = grid_setting(grid, key);
    return json_is_number(value) ? json_number_value(value) : otherwise;
}

const char *grid_text(const json_t *grid, const char *key, const char *otherwise)
{
    const json_t *value = grid_setting(grid, key);
    return json_is_string(value) ? json_string_value(value) : otherwise;
}

/* The file's sections so far. Each is a grid with two more fields: "sized", the keys that KEY@SIZE
 * has set for our size, and "seen", each key and size so far with its line. */
typedef struct {
    const experiment_context *context;
    json_t *shared, *report, *grids, *current;
    char prefix[66]; /* "NAME." in [report NAME] */
    int all_ranks;
} sections;

static json_t *new_section(const char *name, const json_t *line)
{
    return json_pack("{ss sO? s{} s{} s{} s{}}", "name", name, "line", line, "values", "lines",
                     "sized", "seen");
}

static bool open_section(sections *file, const json_t *entry, expwalk_error *error)
{
    const char *header = record_text(entry, "section");
    char kind[64] = "", name[64] = "", more[2] = "";
    sscanf(header, "%63s %63s %1s", kind, name, more);
    bool is_report = strcmp(kind, "report") == 0 && !*more;
    snprintf(file->prefix, sizeof file->prefix, is_report && *name ? "%s." : "%.0s", name);
    if (is_report || (strcmp(kind, "experiment") == 0 && !*name)) {
        file->current = is_report ? file->report : file->shared;
        json_object_set(file->current, "line", record_at(entry, "line"));
        return true;
    }
    if (strcmp(kind, "grid") != 0 || *more)
        return fail(error, "unknown section [%s]; use [experiment], [grid NAME] or [report]",
                    header);
    if (json_object_get(file->grids, name))
        return fail(error, "[%s] is given twice", header);
    file->current = new_section(name, record_at(entry, "line"));
    json_object_set_new(file->grids, name, file->current);
    return true;
}

/* Notes that `key` is given for `sizes` ("" for all), and tells whether ours is among them. */
static bool claim_key(sections *file, const char *key, const char *sizes, json_t *line, bool *ours,
                      expwalk_error *error)
{
    json_t *seen = record_at(file->current, "seen");
    bool plain = !*sizes;
    *ours = plain || word_listed(file->context->size, sizes);
    do {
        char size[16], claim[256];
        size_t length = strcspn(sizes, ",");
        snprintf(size, sizeof size, "%.*s", (int)length, sizes);
        if (!plain && !word_listed(size, SIZE_NAMES))
            return fail(error, "unknown size '%s'; the sizes are " SIZE_NAMES, size);
        snprintf(claim, sizeof claim, "%s@%s", key, size);
        if (json_object_get(seen, claim) && file->current != file->report)
            return fail(error, "%s is given twice, first on line %.0f", key,
                        json_number_value(json_object_get(seen, claim)));
        json_object_set(seen, claim, line);
        sizes += length + strspn(sizes + length, ", ");
    } while (*sizes);
    return true;
}

static json_t *parse_values(const sections *file, const char *name, const char *list,
                            expwalk_error *error)
{
    if (file->current == file->report)
        return report_setting_check(name, list, error) ? json_pack("[s]", list) : NULL;
    const experiment_key *key = key_find(name);
    if (!key && key_resembling(name))
        (void)fail(error, "unknown key '%s'; did you mean '%s'?", name, key_resembling(name));
    else if (!key)
        (void)fail(error, "unknown key '%s'", name);
    else if (strcmp(name, "title") == 0 && file->current != file->shared)
        (void)fail(error, "title belongs in [experiment]");
    else
        return key_values(key, list, strcmp(name, "ranks") ? file->context->cores : file->all_ranks,
                          error);
    return NULL;
}

/* Lines for our size replace the plain ones. Only [report] has several lines for a key. */
static void store(json_t *section, const char *key, bool is_sized, json_t *list,
                  const json_t *entry)
{
    json_t *sized = record_at(section, "sized"), *values = record_at(section, "values");
    bool was_sized = json_object_get(sized, key);
    if (was_sized && !is_sized)
        return;
    if (is_sized != was_sized || !json_object_get(values, key))
        json_object_set_new(values, key, json_array());
    json_array_extend(json_object_get(values, key), list);
    json_object_set(record_at(section, "lines"), key, record_at(entry, "line"));
    if (is_sized)
        json_object_set_new(sized, key, json_true());
}

static bool add_entry(sections *file, const json_t *entry, expwalk_error *error)
{
    const char *whole = record_text(entry, "key"), *sizes = strchr(whole, '@');
    if (!*whole)
        return open_section(file, entry, error);
    if (!file->current)
        return fail(error, "'%s' comes before any section; start with [experiment]", whole);
    if (sizes && !sizes[1])
        return fail(error, "a size must follow the @");
    char key[200];
    snprintf(key, sizeof key, "%s%.*s", file->prefix, (int)strcspn(whole, "@"), whole);
    bool ours = false;
    json_t *list =
        parse_values(file, key + strlen(file->prefix), record_text(entry, "value"), error);
    bool good = list && claim_key(file, key, sizes ? sizes + 1 : "", record_at(entry, "line"),
                                  &ours, error);
    if (good && ours)
        store(file->current, key, sizes, list, entry);
    json_decref(list);
    return good;
}

static bool runs_at(const json_t *grid, const char *size)
{
    const json_t *sizes = record_at(grid, "values/sizes");
    for (size_t i = 0; i < json_array_size(sizes); i++)
        if (strcmp(words_at(sizes, i), size) == 0)
            return true;
    return !grid_setting(grid, "sizes");
}

static void add_grid(const sections *file, json_t *section, json_t *grids)
{
    json_t *grid = new_section(record_text(section, "name"), record_at(section, "line"));
    for (int i = 0; i < 2; i++) {
        const char *field = i ? "lines" : "values";
        json_object_update(record_at(grid, field), record_at(file->shared, field));
        json_object_update(record_at(grid, field), record_at(section, field));
    }
    json_object_update(record_at(grid, "values"), file->context->overrides);
    if (runs_at(grid, file->context->size))
        json_array_append(grids, grid);
    json_decref(grid);
}

static bool resolve(const json_t *entries, const experiment_context *context,
                    sweep_experiment *experiment, expwalk_error *error)
{
    const json_t *cores = json_array_get(json_object_get(context->overrides, "cores"), 0);
    sections file = {.context = context,
                     .shared = new_section("", NULL),
                     .report = new_section("", NULL),
                     .grids = json_object(),
                     .all_ranks =
                         json_is_integer(cores) ? (int)json_integer_value(cores) : context->cores};
    bool good = true;
    for (size_t i = 0; good && i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        good = add_entry(&file, entry, error) || fail(error, "%s:%.0f: %s", experiment->path,
                                                      record_number(entry, "line"), error->message);
    }
    experiment->grids = json_array();
    const char *name;
    json_t *section;
    json_object_foreach (file.grids, name, section)
        add_grid(&file, section, experiment->grids);
    if (!json_object_size(file.grids))
        add_grid(&file, file.shared, experiment->grids);
    if (good && !json_object_size(file.grids) && json_is_null(record_at(file.shared, "line")))
        good = fail(error, "%s: there is no [experiment] section", experiment->path);
    experiment->title = json_string(grid_text(file.shared, "title", experiment->name));
    experiment->report = json_incref(record_at(file.report, "values"));
    json_decref(file.shared);
    json_decref(file.report);
    json_decref(file.grids);
    return good;
}

static bool is_file(const char *path)
{
    struct stat status;
    return !stat(path, &status) && !S_ISDIR(status.st_mode);
}

static char *locate(const char *name, expwalk_error *error)
{
    if (strchr(name, '/') || strcmp(name, "-") == 0 || is_file(name))
        return strdup(name);
    json_t *relative = word_format("experiments/%s%s", name, strstr(name, ".ini") ? "" : ".ini");
    char *path = data_path(json_string_value(relative), error);
    json_decref(relative);
    if (path && is_file(path))
        return path;
    free(path);
    (void)fail(error, "%s: no such file, and no installed experiment of that name", name);
    return NULL;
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

static bool name_experiment(sweep_experiment *experiment, expwalk_error *error)
{
    const char *path = experiment->path, *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path, *ending = ini_ending(base);
    experiment->folder = strndup(path, base - path);
    experiment->name = strcmp(path, "-") == 0
                           ? strdup("stdin")
                           : strndup(base, ending > base ? (size_t)(ending - base) : strlen(base));
    if (!experiment->folder || !experiment->name)
        return fail_memory(error);
    json_t *as_utf8 = json_string(experiment->name);
    bool valid = as_utf8;
    json_decref(as_utf8);
    return valid || fail(error, "%s: an experiment's name must be UTF-8", path);
}

bool experiment_read(const char *name, const experiment_context *context,
                     sweep_experiment *experiment, expwalk_error *error)
{
    *experiment = (sweep_experiment){.path = locate(name, error), .size = context->size};
    json_t *entries = experiment->path && name_experiment(experiment, error)
                          ? ini_read(experiment->path, error)
                          : NULL;
    bool good = entries && resolve(entries, context, experiment, error);
    json_decref(entries);
    return good;
}

void experiment_free(sweep_experiment *experiment)
{
    for (size_t i = 0; i < experiment->point_count; i++) {
        json_decref(experiment->points[i].axes);
        json_decref(experiment->points[i].inputs);
    }
    free(experiment->points);
    json_decref(experiment->title);
    json_decref(experiment->report);
    json_decref(experiment->grids);
    json_decref(experiment->inputs);
    free(experiment->path);
    free(experiment->name);
    free(experiment->folder);
    *experiment = (sweep_experiment){0};
}
