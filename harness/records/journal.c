#include "harness/records/journal.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/common/folders.h"

/* Whether `path` still names the open file; a sweep removes its lock file when it ends. */
static bool still_named(int file, const char *path)
{
    struct stat opened, named;
    return !fstat(file, &opened) && !stat(path, &named) && opened.st_ino == named.st_ino;
}

/* A POSIX lock works across NFS, is not inherited by children, and dies with its owner. */
static bool take_lock(record_journal *journal, bool wait, expwalk_error *error)
{
    for (;;) {
        struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        int file = open(journal->lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (file < 0)
            return fail(error, "%s: cannot write: %s", journal->folder, strerror(errno));
        int cause = fcntl(file, wait ? F_SETLKW : F_SETLK, &whole) ? errno : 0;
        if (!cause && still_named(file, journal->lock_path)) {
            journal->lock = file;
            return true;
        }
        close(file);
        if (cause == EAGAIN || cause == EACCES)
            return fail(error, "another sweep is writing to %s; --wait waits for it",
                        journal->folder);
        if (cause)
            return fail(error, "%s: cannot lock: %s", journal->lock_path, strerror(cause));
    }
}

static bool open_records(record_journal *journal, expwalk_error *error)
{
    journal->file = open(journal->path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (journal->file < 0)
        return fail(error, "%s: cannot write: %s", journal->path, strerror(errno));
    if (!records_read(journal->folder, &journal->records, error))
        return false;
    if (lseek(journal->file, 0, SEEK_END) == journal->records.whole_bytes)
        return true;
    fprintf(stderr, "expwalk: %s: cutting off a torn last line\n", journal->path);
    return !ftruncate(journal->file, journal->records.whole_bytes) ||
           fail(error, "%s: cannot write: %s", journal->path, strerror(errno));
}

bool journal_open(record_journal *journal, const char *folder, bool wait, expwalk_error *error)
{
    *journal = (record_journal){.folder = folder,
                                .path = word_format("%s/" RECORD_FILE, folder),
                                .lock_path = word_format("%s/.expwalk-lock", folder),
                                .scratch = word_format("%s/.expwalk-scratch", folder),
                                .file = -1,
                                .lock = -1};
    return folder_create(folder, error) && take_lock(journal, wait, error) &&
           open_records(journal, error);
}

static bool write_line(record_journal *journal, const char *line, expwalk_error *error)
{
    size_t length = strlen(line);
    for (size_t done = 0; done < length;) {
        ssize_t written = write(journal->file, line + done, length - done);
        if (written < 0) {
            int cause = errno;
            bool torn = ftruncate(journal->file, journal->records.whole_bytes);
            return fail(error,
                        "%s: cannot write: %s; the records%s are intact, and the same "
                        "command resumes the sweep",
                        journal->path, strerror(cause), torn ? " before the last" : "");
        }
        done += written;
    }
    journal->records.whole_bytes += (int64_t)length;
    return true;
}

bool journal_append(record_journal *journal, const char *line, bool precious, expwalk_error *error)
{
    if (!line)
        return fail(error, "cannot record a name that is not UTF-8");
    return write_line(journal, line, error) &&
           records_add(&journal->records, line, strlen(line), error) &&
           (!precious || !fdatasync(journal->file) ||
            fail(error, "%s: cannot write: %s", journal->path, strerror(errno)));
}

bool journal_rotate(record_journal *journal, expwalk_error *error)
{
    const char *aside;
    int number = 0;
    do
        aside = word_format("%s/records.%d.jsonl", journal->folder, ++number);
    while (!access(aside, F_OK));
    if (rename(journal->path, aside))
        return fail(error, "%s: cannot write: %s", aside, strerror(errno));
    fprintf(stderr, "expwalk: the earlier records are now in %s\n", aside);
    close(journal->file);
    return open_records(journal, error);
}

void journal_clear_scratch(const record_journal *journal)
{
    int folder = open(journal->scratch, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *listing = folder < 0 ? NULL : fdopendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        unlinkat(folder, entry->d_name, 0);
    closedir(listing);
    rmdir(journal->scratch);
}

void journal_close(record_journal *journal)
{
    if (journal->folder && journal->file >= 0)
        close(journal->file);
    if (journal->folder && journal->lock >= 0) {
        journal_clear_scratch(journal);
        unlink(journal->lock_path);
        close(journal->lock);
    }
    *journal = (record_journal){0};
}
