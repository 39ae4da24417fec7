#include "harness/sweep/journal.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/common/folders.h"
#include "harness/sweep/words.h"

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
                                .path = path_join(folder, RECORD_FILE, error),
                                .lock_path = path_join(folder, ".expwalk-lock", error),
                                .scratch = path_join(folder, ".expwalk-scratch", error),
                                .file = -1,
                                .lock = -1};
    return journal->path && journal->lock_path && journal->scratch &&
           folder_create(folder, error) && take_lock(journal, wait, error) &&
           open_records(journal, error);
}

/* Jansson prints 0.1 with 17 digits. Copies its text with each such number at its shortest. */
static void copy_shortened(const char *text, FILE *stream)
{
    bool quoted = false;
    while (*text) {
        size_t length = quoted ? 1 + (*text == '\\') : strspn(text, "0123456789+-.e");
        char buffer[NUMBER_SIZE];
        if (!quoted && memchr(text, '.', length)) {
            fputs(number_text(strtod(text, NULL), buffer), stream);
            fputs(strpbrk(buffer, ".e") ? "" : ".0", stream);
        } else {
            length += !length;
            fwrite(text, 1, length, stream);
        }
        quoted ^= *text == '"';
        text += length;
    }
}

/* The record's line, for the caller to free; NULL if a text in it is not UTF-8. */
static char *format_line(const json_t *record)
{
    char *text = json_dumps(record, JSON_COMPACT), *line = NULL;
    size_t length;
    FILE *stream = text ? open_memstream(&line, &length) : NULL;
    if (stream) {
        copy_shortened(text, stream);
        fputc('\n', stream);
        fclose(stream);
    }
    free(text);
    return line;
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

bool journal_append(record_journal *journal, const char *kind, json_t *fields, expwalk_error *error)
{
    json_t *record = json_pack("{si ss}", "format", RECORD_FORMAT, "kind", kind);
    char *line = json_object_update_new(record, fields) ? NULL : format_line(record);
    bool good =
        line ? write_line(journal, line, error) && records_add(&journal->records, record, error)
             : fail(error, "cannot record a name that is not UTF-8");
    /* What took long to measure is worth a wait for the disk. */
    if (good && record_number(record, "result/seconds/solve") > 1 && fdatasync(journal->file))
        good = fail(error, "%s: cannot write: %s", journal->path, strerror(errno));
    free(line);
    json_decref(record);
    return good;
}

bool journal_rotate(record_journal *journal, expwalk_error *error)
{
    char aside[4200];
    int number = 0;
    do
        snprintf(aside, sizeof aside, "%s/records.%d.jsonl", journal->folder, ++number);
    while (!access(aside, F_OK));
    if (rename(journal->path, aside))
        return fail(error, "%s: cannot write: %s", aside, strerror(errno));
    fprintf(stderr, "expwalk: the earlier records are now in %s\n", aside);
    close(journal->file);
    records_free(&journal->records);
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
    records_free(&journal->records);
    free(journal->path);
    free(journal->lock_path);
    free(journal->scratch);
    *journal = (record_journal){0};
}
