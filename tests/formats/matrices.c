#include "tests/formats/files.h"

#include <stdio.h>
#include <string.h>

#include "harness/formats/labels.h"
#include "harness/formats/triplets.h"

#define BANNER "%%MatrixMarket matrix "
#define GENERAL BANNER "coordinate real general\n"
#define SYMMETRIC BANNER "coordinate real symmetric\n"
#define PATH "1: 0 1 0; 2: 1 0 1; 3: 0 1 0;"
#define WEIGHTED "1: 0 0.5 0; 2: 0.5 0 2; 3: 0 2 0;"
#define NAMED "b: 0 1 0; a: 1 0 1; c: 0 1 0;"

typedef struct {
    const char *text, *want;
} file_case;

static const file_case VALID[] = {
    {GENERAL "2 2 3\n2 1 1.5D0\n1 2 -3\n2 1 1\n", "1: 0 -3; 2: 2.5 0;"},
    {GENERAL "2 2 0", "1: 0 0; 2: 0 0;"},
    {"Run 7\n %matrixmarket MATRIX Coordinate Real General\n\n%\n1\t1 1\n\n1 1 3 % x\n", "1: 3;"},
    {"%%MatrixMarket;matrix;coordinate;real;general\n1;1;1\n1;1;0,5\n", "1: 0.5;"},
    {GENERAL "1\u00a01 1\n1 1 0,5\n", "1: 0.5;"},
    {SYMMETRIC "3 3 2\n1 2 0.5\n2 3 2\n", WEIGHTED},
    {SYMMETRIC "3 3 2\n2 1 0.5\n2 3 2\n", WEIGHTED},
    {BANNER "coordinate pattern symmetric\n2 2 3\n2 1\n1 1\n2 1\n", "1: 1 2; 2: 2 0;"},
    {BANNER "coordinate integer skew-symmetric\n2 2 1\n1 2 1\n", "1: 0 1; 2: -1 0;"},
    {BANNER "coordinate real hermitian\n2 2 1\n2 1 3\n", "1: 0 3; 2: 3 0;"},
    {BANNER "array real general\n2 2\n1\n2\n0\n4\n", "1: 1 0; 2: 2 4;"},
    {BANNER "array real symmetric\n2 2\n1\n2\n3\n", "1: 1 2; 2: 2 3;"},
    {BANNER "array real skew-symmetric\n3 3\n1\n2\n3\n", "1: 0 -1 -2; 2: 1 0 -3; 3: 2 3 0;"},

    {"3 2\n1 2\n2 1\n1 2\n", PATH},
    {"5 5\n18446744073709551615 5\n", "5: 1 1; 18446744073709551615: 1 0;"},
    {"-1 5\n", "-1: 0 1; 5: 1 0;"},
    {"1.000000e+00 2.000000e+00\n2.0 003\n", PATH},
    {"# Directed graph\n# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\n1\t0\n", "0: 0 0; 1: 1 0;"},
    {"# Undirected graph: directed.txt\n1\t2\n2 3\n2\t1\n", PATH},
    {"# directed: false\n1 2\n2 3\n", PATH},
    {"# src dst timestamp\n1 2 1200\n2 3 1300\n1 2 1400\n", PATH},
    {"% sym posweighted\n% 2 3 3\n1 2 .5 1200\n2 3 2 1300\n", WEIGHTED},
    {"% asym unweighted\n1 2 \n", "1: 0 1; 2: 0 0;"},
    {"% bip unweighted\n1 1\n", "L1: 0 1; R1: 1 0;"},
    {"1 2 {'weight': 0.5, 'note': 'a, b'}\n2 3 {'weight': np.int64(2)}\n", WEIGHTED},
    {"b a {}\na c {'colour': 'red'}\n", NAMED},
    {"b a # first\na c\n", NAMED},
    {"node_1,node_2\n1,2\n2,3\n", PATH},
    {"node1,node2\nb,a\na,c\n", NAMED},
    {"node1,node2\nnode3,node4\n",
     "node1: 0 1 0 0; node2: 1 0 0 0; node3: 0 0 0 1; node4: 0 0 1 0;"},
    {"source target\ntarget c\n", "source: 0 1 0; target: 1 0 1; c: 0 1 0;"},
    {"My network\n1 2\n2 3\n", PATH},
    {"Links from source to target\n1 2\n2 3\n", PATH},
    {"sep=;\nRoads, 2024;;\n;;\nvon;nach;Gewicht\n1;2;0,5\n2;3;2\n;;\n", WEIGHTED},
    {"\"Source\",\"Target\"\r\n\"b\", \"a\"\r\n\"a\",\"c\"\r\n", NAMED},
    {",source,target,weight,year\n0,1,2,0.5,1999\n1,2,3,2,\n", WEIGHTED},
    {"id,u,v\n7,1,2\n8,2,3\n", PATH},
    {",1,2,\"0,5\"\n,2,3,2\n", WEIGHTED},
    {"Target,Source,Type,Id\n1,2,Directed,0\n", "1: 0 0; 2: 1 0;"},
    {"1 2 0,5\n2 3 2\n", WEIGHTED},
    {"1\t2\t0.5\n2 3\t2\n", WEIGHTED},
    {"New York\tL'Aquila\n", "New York: 0 1; L'Aquila: 1 0;"},
    {"\"a, \"\"b\"\"\" 'c d'\n", "a, \"b\": 0 1; c d: 1 0;"},
    {"# labels: names\n1 2\n2 01\n", "1: 0 1 0; 2: 1 0 1; 01: 0 1 0;"},
};

