/* curl runs as a program: libcurl would bring 27 shared libraries into every measured process. */
#include "harness/problems/download.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/output.h"
#include "harness/common/process.h"
#include "harness/formats/bytes.h"

#define fail_unavailable(error, ...)                                                               \
    (describe_failure(error, FAILURE_UNAVAILABLE, __VA_ARGS__), false)

enum {
    CURL_MALFORMED_URL = 3,
    HTTP_OK = 200,
    HTTP_NOT_FOUND = 404,
    HTTP_GONE = 410
};

typedef struct {
    bool compressed;
    char text[256]; /* the first bytes, unpacked */
} file_start;

static bool matches(const char *pattern, const char *text)
{
    return fnmatch(pattern, text, FNM_EXTMATCH | FNM_CASEFOLD) == 0;
}

/* The headers are its output. It gives up after 15 s without a connection, or 60 s without data. */
static bool run_curl(const char *url, const char *draft, process_result *curl, expwalk_error *error)
{
    /* clang-format off */
    const char *const argv[] = {
        "curl", "--disable", "--silent", "--show-error", "--globoff",
        "--location", "--max-redirs", "10", "--proto", "=http,https",
        "--proto-redir", matches("https:*", url) ? "=https" : "=http,https",
        "--connect-timeout", "15", "--speed-limit", "1", "--speed-time", "60",
        "--dump-header", "-", "--output", draft, "--url", url, NULL};
    /* clang-format on */
    if (!process_exists(argv[0]))
        return fail_unavailable(error, "the curl program is not installed");
    if (!process_run(&(process_request){.argv = argv}, curl, error))
        return false;
    if (curl->signal)
        return fail_unavailable(error, "curl was ended by signal %d", curl->signal);
    if (curl->status)
        describe_failure(error,
                         curl->status == CURL_MALFORMED_URL ? EXPWALK_EINPUT : FAILURE_UNAVAILABLE,
                         "%.*s", (int)strcspn(curl->errors, "\n"), curl->errors);
    return curl->status == 0;
}

/* Those before it are redirections, or a proxy's. */
static const char *last_response(const char *headers)
{
    for (const char *next; (next = strstr(headers, "\nHTTP/"));)
        headers = next + 1;
    return headers;
}

static bool check_status(const char *response, expwalk_error *error)
{
    long status = strtol(response + strcspn(response, " "), NULL, 10);
    bool absent = status == HTTP_NOT_FOUND || status == HTTP_GONE;
    if (status != HTTP_OK)
        describe_failure(error, absent ? EXPWALK_EINPUT : FAILURE_UNAVAILABLE,
                         "the server answers with status %ld%s", status,
                         absent ? ", no such file" : "");
    return status == HTTP_OK;
}

/* Without one of these, the end of a body cannot be told from a broken connection. */
static bool marks_its_end(const char *response)
{
    return !matches("HTTP/1*", response) || strcasestr(response, "\ncontent-length:") ||
           strcasestr(response, "\ntransfer-encoding: chunked");
}

/* Reads all of the file, so that any checksum in it is verified. */
static bool read_through(const char *path, file_start *start, expwalk_error *error)
{
    byte_reader *reader = bytes_open(path, error);
    char block[1 << 16];
    size_t count = 0;
    bool whole = reader && bytes_read(reader, start->text, sizeof start->text - 1, &count, error);
    start->text[count] = 0;
    start->compressed = whole && count && isinf(bytes_total(reader));
    while (whole && count)
        whole = bytes_read(reader, block, sizeof block, &count, error);
    bytes_close(reader);
    return whole || fail_unavailable(error, "%s", error->message);
}

/* Portals and failing servers also send their notices with the status 200. */
static bool check_body(const char *draft, const char *path, const char *response,
                       expwalk_error *error)
{
    file_start start;
    if (!read_through(draft, &start, error))
        return false;
    if (!*start.text)
        return fail_unavailable(error, "the server sent nothing");
    if (!start.compressed && matches("*<@(!doctype html|html|head|body)[> \r\n]*", start.text))
        return fail_unavailable(error, "the server sent a web page");
    if ((matches("*.@(gz|tgz|bz2|xz|zst|zip|tar)", path) && !start.compressed) ||
        (matches("*.mtx", path) && !start.compressed && !strcasestr(start.text, "%MatrixMarket")))
        return fail_unavailable(error, "what the server sent is no %s file", strrchr(path, '.'));
    return start.compressed || marks_its_end(response) ||
           fail_unavailable(error, "the server gives no length, so the file may be cut short");
}

bool download(const char *url, const char *path, expwalk_error *error)
{
    output_file file;
    process_result curl = {0};
    if (!output_open(&file, path, error))
        return false;
    bool done = run_curl(url, file.draft, &curl, error) &&
                check_status(last_response(curl.output), error) &&
                check_body(file.draft, path, last_response(curl.output), error) &&
                output_commit(&file, error);
    output_discard(&file);
    process_result_free(&curl);
    return done;
}
