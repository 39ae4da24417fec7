#include "harness/sweep/inputs.h"

#include <string.h>
#include <sys/stat.h>

#include "harness/common/process.h"
#include "harness/sweep/arguments.h"
#include "harness/sweep/records.h"

static json_t *stamp(const char *path)
{
    struct stat status = {0};
    stat(path, &status);
    return json_pack("[IIII]", (json_int_t)status.st_ino, (json_int_t)status.st_size,
                     (json_int_t)status.st_mtim.tv_sec, (json_int_t)status.st_mtim.tv_nsec);
}

void inputs_watch(json_t *known, const char *path)
{
    json_object_set_new_nocheck(known, path, json_pack("{so}", "stamp", stamp(path)));
}

bool inputs_unchanged(const json_t *known, expwalk_error *error)
{
    const char *path;
    json_t *file;
    json_object_foreach ((json_t *)known, path, file) {
        json_t *now = stamp(path);
        bool same = json_equal(now, record_at(file, "stamp"));
        json_decref(now);
        if (!same)
            return fail(error, "%s changed during the sweep; the records so far are sound", path);
    }
    return true;
}

/* Borrowed from `known`; NULL on failure. */
static json_t *checksum(json_t *known, const char *path, expwalk_error *error)
{
    json_t *sum = record_at(json_object_get(known, path), "checksum");
    if (sum)
        return sum;
    inputs_watch(known, path);
    const char *argv[] = {"sha256sum", "--", path, NULL};
    process_result result;
    if (!process_run(&(process_request){.argv = argv}, &result, error))
        return NULL;
    if (result.status == 0) {
        sum = word_format("sha256:%.64s", result.output + (result.output[0] == '\\'));
        json_object_set_new(json_object_get(known, path), "checksum", sum);
    } else {
        (void)fail(error, "%.*s", (int)strcspn(result.errors, "\n"), result.errors);
    }
    process_result_free(&result);
    return sum;
}

static bool take_checksums(json_t *known, const char *folder, sweep_point *point,
                           expwalk_error *error)
{
    json_t *files = point_files(point->axes);
    point->inputs = json_object();
    bool good = true;
    for (size_t i = 0; good && i < json_array_size(files); i++) {
        json_t *path = input_path(folder, words_at(files, i));
        good = !json_object_set(point->inputs, words_at(files, i),
                                checksum(known, json_string_value(path), error));
        json_decref(path);
    }
    json_decref(files);
    return good;
}

/* The settings that change what a record says are part of the id; repeats and timeout are not. */
static void identify(const sweep_experiment *experiment, sweep_point *point)
{
    const json_t *grid = point->grid;
    value_id(json_pack("[sssOOo O?O?O?O?]", experiment->name, experiment->size,
                       record_text(grid, "name"), point->axes, point->inputs,
                       point_launcher(point->axes, grid), grid_setting(grid, "reference"),
                       grid_setting(grid, "keep"), grid_setting(grid, "pin"),
                       grid_setting(grid, "counters")),
             point->id);
}

bool inputs_identify(json_t *known, sweep_experiment *experiment, expwalk_error *error)
{
    experiment->inputs = json_object();
    for (size_t i = 0; i < experiment->point_count; i++) {
        sweep_point *point = &experiment->points[i];
        if (!take_checksums(known, experiment->folder, point, error))
            return false;
        json_object_update(experiment->inputs, point->inputs);
        identify(experiment, point);
    }
    return true;
}
