#include "harness/sweep/inputs.h"

#include <sys/stat.h>

#include "harness/common/process.h"

typedef struct {
    struct stat status;
    const char *checksum;
} watched_file;

void inputs_watch(dictionary *known, const char *path)
{
    watched_file *file = dictionary_make(known, path, sizeof *file);
    stat(path, &file->status);
}

bool inputs_unchanged(dictionary known, expwalk_error *error)
{
    FOR_EACH (file, known) {
        struct stat then = ((watched_file *)file.item)->status, now = {0};
        stat(file.key, &now);
        if (now.st_ino != then.st_ino || now.st_size != then.st_size ||
            now.st_mtim.tv_sec != then.st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != then.st_mtim.tv_nsec)
            return fail(error, "%s changed during the sweep; the records so far are sound",
                        file.key);
    }
    return true;
}

const char *inputs_checksum(dictionary *known, const char *path, expwalk_error *error)
{
    watched_file *file = dictionary_make(known, path, sizeof *file);
    if (file->checksum)
        return file->checksum;
    inputs_watch(known, path);
    const char *argv[] = {"sha256sum", "--", path, NULL};
    process_result result;
    if (!process_run(&(process_request){.argv = argv}, &result, error))
        return NULL;
    if (result.status == 0)
        file->checksum = word_format("sha256:%.64s", result.output + (result.output[0] == '\\'));
    else
        (void)fail(error, "%.*s", (int)strcspn(result.errors, "\n"), result.errors);
    process_result_free(&result);
    return file->checksum;
}
