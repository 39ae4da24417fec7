/* Files that only look like edge lists, edge lists that look like something else, and repeats. */
#include "tests/formats/files.h"

#include <string.h>

#include "harness/formats/formats.h"

#define TRIANGLE "1: 0 1 1; 2: 1 0 1; 3: 1 1 0;"

static void two_readings(void **state)
{
    static const matrix_case cases[] = {
        {"-4,3,1\n2,-5,1\n2,2,-2\n",
         "!:1: the numbers fill a square: give --format edges only if "
         "each row is one edge; for a dense matrix give --format dense",
         {0}},
        {"# labels: names\n0.5 0.25\n0.1 2\n", "!--format dense", {0}},
        {"0 1 1\n1 0 1\n1 1 0\n", "!--format dense", {0}},
        {"0 1 0\n0 0 1\n1 0 0\n", "!--format dense", {.direction = DIRECTION_DIRECTED}},
        {"1 2 3\n4 5 6\n7 8 9\n", "!--format dense", {0}},
        {"4 1 2\n1 3 1\n2 1 5\n", "!--format dense", {0}},
        {"2 0\n0 3\n", "!--format dense", {0}},
        {"a,b\n2,1\n1,2\n", "!--format dense", {0}},
        {"0,1,2\n-4,3,1\n2,-5,1\n2,2,-2\n", "!--format dense", {0}},
        {",a,b\na,1,2\nb,2,3\n", "!--format dense", {0}},
        {"1 2 3 4\n2 3 4 5\n3 4 5 6\n4 5 6 7\n", "!the numbers fill a square", {0}},
        {"4 3\n1 2\n2 3\n3 4\n", "!--format counted", {.direction = DIRECTION_DIRECTED}},
        {"4 2\n1 2 0.5\n2 3 2\n", "!--format counted; for bare triplets", {0}},
        {"4 4\n2 4\n1 3\n2 4\n1 3\n", "!--format metis; for edges below", {0}},
        {"4 6 0\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "!--format metis", {0}},
        {"0 1 2\n1 2 3\n2 3 4\n3 4 0\n4 0 1\n",
         "!--format adjacency",
         {.direction = DIRECTION_DIRECTED}},
        {"a: b\nb: c\nc: a\n", "!--format adjacency", {0}},
        {"a b c\nb c\nc a\n", "!--format adjacency", {0}},
        {"source,target\nred,blue\n#sky,blue\n",
         "!:3: this may be a comment or an edge: give --format edges only if such lines are "
         "comments",
         {0}},
        {"%x b\na b\nb c\n", "!--format tags", {0}},
        {"#a,#b\n#b,#c\n", "!--format tags", {0}},
        {"# a\nb 2\n# b\nc 2\n", "!for LGL convert it", {0}},
        {"1 a\n2 b\n#\n1 2\n", "!Trivial Graph Format", {0}},
        {"DL n=5\nformat = edgelist1\ndata:\n1 2\n2 3\n", "!UCINET", {0}},
        {"  (0, 1)\t2.0\n  (1, 0)\t3.0\n", "!as Python prints it", {0}},
        {"1 2 0.5\n2 1 0.25\n", "!--format triplets", {0}},
        {"a 1\nb {}\nb 0\n", "!multiline", {0}},
        {"(1, 2)\n(2, 3)\n", "!the row has 1 field", {0}},
        {"[[0 1]\n [1 0]]\n", "!as Python prints it", {0}},
    };
    CHECK(cases);
}

static void one_reading(void **state)
{
    static const matrix_case cases[] = {
        {"1 2 1\n2 3 1\n3 1 1\n", TRIANGLE, {0}},
        {"3 1\n1 2\n2 3\n", TRIANGLE, {0}},
        {"0 1\n0 2\n0 3\n", "0: 0 1 1 1; 1: 1 0 0 0; 2: 1 0 0 0; 3: 1 0 0 0;", {0}},
        {"3 2\n2 1\n1 3\n", TRIANGLE, {.format = "edges"}},
        {"1 2\n2 1\n", "1: 0 1; 2: 1 0;", {.direction = DIRECTION_DIRECTED}},
        {"2 2 5\n1 2 1\n", "1: 0 1; 2: 1 5;", {.direction = DIRECTION_UNDIRECTED}},
        {"source,target\n1,2\n2,1\n", "1: 0 1; 2: 1 0;", {0}},
        {"# first\n1 2\n# second\n2 3\n#3 4\n3 1\n", TRIANGLE, {0}},
        {"#from to\na b\n#a c\nb c\n", "a: 0 1 0; b: 1 0 1; c: 0 1 0;", {0}},
        {"# x y\n#a b\n", "#a: 0 1; b: 1 0;", {.format = "tags"}},
        {"x p,q\nx y\ny p,q\n", "x: 0 1 1; p,q: 1 0 1; y: 1 1 0;", {0}},
        {"My network\nNew York,Oslo\nOslo,San Jose\n",
         "New York: 0 1 0; Oslo: 1 0 1; San Jose: 0 1 0;",
         {0}},
        {"(0, 0) ((1, 'a'), 2) {}\n", "(0, 0): 0 1; ((1, 'a'), 2): 1 0;", {0}},
        {"x p,q {}\n", "x: 0 1; p,q: 1 0;", {0}},
        {"(0, 0),(1, 0)\n", "(0, 0): 0 1; (1, 0): 1 0;", {0}},
        {"x p,q\n", "x: 0 1; p,q: 1 0;", {.separator = ' '}},
        {"a b:c,d:2\n", "a b: 0 2; c,d: 2 0;", {.separator = ':'}},
    };
    CHECK(cases);
}

static void parallel_edges(void **state)
{
    const matrix_options sum = {.duplicates = DUPLICATES_SUM},
                         merge = {.duplicates = DUPLICATES_MERGE};
    const matrix_case cases[] = {
        {"% sym positive\n1 2\n2 1\n1 1\n1 1\n", "1: 2 2; 2: 2 0;", {0}},
        {"% asym positive\n1 2 3\n1 2 1\n2 1 1\n", "1: 0 4; 2: 1 0;", {0}},
        {"% asym positive\n1 2 3\n1 2 1\n2 1 1\n", "1: 0 1; 2: 1 0;", merge},
        {"% bip multiposweighted\n1 1 0.5 10\n1 1 2 20\n", "L1: 0 2.5; R1: 2.5 0;", {0}},
        {"% sym multiweighted\n1 2 4\n1 2 4\n", "1: 0 8; 2: 8 0;", {0}},
        {"% sym multisigned\n% 3 4 4\n1 2 1 7\n2 1 -1 8\n2 3 1 9\n",
         "=edge list, undirected (header), weights in column 3, numbered nodes, 1 column skipped, "
         "1 node "
         "without edges left out, 3 mirrored, 1 duplicate summed, 1 zero dropped, 2 comments "
         "skipped",
         {0}},
        {"% sym unweighted\n1 2\n2 1\n", "1: 0 1; 2: 1 0;", {0}},
        {"% sym posweighted\n1 2 1\n1 2 2\n", "!--duplicates sum or max", {0}},
        {"1 2\n1 2\n", "1: 0 2; 2: 2 0;", sum},
        {"a b -1\nb a -2\n", "a: 0 -1; b: -1 0;", {.duplicates = DUPLICATES_MAX}},
        {"from to\na b\nb a\na b\n",
         "=edge list, undirected (default), unweighted, named nodes, 3 mirrored, "
         "2 duplicates merged, 1 header row skipped",
         {0}},
        {"%%MatrixMarket matrix array real general\n1 1\n1\n", "!--duplicates does not apply", sum},
    };
    CHECK(cases);
}

/* Advice on labels or headers, once followed, would make an edge list of a dense matrix. */
static void no_harmful_advice(void **state)
{
    (void)state;
    static const char *const texts[] = {"0.5 0.25\n0.1 2\n", "0.5 0.25\n0.1 2\n3 4\n",
                                        "0 1 0\n1 0 1\n0 1 0\n",
                                        "a,b,c,d\n1,2,3,4\n2,3,4,5\n3,4,5,6\n4,5,6,7\n"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        sparse_matrix matrix;
        expwalk_error error;
        assert_false(matrix_read(file_with(texts[i]), NULL, &matrix, &error));
        const char *message = error.message;
        require(!strstr(message, "labels: names") && !strstr(message, "--directed") &&
                    !strstr(message, "weight"),
                "%s", message);
    }
}

static void pajek_vertices_by_label_or_number(void **state)
{
    (void)state;
    expwalk_error error;
    int32_t row;
    sparse_matrix named = matrix_of("*Vertices 2\n1 a\n2 b\n"),
                  numbered = matrix_of("*Vertices 2\n1 0\n2 1\n");
    assert_true(row_named(named.labels, 2, "b", &row, &error) && row == 1);
    assert_true(row_named(named.labels, 2, "2", &row, &error) && row == 1);
    assert_true(row_named(numbered.labels, 2, "1", &row, &error) && row == 1);
    assert_false(row_named(numbered.labels, 2, "2", &row, &error));
    matrix_free(&named);
    matrix_free(&numbered);
}

static void formats_only_recognised(void **state)
{
    (void)state;
    static const struct {
        const char *name, *bytes;
        size_t size;
    } starts[] = {
#define START(name, bytes) {name, bytes, sizeof(bytes) - 1}
        START("gml", "Creator \"x\"\ngraph\n[\n  node\n"),
        START("graphml", "<?xml version=\"1.0\"?>\n<!-- x -->\n<graphml\n xmlns=\"x\">\n"),
        START("gexf", "\xef\xbb\xbf<?xml version=\"1.0\"?><gexf version=\"1.2\">"),
        START("json", "{\n  \"directed\": false,\n"),
        START("npy", "\x93NUMPY\1\0v\0{'descr'"),
        START("mat", "MATLAB 5.0 MAT-file\0\1IM"),
        START("mat73", "MATLAB 7.3 MAT-file\0\2IM"),
        START("octave-binary", "Octave-1-L\0\1\0\0\0A"),
        START("petsc", "\0\x12{P\0\0\0\2\0\0\0\2\0\0\0\0"),
        START("petsc", "\0\0\0\0\0\x12{P\0\0\0\0\0\0\0\2"),
    };
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++) {
        sparse_matrix matrix;
        expwalk_error error;
        const file_format *format = format_named(starts[i].name, &error);
        bool done = matrix_read(file_of(starts[i].bytes, starts[i].size), NULL, &matrix, &error);
        require_refusal(done, &error, format->title, starts[i].name);
        require_refusal(done, &error, format->conversion, starts[i].name);
    }
}

int test_guesses(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(two_readings),
                                       cmocka_unit_test(one_reading),
                                       cmocka_unit_test(parallel_edges),
                                       cmocka_unit_test(no_harmful_advice),
                                       cmocka_unit_test(pajek_vertices_by_label_or_number),
                                       cmocka_unit_test(formats_only_recognised)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
