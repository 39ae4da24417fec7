#include "tests/formats/files.h"

#include <stdio.h>
#include <string.h>

#define NUMBERED "10 20\n20 30\n"
#define NAMED "a,b c\nb c,d\n"
#define WANT "0.5 -2 3"
#define ANY VECTOR_ANY_COLUMNS

/* Three rows. `want` is the values, column after column, or a part of the refusal. */
typedef struct {
    const char *edges;
    int32_t max_count;
    const char *text, *want;
} vector_case;

static const vector_case VALID[] = {
    {NULL, 1, "0.5\n-2\n3", WANT},
    {NULL, 1, "Start, 2024\nu\n\n0.5\n# note\n-2\n3\n\n", WANT},
    {NULL, 1, "0.5, -2, 3\n", WANT},
    {NULL, 4, "0,5\n-2\n3\n", WANT},
    {NULL, 1, "0,5\n-2,0\n3,0\n", WANT},
    {NULL, 1, "1 0.5\n2 -2\n3 3\n", WANT},
    {NULL, 4, ",0\n0,0.5\n1,-2\n2,3\n", WANT},
    {NULL, 4, "1 0.5\n2 -2\n3 3\n", "1 2 3 " WANT},
    {NULL, 4, "1;0,5\n2;-2\n3;3\n", "1 2 3 " WANT},
    {NULL, 4, "f0,f1\n1,0\n0,1\n0,0\n", "1 0 0 0 1 0"},
    {NULL, 1, "%%MatrixMarket vector array real general\n3\n.5\n-2\n3\n", WANT},
    {NULL, 1, "%%MatrixMarket vector coordinate real general\n3 2\n3 1\n3 2\n", "0 0 3"},
    {NULL, 1, "%%MatrixMarket matrix array real general\n1 3\n.5\n-2\n3\n", WANT},
    {NULL, 2, "%%MatrixMarket matrix coordinate pattern general\n3 2 1\n2 2\n", "0 0 0 0 1 0"},
    {NUMBERED, 1, "0.5\n-2\n3\n", WANT},
    {NUMBERED, 4, "30 3\n10 0.5\n20 -2\n", WANT},
    {NUMBERED, 1, "30,3\n10,1\n20,2\n", "1 2 3"},
    {NUMBERED, 4, "1 0.5\n2 -2\n3 3\n", "1 2 3 " WANT},
    {NAMED, 1, "node,value\nd,3\na,0.5\nb c,-2\n", WANT},
    /* Any number of columns, but one if that fits. */
    {NULL, ANY, "5 0.5\n5 -2\n5 3\n", "5 5 5 " WANT},
    {NULL, ANY, "1 0.5\n2 -2\n3 3\n", WANT},
    {NULL, ANY, "0,5\n-2,0\n3,0\n", WANT},
    {NULL, ANY, "a,b\n0,5\n-2,0\n3,0\n", "0 -2 3 5 0 0"},
    {NULL, ANY, "1,0,0\n2,1,0\n3,0,1\n", "1 2 3 0 1 0 0 0 1"},
    {NUMBERED, ANY, "30 3 1\n10 0.5 1\n20 -2 1\n", WANT " 1 1 1"},
    /* Complex numbers, as their parts. */
    {NULL, 1, "0.5\n-2i\n3-1e-1j\n", "0.5 0 0 -2 3 -0.10000000000000001"},
    {NULL, 1, " (5.0e-01+2.0e+00j)\n (-2.0e+00+-1.0e+00j)\n (0-0j)\n", "0.5 2 -2 -1 0 -0"},
    {NULL, 1, "1.5-100i\n1+i\n-i\n", "1.5 -100 1 1 0 -1"},
    {NULL, 1, "1 + 2im, 0.0 - 1.0im, 3\n", "1 2 0 -1 3 0"},
    {NULL, 1, "i\n1\n2\n3\n", "1 2 3"},
    {NULL, ANY, "0,5+1,5i;1\n2;2\n3;3\n", "0.5 1.5 2 0 3 0 1 0 2 0 3 0"},
    {NUMBERED, ANY, "1+2j 0\n3j 0\n4 1\n", "1 2 0 3 4 0 0 0 0 0 1 0"},
    {NAMED, 1, "d,3\na,1+2i\nb c,-2\n", "1 2 -2 0 3 0"},
    {NULL, 1, "%%MatrixMarket matrix array complex general\n1 3\n1 2\n0 0\n0 3\n", "1 2 0 0 0 3"},
    {NULL, 1, "%%MatrixMarket vector coordinate complex general\n3 2\n3 1 2\n3 -1 1\n",
     "0 0 0 0 0 3"},
};

