#include "harness/report/files.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/common/folders.h"
#include "harness/common/output.h"

int report_folder_lock(const char *folder)
{
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock >= 0)
        flock(lock, LOCK_EX);
    return lock;
}

bool report_folder_create(const char *folder, const char *part, expwalk_error *error)
{
    struct stat status;
    char *path = path_join(folder, part, error);
    bool made = path && folder_create(path, error) &&
                ((lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) ||
                 fail(error, "%s is a symbolic link; the report does not write through it", path));
    free(path);
    return made;
}

/* NULL if there is no memory. */
static char *path_of(report_file file)
{
    char *path;
    int length = asprintf(&path, "%s/%s/%s.%s", file.folder, file.part, file.name, file.ending);
    return length < 0 ? NULL : path;
}

void report_file_remove(report_file file)
{
    char *path = path_of(file);
    if (path)
        unlink(path);
    free(path);
}

static bool open_file(output_file *output, report_file file, expwalk_error *error)
{
    struct stat status;
    char *path = path_of(file);
    if (!path)
        return fail_memory(error);
    bool foreign = lstat(path, &status) == 0 && !S_ISREG(status.st_mode);
    bool opened = (!foreign || unlink(path) == 0 || fail(error, "%s: cannot replace it", path)) &&
                  output_open(output, path, error);
    free(path);
    return opened;
}

bool report_file_write(report_file file, table_writer *write, const json_t *content,
                       expwalk_error *error)
{
    output_file output;
    if (!open_file(&output, file, error))
        return false;
    write(output.stream, content);
    return output_commit(&output, error);
}

bool report_file_store(report_file file, const char *bytes, size_t count, expwalk_error *error)
{
    output_file output;
    if (!open_file(&output, file, error))
        return false;
    fwrite(bytes, 1, count, output.stream);
    return output_commit(&output, error);
}

json_t *report_file_name(const char *wanted, json_t *taken)
{
    char stem[100] = "_";
    size_t length = 0;
    for (; wanted[length] && length + 1 < sizeof stem; length++) {
        unsigned char byte = (unsigned char)wanted[length];
        bool plain = (byte < 0x80 && isalnum(byte)) || (length && byte == '-');
        stem[length] = (char)(plain ? tolower(byte) : '_');
    }
    json_t *name = json_string(stem);
    for (int copy = 2; json_object_get(taken, json_string_value(name)); copy++) {
        json_decref(name);
        name = json_sprintf("%s_%d", stem, copy);
    }
    put(taken, json_string_value(name), json_true());
    return name;
}
