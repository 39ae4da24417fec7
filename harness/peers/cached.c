#include "harness/peers/cached.h"

#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>

#include "harness/common/hash.h"
#include "harness/common/words.h"
#include "harness/problems/cache.h"

/* A finished file is given this date, 2000-01-01. Any write replaces it, so an input that a program
 * has spoilt is written again. */
#define SEAL 946684800

static bool is_sealed(const char *path)
{
    struct stat status;
    return !stat(path, &status) && status.st_mtime == SEAL;
}

/* Of the matrix, or else the vector. */
static const char *cached_file(const char *name, const sparse_matrix *matrix,
                               const vector_columns *vector, expwalk_error *error)
{
    const char *path = cache_path(word_format("inputs/%s", name), error);
    int lock;
    if (!path || is_sealed(path))
        return path;
    if (!cache_lock(path, &lock, error))
        return NULL;
    bool done = is_sealed(path) || (matrix ? matrix_write(path, matrix, error)
                                           : vector_write(path, vector, NULL, error));
    if (done)
        utimensat(AT_FDCWD, path, (struct timespec[]){{.tv_nsec = UTIME_OMIT}, {.tv_sec = SEAL}},
                  0);
    cache_unlock(lock);
    return done ? path : NULL;
}

const char *cached_matrix(const sparse_matrix *matrix, expwalk_error *error)
{
    size_t n = matrix->n, entries = matrix->row_start[n];
    uint64_t hash = hash_bytes(HASH_START, matrix->row_start, (n + 1) * sizeof *matrix->row_start);
    hash = hash_bytes(hash, matrix->columns, entries * sizeof *matrix->columns);
    hash = hash_bytes(hash, matrix->values, entries * sizeof *matrix->values);
    return cached_file(word_format("%zu-%016" PRIx64 ".mtx", n, hash), matrix, NULL, error);
}

const char *cached_vector(const vector_columns *vector, expwalk_error *error)
{
    uint64_t hash = hash_bytes(HASH_START, vector->values, vector->n * sizeof *vector->values);
    return cached_file(word_format("%d-%016" PRIx64 ".txt", vector->n, hash), NULL, vector, error);
}
