#include "harness/sweep/records.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/folders.h"

json_t *record_at(const json_t *record, const char *path)
{
    for (;;) {
        size_t length = strcspn(path, "/");
        char key[128];
        snprintf(key, sizeof key, "%.*s", (int)length, path);
        json_t *field = json_object_get(record, key);
        if (!field || !path[length])
            return field;
        record = field;
        path += length + 1;
    }
}

double record_number(const json_t *record, const char *path)
{
    const json_t *field = record_at(record, path);
    return json_is_number(field) ? json_number_value(field) : NAN;
}

const char *record_text(const json_t *record, const char *path)
{
    const char *text = json_string_value(record_at(record, path));
    return text ? text : "";
}

bool record_is(const json_t *record, const char *path, const char *text)
{
    return strcmp(record_text(record, path), text) == 0;
}

static size_t experiment_index(const record_set *records, const char *name, const char *size)
{
    size_t i;
    json_t *experiment;
    json_array_foreach (records->experiments, i, experiment)
        if (record_is(experiment, "experiment", name) && record_is(experiment, "size", size))
            break;
    return i;
}

json_t *records_experiment(const record_set *records, const char *name, const char *size)
{
    return json_array_get(records->experiments, experiment_index(records, name, size));
}

/* Replaces item i, or appends if there is none. */
static bool put(json_t *array, size_t i, json_t *item)
{
    return !(i < json_array_size(array) ? json_array_set(array, i, item)
                                        : json_array_append(array, item));
}

static bool add_measurement(record_set *records, json_t *record, expwalk_error *error)
{
    const char *id = record_text(record, "id");
    double repeat = record_number(record, "repeat");
    if (!*id || !(repeat >= 1 && repeat <= MAX_REPEATS) || !*record_text(record, "outcome") ||
        !json_is_object(record_at(record, "point")))
        return fail(error, "a measurement needs an id, a repeat, a point and an outcome");
    if (!json_object_get(records->repeats, id))
        json_object_set_new(records->repeats, id, json_array());
    json_t *repeats = json_object_get(records->repeats, id), *earlier;
    size_t i;
    json_array_foreach (repeats, i, earlier)
        if (record_number(earlier, "repeat") == repeat)
            break;
    return put(repeats, i, record) || fail_memory(error);
}

bool records_add(record_set *records, json_t *record, expwalk_error *error)
{
    double format = record_number(record, "format");
    if (format > RECORD_FORMAT)
        return fail(error, "record format %g needs a newer expwalk; this one reads format %d",
                    format, RECORD_FORMAT);
    if (format != RECORD_FORMAT || !*record_text(record, "kind"))
        return fail(error, "not a record: it needs a format and a kind");
    if (record_is(record, "kind", "measurement"))
        return add_measurement(records, record, error);
    bool added = true;
    if (record_is(record, "kind", "run"))
        added = !json_array_append(records->runs, record);
    else if (record_is(record, "kind", "reference"))
        added = !json_object_set(records->references, record_text(record, "id"), record);
    else if (record_is(record, "kind", "experiment")) {
        const char *name = record_text(record, "experiment"), *size = record_text(record, "size");
        added = put(records->experiments, experiment_index(records, name, size), record);
    }
    return added || fail_memory(error);
}

static bool add_line(record_set *records, const char *line, size_t length, expwalk_error *error)
{
    if (strspn(line, " \t\r\n") == length)
        return true;
    json_error_t problem;
    json_t *record = json_loadb(line, length, 0, &problem);
    bool added = record ? records_add(records, record, error)
                        : fail(error, "damaged record (%s); remove the line", problem.text);
    json_decref(record);
    return added;
}

static bool read_lines(const char *path, record_set *records, expwalk_error *error)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return fail(error, "%s: %s", path, strerror(errno));
    char *line = NULL;
    size_t capacity = 0;
    bool good = true;
    for (long number = 1; good; number++) {
        ssize_t length = getline(&line, &capacity, file);
        if (length < 0 && !feof(file))
            good = fail(error, "%s: %s", path, strerror(errno));
        if (length <= 0 || line[length - 1] != '\n')
            break;
        good = add_line(records, line, length, error) ||
               fail(error, "%s:%ld: %s", path, number, error->message);
        records->whole_bytes += length;
    }
    free(line);
    fclose(file);
    return good;
}

static bool attach_measurements(const record_set *records, json_t *experiment)
{
    json_t *measured = json_array(), *id;
    if (json_object_set_new(experiment, "measured", measured))
        return false;
    size_t i;
    json_array_foreach (json_object_get(experiment, "points"), i, id) {
        json_t *repeats = json_object_get(records->repeats, json_string_value(id));
        if (repeats && json_array_append(measured, repeats))
            return false;
    }
    return true;
}

bool records_read(const char *folder, record_set *records, expwalk_error *error)
{
    *records = (record_set){json_array(), json_array(), json_object(), json_object(), 0};
    char *path = path_join(folder, RECORD_FILE, error);
    bool good = path && read_lines(path, records, error);
    for (size_t i = 0; good && i < json_array_size(records->experiments); i++)
        good = attach_measurements(records, json_array_get(records->experiments, i)) ||
               fail_memory(error);
    free(path);
    if (!good)
        records_free(records);
    return good;
}

void records_free(record_set *records)
{
    json_decref(records->runs);
    json_decref(records->experiments);
    json_decref(records->repeats);
    json_decref(records->references);
    *records = (record_set){0};
}
