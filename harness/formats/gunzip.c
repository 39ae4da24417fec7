/* Built on inflate, because gzread ends without a word at whatever follows a member and does not
 * look like another: a damaged file would pass for its first part. */
#include "harness/formats/gunzip.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum {
    INPUT_BYTES = 1 << 16,
    GZIP_WINDOW = 16 + MAX_WBITS
};

struct gunzip_reader {
    FILE *file;
    z_stream stream; /* next_in and avail_in also serve plain input */
    bool plain, in_member;
    bool failed; /* `fault` waits until the bytes before it have been delivered */
    expwalk_error fault;
    unsigned char input[INPUT_BYTES];
};

static bool refill(gunzip_reader *reader, expwalk_error *error)
{
    reader->stream.next_in = reader->input;
    reader->stream.avail_in = (unsigned)fread(reader->input, 1, INPUT_BYTES, reader->file);
    return !ferror(reader->file) || fail(error, "cannot read: %s", strerror(errno));
}

gunzip_reader *gunzip_open(int descriptor, expwalk_error *error)
{
    gunzip_reader *reader = calloc(1, sizeof *reader);
    if (!reader || !(reader->file = fdopen(descriptor, "r"))) {
        close(descriptor);
        free(reader);
        (void)fail_memory(error);
        return NULL;
    }
    if (refill(reader, error)) {
        reader->plain = reader->input[0] != 0x1f || reader->input[1] != 0x8b;
        if (reader->plain || inflateInit2(&reader->stream, GZIP_WINDOW) == Z_OK ||
            fail_memory(error))
            return reader;
    }
    gunzip_close(reader);
    return NULL;
}

void gunzip_close(gunzip_reader *reader)
{
    if (!reader)
        return;
    inflateEnd(&reader->stream);
    fclose(reader->file);
    free(reader);
}

bool gunzip_is_plain(const gunzip_reader *reader)
{
    return reader->plain;
}

/* Each of the next two moves some of the input, of which there is a byte or more, to the output. */
static void copy_some(z_stream *stream)
{
    unsigned count = stream->avail_in < stream->avail_out ? stream->avail_in : stream->avail_out;
    memcpy(stream->next_out, stream->next_in, count);
    stream->next_in += count;
    stream->avail_in -= count;
    stream->next_out += count;
    stream->avail_out -= count;
}

static bool inflate_some(gunzip_reader *reader, expwalk_error *error)
{
    z_stream *stream = &reader->stream;
    /* Tapes and block devices pad a member with zeros. */
    if (!reader->in_member && !*stream->next_in) {
        stream->next_in++;
        stream->avail_in--;
        return true;
    }
    if (!reader->in_member && *stream->next_in != 0x1f)
        return fail(error, "the gzip data is damaged, or followed by other data");
    int code = inflate(stream, Z_NO_FLUSH);
    reader->in_member = code != Z_STREAM_END;
    if (code == Z_STREAM_END)
        code = inflateReset(stream);
    if (code == Z_MEM_ERROR)
        return fail_memory(error);
    return code == Z_OK || fail(error, "the gzip data is damaged");
}

static bool fill_output(gunzip_reader *reader, expwalk_error *error)
{
    z_stream *stream = &reader->stream;
    while (stream->avail_out) {
        if (!stream->avail_in && !refill(reader, error))
            return false;
        if (!stream->avail_in)
            return !reader->in_member || fail(error, "the gzip data is truncated");
        if (reader->plain)
            copy_some(stream);
        else if (!inflate_some(reader, error))
            return false;
    }
    return true;
}

bool gunzip_read(gunzip_reader *reader, char *bytes, unsigned size, size_t *count,
                 expwalk_error *error)
{
    reader->stream.next_out = (unsigned char *)bytes;
    reader->stream.avail_out = size;
    reader->failed = reader->failed || !fill_output(reader, &reader->fault);
    *count = size - reader->stream.avail_out;
    if (*count || !reader->failed)
        return true;
    *error = reader->fault;
    return false;
}
