#include "harness/report/files.h"

#include <ctype.h>
#include <fcntl.h>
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

bool report_folder_create(const char *path, expwalk_error *error)
{
    struct stat status;
    return folder_create(path, error) &&
           ((lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) ||
            fail(error, "%s is a symbolic link; the report does not write through it", path));
}

bool report_file_store(const char *path, const char *bytes, size_t count, expwalk_error *error)
{
    struct stat status;
    output_file output;
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode) && unlink(path))
        return fail(error, "%s: cannot replace it", path);
    if (!output_open(&output, path, error))
        return false;
    fwrite(bytes, 1, count, output.stream);
    return output_commit(&output, error);
}

const char *report_file_name(const char *wanted, word_list *taken)
{
    char stem[100] = "_";
    size_t length = 0;
    for (; wanted[length] && length + 1 < sizeof stem; length++) {
        unsigned char byte = (unsigned char)wanted[length];
        bool plain = (byte < 0x80 && isalnum(byte)) || (length && byte == '-');
        stem[length] = (char)(plain ? tolower(byte) : '_');
    }
    const char *name = word_format("%s", stem);
    for (int copy = 2; words_have(*taken, name); copy++)
        name = word_format("%s_%d", stem, copy);
    LIST_ADD(*taken, name);
    return name;
}
