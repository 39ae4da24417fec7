#include "harness/problems/cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "harness/common/folders.h"
#include "harness/common/words.h"

const char *cache_path(const char *name, expwalk_error *error)
{
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (cache && *cache == '/')
        return word_format("%s/expwalk/%s", cache, name);
    if (home && *home == '/')
        return word_format("%s/.cache/expwalk/%s", home, name);
    (void)fail(error, "set XDG_CACHE_HOME to an absolute path, to keep meshes and downloads in");
    return NULL;
}

/* A run that is killed leaves the draft that output_open made, NAME.PID.part. */
static void remove_drafts(const char *folder, const char *name)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    size_t length = strlen(name);
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strncmp(entry->d_name, name, length) == 0 &&
            fnmatch(".+([0-9]).part", entry->d_name + length, FNM_EXTMATCH) == 0)
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

bool cache_lock(const char *path, int *lock, expwalk_error *error)
{
    const char *name = strrchr(path, '/') + 1, *folder = word_part(path, name - 1 - path);
    if (!folder_create(folder, error))
        return false;
    *lock = open(word_format("%s.lock", path), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (*lock >= 0 && flock(*lock, LOCK_EX) == 0)
        remove_drafts(folder, name);
    return true;
}

void cache_unlock(int lock)
{
    if (lock >= 0)
        close(lock);
}
