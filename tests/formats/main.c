#include "tests/formats/files.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "harness/formats/labels.h"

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

void require_rows(sparse_matrix matrix, const char *want, const char *input)
{
    char got[512];
    FILE *stream = fmemopen(got, sizeof got, "w");
    for (int32_t i = 0; i < matrix.n; i++) {
        label_buffer buffer;
        fprintf(stream, "%s%s:", i ? " " : "", labels_name(matrix.labels, i, &buffer));
        for (int32_t j = 0, k = matrix.row_start[i]; j < matrix.n; j++) {
            bool stored = k < matrix.row_start[i + 1] && matrix.columns[k] == j;
            fprintf(stream, " %.17g", !stored ? 0 : matrix.values ? matrix.values[k] : 1);
            k += stored;
        }
        fputc(';', stream);
    }
    fclose(stream);
    require(strcmp(got, want) == 0, "got %s, not %s, from:\n%s", got, want, input);
    matrix_free(&matrix);
}

void require_refusal(bool done, const expwalk_error *error, const char *part, const char *input)
{
    require(!done, "accepted:\n%.300s", input);
    require(strstr(error->message, part), "no '%s' in '%s', from:\n%.300s", part, error->message,
            input);
}

void require_cases(const matrix_case *cases, size_t count)
{
    for (const matrix_case *c = cases; c < cases + count; c++) {
        sparse_matrix matrix;
        expwalk_error error;
        bool done = matrix_read(file_with(c->text), &c->options, &matrix, &error);
        if (*c->want == '!') {
            require_refusal(done, &error, c->want + 1, c->text);
            continue;
        }
        require(done, "%s, from:\n%.300s", error.message, c->text);
        if (*c->want == '=') {
            assert_string_equal(matrix.reading, c->want + 1);
            matrix_free(&matrix);
        } else {
            require_rows(matrix, c->want, c->text);
        }
    }
}

int main(void)
{
    const char *folder = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/expwalk-XXXXXX", folder ? folder : "/tmp");
    int descriptor = mkstemp(scratch);
    if (descriptor < 0)
        return EXIT_FAILURE;
    close(descriptor);
    int failures = test_text() + test_numbers() + test_matrices() + test_guesses() + test_others() +
                   test_vectors();
    unlink(scratch);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