static const file_case INVALID[] = {
    {"", "empty"},
    {"source,target\n", "empty"},
    {BANNER "coordinate complex general\n1 1 1\n1 1 1\n", ":3: an entry of"},
    {BANNER "coordinate real\n1 1 0\n", ":1: the banner lacks the symmetry"},
    {BANNER "sparse real general\n1 1 0\n", ":1: the banner's format \"sparse\""},
    {BANNER "array pattern general\n1 1\n", ":1: an array"},
    {GENERAL, ":1: the size line"},
    {GENERAL "2 3 0\n", ":2: a square matrix"},
    {GENERAL "0 0 0\n", ":2: the size line has \"0\" rows"},
    {GENERAL "2147483648 2147483648 1\n", ":2: the size line has 2147483648 rows, more than"},
    {GENERAL "9 9 99999999999999999999\n", "entries, more than the limit of 2147483647"},
    {GENERAL "9 9 2000000000\n1 1 1\n", ":2: the size line promises"},
    {BANNER "array real general\n50000 50000\n", ":2: the array has 2500000000 entries"},
    {GENERAL "2 2 2\n1 1 1\n", ":3: the file is truncated"},
    {GENERAL "2 2 1\n1 1 1\n2 2 1\n", ":4: there are more entries"},
    {GENERAL "2 2 1\n1 1\n", ":3: an entry"},
    {GENERAL "2 2 1\n0 1 1\n", ":3: the row index"},
    {GENERAL "2 2 1\n1 3 1\n", ":3: the column index"},
    {GENERAL "2 2 1\n1 1 nan\n", ":3: \"nan\" is not a finite"},
    {GENERAL "2 2 1\n1 1 1e999\n", "not a finite"},
    {GENERAL "2 2 2\n1 1 1e308\n1 1 1e308\n", "(1, 1) is not finite"},
    {GENERAL "1 1 1\n1 1 1\n" GENERAL, ":4: a Matrix Market banner in the middle"},
    {SYMMETRIC "2 2 2\n2 1 1\n1 2 1\n", ":4: both triangles"},
    {BANNER "coordinate real skew-symmetric\n2 2 1\n1 1 1\n", ":3: a skew-symmetric"},
    {BANNER "coordinate integer general\n1 1 1\n1 1 0.5\n", ":3: \"0.5\" is not an integer"},

    {"3 3 2\n2 1 5\n3 2 5\n", ":1: this looks like a Matrix Market size line"},
    {"3 3 2\n2 1\n3 2\n", "Matrix Market banner"},
    {"1 2 1\n2 1 3\n", "conflicting weights 1 and 3"},
    {"1 2\n2 3\n3\n", ":3: the row has 1 field"},
    {"1 2\n2 3 4\n", ":2: the row has 3 fields"},
    {"1 2 3 4\n", ":1: no Matrix Market banner"},
    {"1 2\n2 3\nTotal 2\n", ":3: the label \"Total\""},
    {"0.5 0.25\n0.1 2\n3 4\n", ":1: the label \"0.5\""},
    {"1,1.23457E+17\n", "written in full"},
    {"1;1.000\n", "thousands"},
    {"1 2 1,250\n", ":1: \",\" may mark decimals or thousands"},
    {"1;2;1.250\n", ":1: \".\" may mark decimals or thousands"},
    {"1;2;0,5\n2;3;1.250\n", ":2: \"1.250\" has \".\", where line 1"},
    {"a,\"b\n", ":1: a quote"},
    {"a,b\n,c\nb,c\n", ":2: a node's label is empty"},
    {"1 2 {'weight': 'x'}\n", ":1: the weight"},
    {"Person,Friend\nb,a\na,c\n", ":1: \"Person\" and \"Friend\" occur nowhere else"},
    {"z a\na b 1\nb c 2\n", ":1: this may be a title or a malformed edge"},
    {"a #x\n#x b\n", ":2: this may be a comment or an edge"},
    {"\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n", ":1: the header names 2 of the 3"},
    {"from,to,cost,length\n1,2,3,4\n", "could be the weight"},
    {"Source,Target,Type\n1,2,Directed\n2,3,Undirected\n", ":3: directed and undirected"},
    {"# Nodes: 9 Edges: 5\n1 2\n", ":2: the file is truncated"},
    {"% sym unweighted\n% 5 9 9\n1 2\n", ":3: the file is truncated"},
    {"% asym dynamic\n1 2 -1 5\n", ":1: a dynamic network"},
};

