/* From an experiment's grids to its points. */
#include <errno.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/common/folders.h"
#include "harness/problems/remote.h"
#include "harness/records/records.h"
#include "harness/sweep/command.h"
#include "harness/sweep/lists.h"
#include "harness/sweep/patterns.h"

static double product_size(grid_key_list axes)
{
    double size = 1;
    FOR_EACH (axis, axes)
        size *= (double)axis.values.count;
    return size;
}

/* The index-th combination of the axes' values; the last key varies fastest. */
static setting_list product_at(grid_key_list axes, size_t index)
{
    setting_list values = {0};
    size_t stride = (size_t)product_size(axes);
    FOR_EACH (axis, axes) {
        stride /= axis.values.count;
        LIST_ADD(values,
                 (keyed_scalar){axis.key, axis.values.items[index / stride % axis.values.count]});
    }
    return values;
}

/* Drops defaults, and what the point's command does not take, so that grids can share the keys of
 * [experiment]. */
static setting_list used_axes(setting_list axes)
{
    harness_request request = {.command = COMMAND_SOLVE};
    expwalk_error means_default;
    request_set(&request, "command", scalar_text(settings_get(axes, "command")), &means_default);
    setting_list used = {0};
    FOR_EACH (axis, axes)
        if (axis.value.type != VALUE_NONE && option_find(axis.key)->uses & 1U << request.command)
            LIST_ADD(used, axis);
    return used;
}

/* Divides the tolerances by the root of the number of cores. */
static setting_list scale_weakly(setting_list axes)
{
    harness_request request = request_new();
    expwalk_error found_later;
    request_fill(&request, axes, &found_later);
    double root = sqrt(fmax(request.options.threads, 1) * request.ranks);
    if (request.options.eps > 0)
        settings_set(&axes, "eps", (scalar){VALUE_REAL, .number = request.options.eps / root});
    if (request.options.rtol > 0)
        settings_set(&axes, "rtol", (scalar){VALUE_REAL, .number = request.options.rtol / root});
    return used_axes(axes);
}

static setting_list axes_at(const sweep_grid *grid, size_t index)
{
    setting_list axes = used_axes(product_at(grid->axes, index));
    if (grid->base.measuring.weak)
        axes = scale_weakly(axes);
    if (settings_get(axes, "threads").type == VALUE_NONE)
        settings_set(&axes, "threads", scalar_of_number(1));
    return axes;
}

/* Sets the point's parameters and files from these axes. */
static bool find_inputs(const sweep_experiment *experiment, setting_list axes, sweep_point *point,
                        expwalk_error *error)
{
    const char *problem_name = point->request.problem.name;
    if (!spec_parameters(problem_name, axes, &point->parameters, error))
        return false;
    point->files = (word_list){0};
    bool is_remote = remote_is_named(problem_name);
    if (is_remote && !remote_path(problem_name, error))
        return false;
    if (!problem_spec_keys(problem_name) && !is_remote)
        LIST_ADD(point->files, problem_name);
    FOR_EACH (each, point->parameters)
        if (spec_names_file(each.key))
            LIST_ADD(point->files, each.value.text);
    FOR_EACH (axis, axes)
        if (option_find(axis.key)->type == OPTION_FILE && !(option_find(axis.key)->uses & INI_ONLY))
            LIST_ADD(point->files, axis.value.text);
    FOR_EACH (name, point->files) {
        const char *path = input_path(experiment->folder, name);
        struct stat status;
        if (stat(path, &status) || access(path, R_OK))
            return fail(error, "%s: %s", path, strerror(errno));
        if (!S_ISREG(status.st_mode))
            return fail(error, "%s: not a plain file, which every measurement can read anew", path);
    }
    return true;
}

/* Adds the axes to the problem one at a time, to learn whose line is at fault. */
static long faulty_line(const sweep_experiment *experiment, sweep_point point)
{
    setting_list part = {point.request.given.items, 0};
    expwalk_error ignored;
    while (part.count < point.request.given.count &&
           find_inputs(experiment, part, &point, &ignored))
        part.count++;
    FOR_EACH (axis, point.grid->axes)
        if (word_is(axis.key, part.count ? part.items[part.count - 1].key : "problem"))
            return axis.line;
    return point.grid->line;
}

static bool add_point(sweep_experiment *experiment, const sweep_grid *grid, setting_list axes,
                      expwalk_error *error)
{
    sweep_point *point = POOL_NEW(sweep_point, .grid = grid, .request = grid->base);
    LIST_ADD(experiment->points, point);
    long line = grid->line;
    bool consistent = request_fill(&point->request, axes, error);
    if (!point->request.problem.name)
        (void)fail(error, "this section names no problem");
    else if (!find_inputs(experiment, axes, point, error))
        line = faulty_line(experiment, *point);
    else if (consistent)
        return true;
    return fail(error, "%s:%ld: %s", experiment->path, line, error->message);
}

/* One point, or one for each combination of the values of its kernel's own parameters. */
static bool add_points(sweep_experiment *experiment, const sweep_grid *grid, setting_list axes,
                       expwalk_error *error)
{
    const grid_key_list *own =
        dictionary_get(grid->kernel_axes, scalar_text(settings_get(axes, "kernel")));
    grid_key_list parameters = own ? *own : (grid_key_list){0};
    if (product_size(parameters) + (double)experiment->points.count > MAX_POINTS)
        return fail(error, "%s:%ld: an experiment has at most %d points", experiment->path,
                    grid->line, MAX_POINTS);
    for (size_t i = 0; i < (size_t)product_size(parameters); i++) {
        setting_list all = settings_without(axes, "");
        LIST_EXTEND(all, used_axes(product_at(parameters, i)));
        if (!add_point(experiment, grid, all, error))
            return false;
    }
    return true;
}

/* A key of `levels` alone that no point takes would be dropped without a word. */
static bool check_used(const sweep_experiment *experiment, expwalk_error *error)
{
    dictionary used = {0};
    FOR_EACH (point, experiment->points)
        FOR_EACH (axis, point->request.given)
            dictionary_count(&used, axis.key);
    FOR_EACH (grid, experiment->grids)
        FOR_EACH (axis, grid->axes)
            if (!(option_find(axis.key)->uses & 1U << COMMAND_SOLVE) &&
                axis.values.items[0].type != VALUE_NONE && !dictionary_get(used, axis.key))
                return fail(error, "%s:%ld: %s needs command = levels", experiment->path, axis.line,
                            axis.key);
    return true;
}

bool experiment_expand(sweep_experiment *experiment, expwalk_error *error)
{
    if (!patterns_expand(experiment, error))
        return false;
    double total = 0;
    FOR_EACH (grid, experiment->grids) {
        total += product_size(grid->axes);
        if (total > MAX_POINTS)
            return fail(error, "%s:%ld: %.15g points; an experiment has at most %d",
                        experiment->path, grid->line, total, MAX_POINTS);
    }
    FOR_EACH (grid, experiment->grids) {
        dictionary seen = {0};
        for (size_t i = 0, size = (size_t)product_size(grid->axes); i < size; i++) {
            setting_list axes = axes_at(grid, i);
            size_t distinct = seen.count;
            dictionary_set(&seen, settings_text(axes), NULL);
            if (seen.count > distinct && !add_points(experiment, grid, axes, error))
                return false;
        }
    }
    return check_used(experiment, error);
}
