#include "tests/formats/files.h"

#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "harness/formats/text.h"

/* Reads all lines into `joined`, each followed by a slash. */
static bool join_lines(const char *path, char **joined, expwalk_error *error)
{
    size_t size;
    FILE *stream = open_memstream(joined, &size);
    text_reader *reader = text_open(path, error);
    char *line = NULL;
    bool done = reader != NULL;
    while (done && (done = text_next(reader, &line, error)) && line)
        fprintf(stream, "%s/", line);
    text_close(reader);
    fclose(stream);
    return done;
}

static void require_lines(const char *path, const char *want)
{
    char *joined;
    expwalk_error error;
    require(join_lines(path, &joined, &error), "%s", error.message);
    require(strcmp(joined, want) == 0, "got %.80s, not %.80s", joined, want);
    free(joined);
}

static void require_bad_text(const char *path, const char *part)
{
    char *joined;
    expwalk_error error;
    require_refusal(join_lines(path, &joined, &error), &error, part, path);
    free(joined);
}

static char *repeated(const char *text, size_t times)
{
    char *all = malloc(strlen(text) * times + 1), *end = all;
    require(all, "out of memory");
    for (size_t i = 0; i < times; i++)
        end = stpcpy(end, text);
    return all;
}

static const char *file_in(const char *encoding, char *text, size_t bytes_cut)
{
    size_t left = strlen(text), size = 4 * left, room = size;
    char *bytes = malloc(size), *to = bytes;
    iconv_t encoder = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(encoder, &text, &left, &to, &room), 0);
    iconv_close(encoder);
    const char *path = file_of(bytes, size - room - bytes_cut);
    free(bytes);
    return path;
}

static void endings_and_marks(void **state)
{
    (void)state;
    require_lines(file_with(""), "");
    require_lines(file_with("a\nb\r\nc\rd\r\n\ne"), "a/b/c/d//e/");
    require_lines(file_with("\ufeffa\n\ufeffb\n\x1a"), "a/b//");
}

/* Lines of an odd length put every kind of character across the end of some buffer. */
static void encodings(void **state)
{
    (void)state;
    static const char *const names[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-16", "UTF-32"};
    char *text = repeated("1 é😀\r\n", 80000), *want = repeated("1 é😀/", 80000);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        require_lines(file_in(names[i], text, 0), want);
    require_bad_text(file_in("UTF-16", text, 3), ":80000: the UTF-16");
    free(text);
    free(want);
}

static void bad_text(void **state)
{
    (void)state;
    require_bad_text("/no/such/file", "/no/such/file: cannot open");
    require_bad_text("/", "Is a directory");
    require_bad_text("/dev/zero", ":1: a NUL byte");
    require_bad_text(file_of("1 2\n3 4\n5\0 6\n", 13), ":3: a NUL byte");
}

static void longest_line(void **state)
{
    (void)state;
    char *text = repeated("x", TEXT_MAX_LINE + 1);
    require_bad_text(file_with(text), ":1: the line is longer");
    text[TEXT_MAX_LINE] = '/';
    require_lines(file_of(text, TEXT_MAX_LINE), text);
    free(text);
}

static void torn_line_and_clean_message(void **state)
{
    (void)state;
    expwalk_error error;
    char *line;
    text_reader *reader = text_open(file_with("a\né\x1b[0m\xff"), &error);
    assert_true(text_next(reader, &line, &error) && text_line_ended(reader));
    assert_true(text_next(reader, &line, &error) && !text_line_ended(reader));
    require_refusal(text_fail(reader, &error, "%s", line), &error, ":2: é?[0m?", "");
    text_close(reader);
}

int test_text(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(endings_and_marks),
                                       cmocka_unit_test(encodings), cmocka_unit_test(bad_text),
                                       cmocka_unit_test(longest_line),
                                       cmocka_unit_test(torn_line_and_clean_message)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
