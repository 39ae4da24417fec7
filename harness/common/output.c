#include "harness/common/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static FILE *open_draft(output_file *file, const struct stat *replaced)
{
    if (replaced && access(file->path, W_OK))
        return NULL;
    if (asprintf(&file->draft, "%s.%ld.part", file->path, (long)getpid()) < 0) {
        file->draft = NULL;
        return NULL;
    }
    FILE *stream = fopen(file->draft, "we");
    if (stream && replaced)
        fchmod(fileno(stream), replaced->st_mode & 0777);
    return stream;
}

bool output_open(output_file *file, const char *path, expwalk_error *error)
{
    struct stat status;
    bool standard = strcmp(path, "-") == 0, exists = !standard && stat(path, &status) == 0;
    bool regular = exists && S_ISREG(status.st_mode);
    /* Through a symbolic link, replace the file and keep the link. */
    *file = (output_file){.path = regular ? realpath(path, NULL) : strdup(path)};
    if (file->path && standard)
        file->stream = stdout;
    else if (file->path && exists && !regular)
        file->stream = fopen(path, "we");
    else if (file->path)
        file->stream = open_draft(file, exists ? &status : NULL);
    if (file->stream)
        return true;
    int cause = errno;
    output_discard(file);
    return fail(error, "%s: cannot write: %s", path, strerror(cause));
}

bool output_commit(output_file *file, expwalk_error *error)
{
    bool done = !fflush(file->stream) && !ferror(file->stream);
    if (done && file->draft)
        done = !fsync(fileno(file->stream)) && !rename(file->draft, file->path);
    if (!done)
        describe_failure(error, EXPWALK_EINPUT, "%s: cannot write: %s", file->path,
                         strerror(errno));
    output_discard(file);
    return done;
}

void output_discard(output_file *file)
{
    if (file->stream && file->stream != stdout)
        fclose(file->stream);
    if (file->draft)
        unlink(file->draft);
    free(file->draft);
    free(file->path);
    *file = (output_file){0};
}
