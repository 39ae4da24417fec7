/* zlib reads plain and gzip input, because libarchive does not verify gzip's checksum.
 * libarchive sits on top of it for the other compressions and for archives. */
#include "harness/formats/bytes.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/formats/gunzip.h"

enum {
    BLOCK_BYTES = 1 << 16
};

struct byte_reader {
    gunzip_reader *file;
    struct archive *archive; /* NULL for plain and gzip input */
    bool regular;            /* a file that can be opened a second time */
    double total;
    int64_t offset, content_end; /* of the blocks read; just past their last nonzero byte */
    size_t pending; /* bytes of `block` that were read to tell the format and not yet passed on */
    char block[BLOCK_BYTES];
};

static bool read_file(byte_reader *reader, char *bytes, size_t size, size_t *count,
                      expwalk_error *error)
{
    if (reader->pending) {
        *count = size < reader->pending ? size : reader->pending;
        reader->pending -= *count;
        memmove(bytes, reader->block, *count);
        memmove(reader->block, reader->block + *count, reader->pending);
        return true;
    }
    return gunzip_read(reader->file, bytes, size < BLOCK_BYTES ? (unsigned)size : BLOCK_BYTES,
                       count, error);
}

/* Reads a block for libarchive, and notes how far the bytes that are no padding reach. */
static bool read_block(byte_reader *reader, size_t *count, expwalk_error *error)
{
    if (!read_file(reader, reader->block, BLOCK_BYTES, count, error))
        return false;
    size_t length = *count;
    while (length && !reader->block[length - 1])
        length--;
    if (length)
        reader->content_end = reader->offset + (int64_t)length;
    reader->offset += (int64_t)*count;
    return true;
}

static la_ssize_t feed_archive(struct archive *archive, void *context, const void **block)
{
    byte_reader *reader = context;
    expwalk_error error;
    size_t count;
    *block = reader->block;
    if (read_block(reader, &count, &error))
        return (la_ssize_t)count;
    archive_set_error(archive, EIO, "%s", error.message);
    return ARCHIVE_FATAL;
}

static bool fail_archive(const byte_reader *reader, expwalk_error *error)
{
    const char *cause = archive_error_string(reader->archive);
    return fail(error, "the compressed data is truncated or damaged (%s)",
                cause ? cause : "no cause given");
}

static bool needs_libarchive(const char *head, size_t size)
{
    static const struct {
        size_t offset;
        const char *magic;
    } marks[] = {
        {4, "1AY&SY"},       /* bzip2 */
        {4, "\027rE8P\220"}, /* bzip2, with an empty first stream */
        {0, "\3757zXZ"},     /* xz */
        {0, "(\265/\375"},   /* zstd */
        {1, "*M\030"},       /* zstd, with a skippable first frame, as pzstd writes */
        {0, "PK\3\4"},       /* zip */
    };
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        size_t length = strlen(marks[i].magic);
        if (size >= marks[i].offset + length &&
            memcmp(head + marks[i].offset, marks[i].magic, length) == 0)
            return true;
    }
    return size >= 512 && memcmp(head + 257, "ustar", 5) == 0 && memchr(head, 0, 257);
}

static bool open_archive(byte_reader *reader, expwalk_error *error)
{
    reader->archive = archive_read_new();
    if (!reader->archive)
        return fail_memory(error);
    archive_read_support_filter_bzip2(reader->archive);
    archive_read_support_filter_xz(reader->archive);
    archive_read_support_filter_zstd(reader->archive);
    archive_read_support_format_tar(reader->archive);
    archive_read_support_format_zip_streamable(reader->archive);
    archive_read_support_format_raw(reader->archive);
    if (archive_read_open(reader->archive, reader, NULL, feed_archive, NULL) != ARCHIVE_OK)
        return fail_archive(reader, error);
    return true;
}

static bool open_stream(byte_reader *reader, const char *path, expwalk_error *error)
{
    bool standard = strcmp(path, "-") == 0;
    int descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail(error, "cannot open: %s", strerror(errno));
    struct stat status = {0};
    reader->regular = !standard && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    reader->file = gunzip_open(descriptor, error);
    if (!reader->file || !read_file(reader, reader->block, BLOCK_BYTES, &reader->pending, error))
        return false;
    bool packed = needs_libarchive(reader->block, reader->pending);
    bool sized = reader->regular && status.st_size > 0 && !packed && gunzip_is_plain(reader->file);
    reader->total = sized ? (double)status.st_size : INFINITY;
    return !packed || open_archive(reader, error);
}

