#include "harness/common/folders.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/common/build.h"

char *path_join(const char *folder, const char *name, expwalk_error *error)
{
    char *path;
    if (asprintf(&path, "%s/%s", folder, name) >= 0)
        return path;
    (void)fail_memory(error);
    return NULL;
}

char *program_path(expwalk_error *error)
{
    char *path = realpath("/proc/self/exe", NULL);
    if (!path)
        (void)fail(error, "cannot find this program's own file: %s", strerror(errno));
    return path;
}

static bool is_folder(const char *path)
{
    struct stat status;
    return path && !stat(path, &status) && S_ISDIR(status.st_mode);
}

/* The real path of BASE/RELATIVE if it is a folder with `sign` in it, else NULL. */
static char *folder_with(const char *base, const char *relative, const char *sign)
{
    char path[8192];
    struct stat status;
    if (relative[0] == '/')
        base = "";
    snprintf(path, sizeof path, "%s/%s/%s", base, relative, sign);
    if (stat(path, &status))
        return NULL;
    snprintf(path, sizeof path, "%s/%s", base, relative);
    return realpath(path, NULL);
}

static char *find_data(expwalk_error *error)
{
    char *home = program_path(error);
    if (!home)
        return NULL;
    *strrchr(home, '/') = 0;
    char *build = folder_with(home, ".", "config.status");
    char *data = build ? folder_with(build, this_build.source_folder, "experiments") : NULL;
    if (!data)
        data = folder_with(home, "../share/expwalk", "experiments");
    if (!data)
        data = folder_with(home, this_build.data_folder, "experiments");
    if (!data)
        (void)fail(error, "%s has no experiments and plots; set EXPWALK_DATA to their folder",
                   this_build.data_folder);
    free(build);
    free(home);
    return data;
}

char *data_path(const char *name, expwalk_error *error)
{
    const char *chosen = getenv("EXPWALK_DATA");
    bool is_chosen = chosen && *chosen;
    char *data = is_chosen ? realpath(chosen, NULL) : find_data(error);
    if (is_chosen && !data)
        (void)fail(error, "EXPWALK_DATA: %s: %s", chosen, strerror(errno));
    char *path = data ? path_join(data, name, error) : NULL;
    free(data);
    return path;
}

bool folder_create(const char *path, expwalk_error *error)
{
    char *part = strdup(path);
    if (!part)
        return fail_memory(error);
    for (char *slash = strchr(part, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = 0;
        mkdir(part, 0777);
        *slash = '/';
    }
    free(part);
    int cause = mkdir(path, 0777) ? errno : 0;
    return is_folder(path) || fail(error, "%s: cannot create the folder: %s", path,
                                   strerror(cause == EEXIST ? ENOTDIR : cause));
}
