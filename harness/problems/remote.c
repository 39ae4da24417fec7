#include "harness/problems/remote.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/common/hash.h"
#include "harness/common/words.h"
#include "harness/problems/cache.h"
#include "harness/problems/download.h"

#define COLLECTION "suitesparse:"
#define COLLECTION_URL "https://sparse.tamu.edu/MM"
#define PLAIN_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+."

enum {
    MAX_NAME = 100 /* of a file or folder in the cache */
};

static bool is_url(const char *name)
{
    return strncasecmp(name, "http://", 7) == 0 || strncasecmp(name, "https://", 8) == 0;
}

/* What follows the prefix; NULL if there is none. */
static const char *collection_member(const char *name)
{
    return word_starts(name, COLLECTION) ? name + strlen(COLLECTION) : NULL;
}

bool remote_is_named(const char *name)
{
    return is_url(name) || collection_member(name);
}

/* The length of the file name that starts `text`; 0 for one that could lead out of its folder. */
static size_t plain_name(const char *text)
{
    size_t length = strspn(text, PLAIN_CHARACTERS);
    return *text == '.' || length > MAX_NAME ? 0 : length;
}

static const char *member_path(const char *member, expwalk_error *error)
{
    size_t group = plain_name(member);
    size_t matrix = group && member[group] == '/' ? plain_name(member + group + 1) : 0;
    if (!matrix || member[group + 1 + matrix]) {
        (void)fail(error,
                   COLLECTION "%.200s: write " COLLECTION "GROUP/NAME, such as " COLLECTION
                              "HB/gr_30_30",
                   member);
        return NULL;
    }
    return cache_path(word_format("suitesparse/%s.tar.gz", member), error);
}

/* The file keeps the address's last name, whose ending can tell its format. */
static const char *url_path(const char *url, expwalk_error *error)
{
    const char *end = url + strcspn(url, "?#"), *name = end;
    while (end - name < MAX_NAME && strchr(PLAIN_CHARACTERS, name[-1]))
        name--;
    name += strspn(name, ".");
    const char *file = name < end ? word_part(name, end - name) : "matrix";
    return cache_path(word_format("downloads/%016" PRIx64 "/%s", hash_text(url), file), error);
}

const char *remote_path(const char *name, expwalk_error *error)
{
    return is_url(name) ? url_path(name, error) : member_path(collection_member(name), error);
}

static const char *url_of(const char *name)
{
    const char *base = getenv("EXPWALK_SUITESPARSE_URL"), *member = collection_member(name);
    base = base && *base ? base : COLLECTION_URL;
    const char *slash = base[strlen(base) - 1] == '/' ? "" : "/";
    return member ? word_format("%s%s%s.tar.gz", base, slash, member) : name;
}

static bool download_once(const char *url, const char *path, expwalk_error *error)
{
    const char *offline = getenv("EXPWALK_OFFLINE");
    if (offline && *offline && strcmp(offline, "0") != 0) {
        describe_failure(error, FAILURE_UNAVAILABLE, "EXPWALK_OFFLINE is set");
        return false;
    }
    int lock;
    if (!cache_lock(path, &lock, error))
        return false;
    bool done = access(path, F_OK) == 0;
    if (!done) {
        fprintf(stderr, "expwalk: fetching %s, once, into %s\n", url, path);
        done = download(url, path, error);
    }
    cache_unlock(lock);
    return done;
}

static bool fetch(const char *url, const char *path, expwalk_error *error)
{
    if (!is_url(url))
        return fail(error, "EXPWALK_SUITESPARSE_URL must start with http:// or https://");
    if (download_once(url, path, error))
        return true;
    if (error->code == FAILURE_UNAVAILABLE)
        describe_failure(error, error->code, "put a copy of %.400s at %s; it was not fetched: %s",
                         url, path, error->message);
    else
        describe_failure(error, error->code, "cannot fetch %.400s: %s", url, error->message);
    return false;
}

const char *remote_fetch(const char *name, expwalk_error *error)
{
    const char *path = remote_path(name, error);
    return path && (access(path, F_OK) == 0 || fetch(url_of(name), path, error)) ? path : NULL;
}
