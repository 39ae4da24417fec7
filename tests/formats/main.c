#include "tests/formats/files.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char scratch[4096];

const char *file_of(const void *bytes, size_t size)
{
    FILE *file = fopen(scratch, "wb");
    require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "cannot write %s",
            scratch);
    return scratch;
}

const char *file_with(const char *text)
{
    return file_of(text, strlen(text));
}

sparse_matrix matrix_of(const char *text)
{
    sparse_matrix matrix;
    expwalk_error error;
    require(matrix_read(file_with(text), NULL, &matrix, &error), "%s, from:\n%.300s", error.message,
            text);
    return matrix;
}

void require_refusal(bool done, const expwalk_error *error, const char *part, const char *input)
{
    require(!done, "accepted:\n%.300s", input);
    require(strstr(error->message, part), "no '%s' in '%s', from:\n%.300s", part, error->message,
            input);
}

int main(void)
{
    const char *folder = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/expwalk-XXXXXX", folder ? folder : "/tmp");
    int descriptor = mkstemp(scratch);
    if (descriptor < 0)
        return EXIT_FAILURE;
    close(descriptor);
    int failures = test_text() + test_numbers() + test_matrices() + test_vectors();
    unlink(scratch);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
