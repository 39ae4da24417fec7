#include "harness/common/folders.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "harness/common/build.h"
#include "harness/common/words.h"

const char *real_path(const char *path)
{
    char real[PATH_MAX];
    return realpath(path, real) ? word_part(real, strlen(real)) : NULL;
}

const char *program_path(expwalk_error *error)
{
    const char *path = real_path("/proc/self/exe");
    if (!path)
        (void)fail(error, "cannot find this program's own file: %s", strerror(errno));
    return path;
}

const char *input_path(const char *folder, const char *name)
{
    const char *start = *name == '/' ? "" : folder;
    /* A leading dash would be read as an option, or as standard input. */
    return word_format("%s%s%s", (*start ? *start : *name) == '-' ? "./" : "", start, name);
}

bool is_plain_file(const char *path)
{
    struct stat status;
    return !stat(path, &status) && S_ISREG(status.st_mode);
}

static bool is_folder(const char *path)
{
    struct stat status;
    return path && !stat(path, &status) && S_ISDIR(status.st_mode);
}

/* The real path of BASE/RELATIVE if it is a folder with `sign` in it, else NULL. */
static const char *folder_with(const char *base, const char *relative, const char *sign)
{
    const char *path = word_format("%s/%s", *relative == '/' ? "" : base, relative);
    return real_path(word_format("%s/%s", path, sign)) ? real_path(path) : NULL;
}

static const char *find_data(expwalk_error *error)
{
    const char *program = program_path(error);
    if (!program)
        return NULL;
    const char *home = word_part(program, strrchr(program, '/') - program);
    const char *build = folder_with(home, ".", "config.status");
    const char *data = build ? folder_with(build, this_build.source_folder, "experiments") : NULL;
    if (!data)
        data = folder_with(home, "../share/expwalk", "experiments");
    if (!data)
        data = folder_with(home, this_build.data_folder, "experiments");
    if (!data)
        (void)fail(error, "%s has no experiments and plots; set EXPWALK_DATA to their folder",
                   this_build.data_folder);
    return data;
}

const char *data_path(const char *name, expwalk_error *error)
{
    const char *chosen = getenv("EXPWALK_DATA");
    bool is_chosen = chosen && *chosen;
    const char *data = is_chosen ? real_path(chosen) : find_data(error);
    if (is_chosen && !data)
        (void)fail(error, "EXPWALK_DATA: %s: %s", chosen, strerror(errno));
    return data ? word_format("%s/%s", data, name) : NULL;
}

bool folder_create(const char *path, expwalk_error *error)
{
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(word_part(path, slash - path), 0777);
    int cause = mkdir(path, 0777) ? errno : 0;
    return is_folder(path) || fail(error, "%s: cannot create the folder: %s", path,
                                   strerror(cause == EEXIST ? ENOTDIR : cause));
}