static void close_stream(byte_reader *reader)
{
    archive_read_free(reader->archive);
    gunzip_close(reader->file);
    reader->archive = NULL;
    reader->file = NULL;
    reader->pending = 0;
    reader->offset = reader->content_end = 0;
}

/* SuiteSparse's NAME/NAME.mtx, or KONECT's out.NAME. */
static bool is_main_member(const char *path, const char *name)
{
    if (strncmp(name, "out.", 4) == 0)
        return true;
    size_t stem = strlen(name), before = (size_t)(name - path);
    if (stem <= 4 || strcmp(name + stem - 4, ".mtx") != 0)
        return false;
    stem -= 4;
    if (before <= stem)
        return false;
    const char *folder = name - stem - 1;
    return strncmp(folder, name, stem) == 0 && (folder == path || folder[-1] == '/');
}

/* Stops at the main member, or with `any` at the first file. *others counts the files passed. */
static bool seek_member(byte_reader *reader, bool any, bool *found, int64_t *others,
                        expwalk_error *error)
{
    for (*found = false; !*found;) {
        struct archive_entry *entry;
        int code = archive_read_next_header(reader->archive, &entry);
        if (code == ARCHIVE_EOF)
            return true;
        if (code != ARCHIVE_OK && code != ARCHIVE_WARN)
            return fail_archive(reader, error);
        const char *path = archive_entry_pathname(entry);
        path = path ? path : "";
        const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
        if (archive_entry_filetype(entry) != AE_IFREG || name[0] == '.' ||
            strncasecmp(name, "readme", 6) == 0)
            continue;
        *found = any || archive_format(reader->archive) == ARCHIVE_FORMAT_RAW ||
                 is_main_member(path, name);
        *others += !*found;
    }
    return true;
}

static bool choose_member(byte_reader *reader, const char *path, expwalk_error *error)
{
    bool found;
    int64_t others = 0;
    if (!seek_member(reader, false, &found, &others, error))
        return false;
    if (!found && others == 1 && reader->regular) {
        close_stream(reader);
        if (!open_stream(reader, path, error) ||
            (reader->archive && !seek_member(reader, true, &found, &others, error)))
            return false;
    }
    return found || fail(error,
                         "the archive holds %lld files, and none is NAME/NAME.mtx or out.NAME: "
                         "unpack the one to read, or save a workbook as CSV",
                         (long long)others);
}

byte_reader *bytes_open(const char *path, expwalk_error *error)
{
    byte_reader *reader = calloc(1, sizeof *reader);
    bool done = reader ? open_stream(reader, path, error) : fail_memory(error);
    if (done && (!reader->archive || choose_member(reader, path, error)))
        return reader;
    bytes_close(reader);
    return NULL;
}

void bytes_close(byte_reader *reader)
{
    if (reader)
        close_stream(reader);
    free(reader);
}

/* The checksum of a compressed archive comes after its last member. libarchive takes damage
 * between two bzip2 streams for the end, so a lone compressed file must have been used up. */
static bool finish_archive(byte_reader *reader, expwalk_error *error)
{
    struct archive_entry *entry;
    int code = ARCHIVE_OK;
    while (code == ARCHIVE_OK || code == ARCHIVE_WARN)
        code = archive_read_next_header(reader->archive, &entry);
    if (code != ARCHIVE_EOF)
        return fail_archive(reader, error);
    bool lone = archive_format(reader->archive) == ARCHIVE_FORMAT_RAW;
    int64_t used = archive_filter_bytes(reader->archive, -1);
    archive_read_free(reader->archive);
    reader->archive = NULL;
    for (size_t count = 1; count;)
        if (!read_block(reader, &count, error))
            return false;
    return !lone || reader->content_end <= used ||
           fail(error, "the compressed data is damaged, or followed by other data");
}

bool bytes_read(byte_reader *reader, char *bytes, size_t size, size_t *count, expwalk_error *error)
{
    if (!reader->archive)
        return read_file(reader, bytes, size, count, error);
    la_ssize_t got = archive_read_data(reader->archive, bytes, size);
    if (got < 0)
        return fail_archive(reader, error);
    *count = (size_t)got;
    return got > 0 || finish_archive(reader, error);
}

double bytes_total(const byte_reader *reader)
{
    return reader->total;
}