static const vector_case INVALID[] = {
    {NULL, 1, "", "empty"},
    {NULL, 1, "1\n2\n", ":2: the vector ends after 2 rows"},
    {NULL, 1, "1\n2\n3\n4\n", ":4: the vector has more rows"},
    {NULL, 1, "x\n2\n3\n", "line 1, \"x\", holds no valid row"},
    {NULL, 4, "f1,f0\n1,2\n3,4\n5,6\n", ":1: put the columns in the order"},
    {NUMBERED, 1, "node,value\n10,\n20,\n30,\n", ":2: the row has fewer fields"},
    {NULL, 1, "1\ninf\n3\n", ":2: \"inf\" is not a finite"},
    {NULL, 1, "1\n1+infj\n3\n", ":2: \"+inf\" is not a finite"},
    {NULL, 1, "1\n2i+1\n3\n", ":2: \"2i+1\" is not a number"},
    {NULL, 1, "1\n1+2+3i\n3\n", ":2: \"1+2+3i\" is not a number"},
    {NULL, ANY, "1 + 2i\n1 + 2i\n1 + 2i\n", "\"+\" is not a number"},
    {NULL, 1, "5 1\n5 2\n5 3\n", ":1: there are 2 columns"},
    {NULL, 4, "1 2\n3\n4 5\n", ":2: the row has 1 field"},
    {NULL, 4, "1,5\n0,5\n2,5\n", ":1: \"1,5\" may be two columns"},
    {NULL, 1, "1,5\n2,5\n3,5\n", ":1: \"1,5\" may be two columns"},
    {NULL, 1, "%%MatrixMarket matrix array real general\n2 1\n1\n2\n", ":2: the vector has 2 rows"},
    {NAMED, 1, "a,1\nd,2\ne,3\n", ":3: the edge list has no node labelled \"e\""},
    {NAMED, 1, "a,1\nd,2\na,3\n", ":3: node \"a\" is listed twice"},
    {NUMBERED, 1, "10 1\n20 2\n31 3\n", ":3: the edge list has no node labelled \"31\""},
};

static bool read_case(const vector_case *one, vector_columns *columns, expwalk_error *error)
{
    sparse_matrix matrix = one->edges ? matrix_of(one->edges) : (sparse_matrix){0};
    bool done = vector_read(file_with(one->text), 3, matrix.labels, one->max_count, columns, error);
    matrix_free(&matrix);
    return done;
}

static void valid_files(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof VALID / sizeof *VALID; i++) {
        vector_columns columns;
        expwalk_error error;
        char got[256] = "";
        require(read_case(&VALID[i], &columns, &error), "%s, from:\n%s", error.message,
                VALID[i].text);
        for (int32_t k = 0; k < columns.n * columns.count * (int32_t)parts_of(&columns); k++)
            snprintf(strchr(got, 0), 32, " %.17g", columns.values[k]);
        require(strcmp(got + 1, VALID[i].want) == 0, "got%s, from:\n%s", got, VALID[i].text);
        free(columns.values);
    }
}

static void invalid_files(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof INVALID / sizeof *INVALID; i++) {
        vector_columns columns;
        expwalk_error error;
        require_refusal(read_case(&INVALID[i], &columns, &error), &error, INVALID[i].want,
                        INVALID[i].text);
    }
}

static void round_trip(void **state)
{
    (void)state;
    static const char *const graphs[] = {NUMBERED,
                                         NAMED,
                                         "\"#a\",\"b \"\"c\"\"\"\n\"b \"\"c\"\"\",\"1,5;\"\n",
                                         "-1 nan\nnan 2\n",
                                         "a %%MatrixMarket\na b\n",
                                         "\n\xfe\xff x\nx y\n",
                                         "%%MatrixMarket matrix coordinate real general\n3 3 0\n"};
    double values[] = {1.0 / 3, -0x1p-1074, 0x1.fffffffffffffp1023, 0.1, -0.0, 1e22};
    for (size_t i = 0; i < sizeof graphs / sizeof *graphs; i++)
        for (int variant = 0; variant < 3; variant++) {
            int32_t count = variant == 1 ? 2 : 1;
            sparse_matrix matrix = matrix_of(graphs[i]);
            vector_columns written = {3, count, values, .is_complex = variant == 2}, read;
            expwalk_error error;
            const char *path = file_with("");
            require(vector_write(path, &written, matrix.labels, &error) &&
                        vector_read(path, 3, matrix.labels, 2, &read, &error),
                    "%s", error.message);
            assert_int_equal(read.count, count);
            assert_memory_equal(read.values, values,
                                sizeof(double) * 3 * count * parts_of(&written));
            free(read.values);
            matrix_free(&matrix);
        }
}

int test_vectors(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(valid_files),
                                       cmocka_unit_test(invalid_files),
                                       cmocka_unit_test(round_trip)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
