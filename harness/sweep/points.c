/* From an experiment's grids to its points. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/cli/options.h"
#include "harness/sweep/arguments.h"
#include "harness/sweep/experiment.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/records.h"

int point_count_of(const json_t *axes, const char *key)
{
    const json_t *count = json_object_get(axes, key);
    return count ? (int)json_integer_value(count) : 1;
}

static double grid_size(const json_t *grid)
{
    double size = 1;
    const char *name;
    json_t *list;
    json_object_foreach (record_at(grid, "values"), name, list)
        if (key_find(name)->uses)
            size *= (double)json_array_size(list);
    return size;
}

/* Drops what the point's command does not take, so that grids can share [experiment]'s keys. */
static void drop_unused(json_t *axes)
{
    int use = record_is(axes, "command", "mesh")     ? KEY_MESH
              : record_is(axes, "command", "levels") ? KEY_LEVELS
                                                     : KEY_SOLVE;
    const char *name;
    json_t *value;
    void *next;
    json_object_foreach_safe (axes, next, name, value)
        if (json_is_null(value) || !(key_find(name)->uses & use))
            json_object_del(axes, name);
}

static void scale_weakly(json_t *axes)
{
    double cores = (double)point_count_of(axes, "threads") * point_count_of(axes, "ranks");
    if (!record_at(axes, "eps") && !record_at(axes, "rtol"))
        json_object_set_new(axes, "rtol", json_real(1e-3));
    for (int i = 0; i < 2; i++) {
        const char *key = i ? "rtol" : "eps";
        if (record_at(axes, key))
            json_object_set_new(axes, key, json_real(record_number(axes, key) / sqrt(cores)));
    }
}

/* The grid's index-th point; the last key varies fastest. */
static json_t *point_at(const json_t *grid, size_t index)
{
    json_t *axes = json_object(), *list;
    size_t stride = (size_t)grid_size(grid);
    const char *name;
    json_object_foreach (record_at(grid, "values"), name, list) {
        if (!key_find(name)->uses)
            continue;
        stride /= json_array_size(list);
        json_object_set(axes, name, json_array_get(list, index / stride % json_array_size(list)));
    }
    if (json_is_true(grid_setting(grid, "weak"))) {
        drop_unused(axes);
        scale_weakly(axes);
    }
    drop_unused(axes);
    if (!record_at(axes, "threads"))
        json_object_set_new(axes, "threads", json_integer(1));
    return axes;
}

static bool check_files(const sweep_experiment *experiment, const json_t *axes,
                        expwalk_error *error)
{
    json_t *files = point_files(axes);
    bool good = true;
    for (size_t i = 0; good && i < json_array_size(files); i++) {
        json_t *found = input_path(experiment->folder, words_at(files, i));
        const char *path = json_string_value(found);
        struct stat status;
        if (stat(path, &status) || access(path, R_OK))
            good = fail(error, "%s: %s", path, strerror(errno));
        else if (!S_ISREG(status.st_mode))
            good = fail(error, "%s: not a plain file, which every measurement can read anew", path);
        json_decref(found);
    }
    json_decref(files);
    return good;
}

static bool check_problem(const sweep_experiment *experiment, const json_t *axes,
                          expwalk_error *error)
{
    json_t *parameters = point_parameters(axes, error);
    bool good = parameters;
    json_decref(parameters);
    return good && check_files(experiment, axes, error);
}

/* Adds the axes to the problem one at a time, to learn whose line is at fault. */
static const char *faulty_key(const sweep_experiment *experiment, const json_t *axes)
{
    json_t *part = json_pack("{sO}", "problem", record_at(axes, "problem")), *value;
    expwalk_error ignored;
    const char *name = "problem";
    if (check_problem(experiment, part, &ignored))
        json_object_foreach ((json_t *)axes, name, value) {
            json_object_set(part, name, value);
            if (!check_problem(experiment, part, &ignored))
                break;
        }
    json_decref(part);
    return name;
}

/* Finds options that contradict each other. A peer takes those of solve. */
static bool check_options(const json_t *axes, expwalk_error *error)
{
    if (record_is(axes, "command", "mesh"))
        return true;
    json_t *words = point_arguments(axes, "", "x.mtx");
    const char **argv = words_list(words);
    int skipped = strcmp(words_at(words, 0), "expwalk") == 0;
    command_line line;
    bool good =
        options_parse((int)json_array_size(words) - skipped, (char **)argv + skipped,
                      record_is(axes, "command", "levels") ? FOR_LEVELS : FOR_SOLVE, &line, error);
    free(argv);
    json_decref(words);
    return good;
}

static bool check_point(const sweep_experiment *experiment, const sweep_point *point,
                        expwalk_error *error)
{
    const json_t *line = record_at(point->grid, "line");
    if (!record_at(point->axes, "problem"))
        (void)fail(error, "this section names no problem");
    else if (!check_problem(experiment, point->axes, error))
        line =
            json_object_get(record_at(point->grid, "lines"), faulty_key(experiment, point->axes));
    else if (check_options(point->axes, error))
        return true;
    return fail(error, "%s:%.0f: %s", experiment->path, json_number_value(line), error->message);
}

/* A key that no command of the grid takes would be dropped without a word. */
static bool check_used(const sweep_experiment *experiment, const json_t *used, expwalk_error *error)
{
    for (size_t i = 0; i < json_array_size(experiment->grids); i++) {
        const json_t *grid = json_array_get(experiment->grids, i);
        for (int k = 0; k < 2; k++) {
            const char *key = k ? "samples" : "levels";
            if (grid_setting(grid, key) && !json_object_get(used, key))
                return fail(error, "%s:%.0f: %s needs command = levels", experiment->path,
                            record_number(record_at(grid, "lines"), key), key);
        }
    }
    return true;
}

static bool expand_grid(sweep_experiment *experiment, const json_t *grid, json_t *used,
                        expwalk_error *error)
{
    json_t *seen = json_object();
    bool good = true;
    for (size_t i = 0, size = (size_t)grid_size(grid); good && i < size; i++) {
        sweep_point point = {.axes = point_at(grid, i), .grid = grid};
        value_id(json_incref(point.axes), point.id);
        if (json_object_get(seen, point.id)) {
            json_decref(point.axes);
            continue;
        }
        json_object_set_new(seen, point.id, json_true());
        json_object_update(used, point.axes);
        experiment->points[experiment->point_count++] = point;
        good = check_point(experiment, &point, error);
    }
    json_decref(seen);
    return good;
}

bool experiment_expand(sweep_experiment *experiment, expwalk_error *error)
{
    double total = 0;
    size_t i;
    json_t *grid;
    json_array_foreach (experiment->grids, i, grid) {
        total += grid_size(grid);
        if (total > MAX_POINTS)
            return fail(error, "%s:%.0f: %.15g points; an experiment has at most %d",
                        experiment->path, record_number(grid, "line"), total, MAX_POINTS);
    }
    experiment->points = calloc((size_t)total + 1, sizeof *experiment->points);
    if (!experiment->points)
        return fail_memory(error);
    json_t *used = json_object();
    bool good = true;
    json_array_foreach (experiment->grids, i, grid)
        good = good && expand_grid(experiment, grid, used, error);
    good = good && check_used(experiment, used, error);
    json_decref(used);
    return good;
}
