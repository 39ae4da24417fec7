/* What the tests of the readers share. */
#ifndef TESTS_FORMATS_FILES_H
#define TESTS_FORMATS_FILES_H

#include "tests/support/unit.h"

#include "harness/formats/vector.h"

/* The path of a scratch file with these bytes; each call replaces the last. */
const char *file_of(const void *bytes, size_t size);
const char *file_with(const char *text);

/* The matrix of a file that must be valid. */
sparse_matrix matrix_of(const char *text);

/* `want` is the rows, or after "!" a part of the refusal, or after "=" the whole `reading`. */
typedef struct {
    const char *text, *want;
    matrix_options options;
} matrix_case;

void require_cases(const matrix_case *cases, size_t count);
#define CHECK(cases) ((void)state, require_cases(cases, sizeof(cases) / sizeof *(cases)))

/* Compares with dense rows, "LABEL: a b c;", and frees the matrix. */
void require_rows(sparse_matrix matrix, const char *want, const char *input);

/* Ends the test unless the call failed with a message that holds `part`. */
void require_refusal(bool done, const expwalk_error *error, const char *part, const char *input);

int test_text(void);
int test_numbers(void);
int test_matrices(void);
int test_guesses(void);
int test_others(void);
int test_vectors(void);

#endif
