#include "harness/records/records.h"

#include <errno.h>
#include <stdlib.h>

const run_record *records_last_run(const record_set *records)
{
    return records->runs.count ? records->runs.items[records->runs.count - 1] : NULL;
}

measurement_list records_repeats(const record_set *records, const char *id)
{
    const measurement_list *repeats = dictionary_get(records->repeats, id);
    return repeats ? *repeats : (measurement_list){0};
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
        good = strspn(line, " \t\r\n") == (size_t)length ||
               records_add(records, line, length, error) ||
               fail(error, "%s:%ld: %s", path, number, error->message);
        records->whole_bytes += length;
    }
    free(line);
    fclose(file);
    return good;
}

bool records_read(const char *folder, record_set *records, expwalk_error *error)
{
    *records = (record_set){0};
    if (!read_lines(word_format("%s/" RECORD_FILE, folder), records, error))
        return false;
    FOR_EACH (experiment, records->experiments)
        FOR_EACH (id, experiment->points)
            if (records_repeats(records, id).count)
                LIST_ADD(experiment->measured, records_repeats(records, id));
    return true;
}