static void valid_files(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof VALID / sizeof *VALID; i++)
        require_rows(matrix_of(VALID[i].text), VALID[i].want, VALID[i].text);
}

static void invalid_files(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof INVALID / sizeof *INVALID; i++) {
        sparse_matrix matrix;
        expwalk_error error;
        require_refusal(matrix_read(file_with(INVALID[i].text), NULL, &matrix, &error), &error,
                        INVALID[i].want, INVALID[i].text);
    }
}

static void options(void **state)
{
    (void)state;
    sparse_matrix matrix;
    expwalk_error error;
    matrix_options turned = {.direction = DIRECTION_DIRECTED, .transpose = true},
                   both = {.direction = DIRECTION_UNDIRECTED};
    assert_true(matrix_read(file_with("a b 2\nb a 3\n"), &turned, &matrix, &error));
    assert_string_equal(
        matrix.reading,
        "edge list, directed (option), weights in column 3, named nodes, transposed");
    require_rows(matrix, "a: 0 3; b: 2 0;", "");
    assert_true(matrix_read(file_with("% asym\n1 2 1\n2 3 1\n"), &both, &matrix, &error));
    assert_true(matrix.symmetric && !matrix.values);
    require_rows(matrix, PATH, "");
    require_refusal(matrix_read(file_with(GENERAL "1 1 0\n"), &both, &matrix, &error), &error,
                    "--undirected is for edge lists", "");
}

static void rows_by_name(void **state)
{
    (void)state;
    expwalk_error error;
    int32_t row;
    sparse_matrix matrix = matrix_of("1000 20\n");
    assert_true(row_named(matrix.labels, 2, "1000", &row, &error) && row == 1);
    assert_false(row_named(matrix.labels, 2, "1", &row, &error));
    assert_true(row_named(NULL, 2, "2", &row, &error) && row == 1);
    assert_false(row_named(NULL, 2, "0", &row, &error) || row_named(NULL, 2, "1.5", &row, &error));
    matrix_free(&matrix);
    matrix = matrix_of("Zo\u00eb a\na zoe\u0308\n");
    assert_true(matrix.n == 3 && strstr(matrix.reading, "differ only in case, accents"));
    matrix_free(&matrix);
}

/* Long rows, many repeats and many labels, against a dense sum; then written and read back. */
static void random_round_trip(void **state)
{
    (void)state;
    enum {
        N = 150
    };
    unsigned short seed[3] = {4, 5, 6};
    for (int mirror = 0; mirror <= 1; mirror++) {
        double(*dense)[N] = calloc(N, sizeof *dense);
        triplet_list list = {0};
        sparse_matrix built = {0}, read;
        expwalk_error error;
        for (int k = 0; k < 9000; k++) {
            int32_t i = (int32_t)(nrand48(seed) % N), j = (int32_t)(nrand48(seed) % (i + 1));
            double value = k < 2000 ? 1 : erand48(seed) / 3;
            assert_true(triplets_add(&list, i, j, value, &error));
            dense[i][j] += value;
            dense[j][i] += mirror && i != j ? value : 0;
        }
        assert_true(triplets_assemble(&list, N, (assembly_rules){mirror, DUPLICATES_SUM, false},
                                      &built, &error));
        const char *path = file_with("");
        assert_true(matrix_write(path, &built, &error));
        assert_true(matrix_read(path, NULL, &read, &error));
        for (int32_t i = 0; i < N; i++)
            for (int32_t j = 0, k = read.row_start[i]; j < N; j++)
                assert_true(dense[i][j] == (matrix_holds(&read, i, j) ? read.values[k++] : 0));
        assert_int_equal(read.symmetric, mirror);
        triplets_free(&list);
        matrix_free(&built);
        matrix_free(&read);
        free(dense);
    }
}

/* A ring, listed backwards, that outgrows the sample and the first table of labels. */
static void long_edge_lists(void **state)
{
    (void)state;
    enum {
        N = 3000
    };
    for (int named = 0; named <= 1; named++) {
        char *text;
        size_t size;
        FILE *stream = open_memstream(&text, &size);
        for (int i = N - 1; i >= 0; i--)
            fprintf(stream, "%s%d000000000,%s%d000000000\n,\n# note\n", named ? "n " : "", i + 1,
                    named ? "n " : "", (i + N - 1) % N + 1);
        fclose(stream);
        sparse_matrix matrix = matrix_of(text);
        assert_true(matrix.n == N && matrix.row_start[N] == 2 * N);
        for (int32_t i = 0; i < N; i++)
            assert_true(matrix_holds(&matrix, i, (i + 1) % N));
        assert_int_equal(labels_find(matrix.labels, named ? "n 1000000000" : "3000000000000"),
                         N - 1);
        matrix_free(&matrix);
        free(text);
    }
}

int test_matrices(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(valid_files),       cmocka_unit_test(invalid_files),
        cmocka_unit_test(options),           cmocka_unit_test(rows_by_name),
        cmocka_unit_test(random_round_trip), cmocka_unit_test(long_edge_lists)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
