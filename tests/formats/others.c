/* The formats besides Matrix Market and edge lists. */
#include "tests/formats/files.h"

#define PATH "1: 0 1 0; 2: 1 0 1; 3: 0 1 0;"
#define WEIGHTED "1: 0 5 0; 2: 5 0 6; 3: 0 6 0;"

/* Entries (1, 1), (2, 1) and (2, 2), before the format and the lines of their values. */
#define HB(type) "Title\n 3 1 1 1 0\n" type " 2 2 3 0\n(3I2) (3I1) "
#define LOWER "\n 1 3 4\n122\n"
#define VALUES(format, lines) HB("RUA") format LOWER lines "\n"
#define READ "1: 1.5 0; 2: -25 0.25;"

static void harwell_boeing(void **state)
{
    static const matrix_case cases[] = {
        {VALUES("(3E10.3)", " 0.150E+01-0.250E+02 0.250E+00"), READ, {0}},
        {VALUES("(1P,2D9.2)", " 1.50D+00-2.50D+01\n 2.50D-01"), READ, {0}},
        {VALUES("(1p3d8.1)", " 1.5d+00-2.5d+01 2.5q-01"), READ, {0}},
        {VALUES("(3E8.2)", "0.15+001-.25+002 2.5-1"), READ, {0}},
        {VALUES("(3E9.2)", " 0.15E 01-0.25E 02 0.25E 00"), READ, {0}},
        {VALUES("(3(1X,ES9.2E2))", "  1.50E+00 -2.50E+01  2.50E-01"), READ, {0}},
        {VALUES("(SP, 3 G 9.2)", "  1.5    -25.      0.25    "), READ, {0}},
        {VALUES("(3F5.2)", "  150-2500   25"), READ, {0}},
        {VALUES("(2P,3F6.0)", "  150.-2500.   25."), READ, {0}},
        {VALUES("(-1P3F5.3)", "0.150-2.500.025"), READ, {0}},
        {VALUES("(3E12.3)", "  1.500E+00 -2.500E+01  2.500E-01"), READ, {0}},
        {VALUES("(3E24.3)",
                "                0.15E+01               -0.25E+02                0.25E+00"
                "CARD0007"),
         READ,
         {0}},
        {HB("IUA") "(3I2)" LOWER "-110 3\n", "1: -1 0; 2: 10 3;", {0}},
        {HB("RSA") "(3F3.0)" LOWER " 1. 2. 3.\n", "1: 1 2; 2: 2 3;", {0}},
        {HB("rha") "(3F3.0)" LOWER " 1. 2. 0.\n",
         "=Harwell-Boeing, type RHA, 1 mirrored, 1 zero dropped",
         {0}},
        {HB("RZA") "(3F3.0)" LOWER " 0. 2. 0.\n", "1: 0 -2; 2: 2 0;", {0}},
        {HB("PSA") LOWER, "1: 1 1; 2: 1 1;", {0}},
        {"\n 2 1 1 0\npua 2 2 1 0\n(3I2) (1I2)\n 1 1 2\n 1\n", "1: 0 1; 2: 0 0;", {0}},
        {"% \"\n 1 1 0 0\nrua 1 1 0\n(2I2)\n 1 1\n", "1: 0;", {0}},
        {"T\n 4 1 1 1 1\nRUA 1 1 1 0\n(2I2) (I2) (F4.1) (F4.1)\nFNN 1 0\n 1 2\n 1\n 7.0\n 9.0\n",
         "1: 7;",
         {0}},
        {"T\n 4 1 1 1 1\nRUA 1 1 1 0\n(2I2) (I2) (F4.1) (F4.1)\n 1 2\n 1\n 7.0\n 9.0\n",
         "=Harwell-Boeing, type RUA, 1 line of right-hand sides skipped",
         {0}},

        {HB("CUA") "(3F3.0)" LOWER, "!:3: type CUA: complex", {0}},
        {HB("RSE") "(3F3.0)" LOWER, "!:3: type RSE: elemental", {0}},
        {HB("QUA") LOWER, "!in another file", {0}},
        {"T\n 2 1 1 0\nPRA 2 3 1 0\n(3I2) (1I2)\n", "!2 by 3", {0}},
        {"T\n 2 1 1 0\nPUA 9 9 2000000000 0\n(3I2) (1I2)\n", "!:3: the size line promises", {0}},
        {"T\n 2 1 1 0\nPUA 9 9 3000000000 0\n(3I2) (1I2)\n", "!:3: the entry count", {0}},
        {VALUES("(3E10.3)", "       150     -25.0      0.25"),
         "!:7: Fortran would read \"150\" as 0.15",
         {0}},
        {VALUES("(1P,3G9.2)", "  1.5    -25.      0.25    "), "!as 0.15", {0}},
        {VALUES("(3A4)", "1.0 1.0 1.0"), "!:4: \"(3A4)\" is not a Fortran format", {0}},
        {VALUES("(3F4.1)", " 1.0 2.0"), "!:7: the line ends after 2 of its 3", {0}},
        {VALUES("(3F4.1)", " 1.0**** 2.0"), "!:7: columns 5 to 8", {0}},
        {VALUES("(3F4.1)", " 1.0 2.0 3.050"), "!:7: the line goes on", {0}},
        {VALUES("(3E8.1)", " 1.0E+00 1.0+999 1.0E+00"), "!not a finite", {0}},
        {VALUES("(2F4.1)", " 1.0 2.0"), "!truncated: it has 2 of the 3 values", {0}},
        {HB("RUA") "(3E8.1)" LOWER " 1.0E+00 1.0E+00 1.0E+1", "!truncated", {0}},
        {HB("PUA") "\n 1 4 3\n122\n", "!:5: column pointer 3 is 3", {0}},
        {HB("PUA") "\n 0 2 3\n122\n", "!:5: column pointer 1 is 0", {0}},
        {HB("PUA") "\n 1 3 4\n123\n", "!:6: the row index 3", {0}},
        {HB("PSA") "\n 1 3 4\n121\n", "!both triangles", {0}},
        {HB("RZA") "(3F3.0)" LOWER " 1. 2. 0.\n", "!zeros on its diagonal", {0}},
        {HB("PUA") LOWER HB("PUA") LOWER, "!:7: more follows", {0}},
        {HB("PUA") LOWER, "!--undirected is for", {.direction = DIRECTION_UNDIRECTED}},
        {HB("PUA") LOWER, "!--separator does not apply", {.separator = ','}},
        {"T\n 3 1 1 1 0\nRUA 2\n(3I2) (3I1)\n 1 3 4\n", "!give --format hb", {0}},
    };
    CHECK(cases);
}

static void metis(void **state)
{
    static const matrix_case cases[] = {
        {"3 2\n2\n1 3\n2\n", PATH, {0}},
        {"% a\n3 2 000\n% b\n2\n1\t3\n%\n2\n\n\n", PATH, {0}},
        {"3 1\n3\n\n1\n", "1: 0 0 1; 2: 0 0 0; 3: 1 0 0;", {0}},
        {"3 1\n2\n1", "1: 0 1 0; 2: 1 0 0; 3: 0 0 0;", {0}},
        {"3 2 1\n2 5\n1 5 3 6\n2 6\n", WEIGHTED, {0}},
        {"3 2 10\n9 2\n0 1 3\n9 2\n", PATH, {0}},
        {"3 2 011 2\n9 9 2 5\n9 9 1 5 3 6\n9 9 2 6\n", WEIGHTED, {0}},
        {"3 2 111\n7 9 2 5\n7 9 1 5 3 6\n7 9 2 6\n",
         "=METIS graph, weighted, 2 columns of vertex weights or sizes skipped",
         {0}},
        {"3 2 100\n1 2\n7 1 3\n1 2\n", PATH, {0}},
        {"2 5 100\n1 2 2\n1 1\n", "1: 1 2; 2: 2 0;", {0}},
        {"2 3 100\n1 2 2\n1 1\n", "1: 1 2; 2: 2 0;", {0}},
        {"2 0\n", "1: 0 0; 2: 0 0;", {.format = "metis"}},

        {"3 2\n2\n1 3\n", "!truncated: it has 3 of the 4 neighbours", {0}},
        {"3 2\n2\n1 3\n1\n", "!vertices 2 and 3 do not list", {0}},
        {"3 2 1\n2 5\n1 5 3 6\n2 7\n", "!vertices 2 and 3 do not list", {0}},
        {"3 2\n2\n\n1 3\n2\n", "!:5: there are more lines of vertices", {0}},
        {"3 2\n1\n0 2\n1\n", "!:3: the neighbour \"0\"", {.format = "metis"}},
        {"3 2 1\n2 5\n1 5 3\n", "!:3: vertex 2 lacks a weight", {.format = "metis"}},
        {"3 2 2\n", "!:1: the first row", {.format = "metis"}},
        {"9 1000000000\n2\n", "!:1: the size line promises", {0}},
        {"3 2\n2\n1 3\n2\n", "!--directed is for", {.direction = DIRECTION_DIRECTED}},
    };
    CHECK(cases);
}

#define THREE "*Vertices 3\n"

static void pajek(void **state)
{
    static const matrix_case cases[] = {
        {"% x\n*Network \"n\n*VERTICES 3\n*Arcs\n*edges\n1 2\n3 2 1 c Blue\n", PATH, {0}},
        {THREE "*Arcs\n1 2 -0.5\n1 2 2\n", "1: 0 1.5 0; 2: 0 0 0; 3: 0 0 0;", {0}},
        {THREE "*Arcs\n1 2 c Red\n*Edges\n2 3 4\n3 3\n", "1: 0 1 0; 2: 0 0 4; 3: 0 4 1;", {0}},
        {THREE "*Arcs\n1 2\n*Edges\n1 2\n",
         "=Pajek network, directed (header), vertices by number, "
         "1 edge among the arcs mirrored, 1 duplicate summed",
         {0}},
        {THREE "*Edgeslist\n2 1 3\n1\n", PATH, {0}},
        {THREE "*Arcslist\n1 2\n2 1 3\n3 2\n", PATH, {0}},
        {THREE "*Arcslist\n1 2\n2 1 3\n", PATH, {.direction = DIRECTION_UNDIRECTED}},
        {THREE "*Matrix\n0 2 0\n0 0\n3\n0 0 0\n", "1: 0 2 0; 2: 0 0 3; 3: 0 0 0;", {0}},
        {"*Vertices 3 1\n*Matrix\n5 6\n", "1: 0 5 6; 2: 5 0 0; 3: 6 0 0;", {0}},
        {"*Vertices 3 2\n*Edges\n1 3\n", "1: 0 0 1; 2: 0 0 0; 3: 1 0 0;", {0}},
        {"*Vertices 2\n1 \"a, \"b\"c\" 0.1 0.2\n 2\td box\n*Edges\n1 2\n",
         "a, \"b\"c: 0 1; d: 1 0;",
         {0}},
        {"*Vertices 2\n1 \"a\"\n2 \"a\"\n*Edges\n1 2\n", "1: 0 1; 2: 1 0;", {0}},
        {THREE "*Edges\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", PATH, {0}},
        {THREE "*Edges :1 \"a\"\n1 2\n*Edges :2 \"b\"\n2 3\n",
         PATH,
         {.duplicates = DUPLICATES_SUM}},

        {THREE "*Edges :1 \"a\"\n1 2\n*Edges :2 \"b\"\n2 3\n", "!:4: a second relation", {0}},
        {THREE "*Arcs\n1: 1 2\n2: 2 3\n", "!:4: a second relation", {0}},
        {THREE "*Edges\n*Network b\n" THREE, "!:4: a second network", {0}},
        {THREE "*Edges\n1 2 1 [1-3]\n", "!:3: a temporal", {0}},
        {THREE "*Edges\n1 4\n", "!:3: the vertex \"4\"", {0}},
        {THREE "*Edges\n1\n", "!:3: the line lacks", {0}},
        {THREE "*Edges\n1 2 nan c Red\n", "!:3: \"nan\"", {0}},
        {THREE "*Matrix\n0 1 0\n", "!3 of the 9", {0}},
        {THREE "*Edgs\n1 2\n", "!:2: \"*Edgs\"", {0}},
        {"*Arcs\n1 2\n", "!:1: \"*Vertices n\" must", {0}},
        {"*Vertices 3000000000\n", "!:1: the vertex count", {0}},
    };
    CHECK(cases);
}

#define VARIABLE(name, type) "# name: " name "\n# type: " type "\n"
#define SQUARE "# rows: 2\n# columns: 2\n"
#define SPARSE(name) VARIABLE(name, "sparse matrix") "# nnz: 2\n" SQUARE "2 1 -3\n"

static void octave(void **state)
{
    static const matrix_case cases[] = {
        {"# Created by Octave\n" SPARSE("A") "1 2 0.5\n\n\n", "1: 0 0.5; 2: -3 0;", {0}},
        {VARIABLE("s", "string") "# elements: 1\n# length: 2\n\"a\n" SPARSE("A") "2 2 1\n" VARIABLE(
             "u", "matrix") "# rows: 2\n# columns: 1\n 1\n 2\n",
         "=Octave text, sparse matrix A, 2 other variables skipped",
         {0}},
        {VARIABLE("A", "matrix") SQUARE " 1 2\n 2 3\n", "1: 1 2; 2: 2 3;", {0}},
        {VARIABLE("A", "diagonal matrix") SQUARE "4\n5\n", "1: 4 0; 2: 0 5;", {0}},
        {VARIABLE("A", "int8 matrix") "# ndims: 2\n 2 2\n 1\n 2\n 3\n 4\n", "1: 1 3; 2: 2 4;", {0}},
        {VARIABLE("E", "matrix") "# rows: 2\n# columns: 3\n 1 2 5\n 2 3 6\n", WEIGHTED, {0}},
        {VARIABLE("karate", "undirected") "1 2\n2 3\n", PATH, {0}},

        {VARIABLE("E", "matrix") "# rows: 1\n# columns: 3\n 3 4 5\n" VARIABLE(
             "F", "matrix") "# rows: 1\n# columns: 3\n 4 5 6\n",
         "!--format octave",
         {0}},
        {SPARSE("A") "1 1 1\n" SPARSE("B"), "!both A and B", {0}},
        {SPARSE("A"), "!truncated: it has 1 of the 2", {0}},
        {SPARSE("A") "1 1 1\n2 2 1\n", "!:8: there are more", {0}},
        {SPARSE("A") "1 3 1\n", "!:7: the column index", {0}},
        {SPARSE("A") "1 1 Inf\n", "!:7: \"Inf\"", {0}},
        {VARIABLE("Z", "sparse complex matrix") "# nnz: 0\n" SQUARE, "!Z: complex", {0}},
        {VARIABLE("B", "sparse matrix") "# nnz: 1\n# rows: 2\n# columns: 3\n1 2 1\n",
         "!no variable is a square",
         {0}},
    };
    CHECK(cases);
}

static void dimacs(void **state)
{
    static const matrix_case cases[] = {
        {"c \"a\nc\np edge 3 2\nn 1 7\ne 1 2\ne 3 2\n", PATH, {0}},
        {"p col 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH, {0}},
        {"p tw 3 2\n1 2\n2 3\n", PATH, {0}},
        {"p sp 3 1\na 1 2 7\n", "1: 0 7 0; 2: 0 0 0; 3: 0 0 0;", {0}},
        {"p sp 2 2\na 1 2 7\na 1 2 8\n", "1: 0 8; 2: 0 0;", {.duplicates = DUPLICATES_MAX}},

        {"p sp 2 2\na 1 2 7\na 1 2 8\n", "!--duplicates", {0}},
        {"p sp 3 2\na 1 2 7\n", "!truncated", {0}},
        {"p edge 3 1\ne 0 1\n", "!:2: the node \"0\"", {0}},
        {"p edge 3 2\ne 1 2\na 2 3\n", "!:3: arcs and edges", {0}},
        {"p min 2 1\na 1 2 0 4 2\n", "!:2: the line has 5 numbers", {0}},
    };
    CHECK(cases);
}

#define DENSE "1: 1 2; 2: 3 4;"
#define NAMED "a: 1 2; b: 3 4;"

static void on_request(void **state)
{
    const matrix_options dense = {.format = "dense"}, triplets = {.format = "triplets"},
                         counted = {.format = "counted"}, adjacency = {.format = "adjacency"};
    const matrix_case cases[] = {
        {"1 2\n3 4\n", DENSE, dense},
        {"Rate matrix\n1.0e+00 2\n3 4\n", DENSE, dense},
        {"0,1\n1,2\n3,4\n", DENSE, dense},
        {"0,1\n3,4\n", "1: 0 1; 2: 3 4;", dense},
        {",a,b\na,1,2\nb,3,4\n", NAMED, dense},
        {"\"x\" \"y\"\n\"a\" 1 2\n\"b\" 3 4\n", NAMED, dense},
        {"\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",3,4\n", DENSE, dense},
        {"node;0;1\n0;1;2\n1;3;0,5\n", "0: 1 2; 1: 3 0.5;", dense},
        {"7\n", "1: 7;", dense},
        {"1 2 3\n4 5 6\n", "!2 by 3", dense},
        {",2,3\n4,5,6\n7,8,9\n", "!2 by 3", dense},
        {"1,NA,3\n4,5,6\n7,8,\n", "!:1: \"NA\"", dense},
        {"1 2\n3 4\n5 6\n", "!:3: a square matrix", dense},
        {"1,2,3\n4,,6\n7,8,9\n", "!:2: \"\" is not a number", dense},
        {",b,a\na,1,2\nb,3,4\n", "!:1: \"b\" is column 1 but row 2", dense},

        {"1 1 1\n1 2 2\n2 1 3\n2 2 1\n2 2 3\n", DENSE, triplets},
        {"row,col,data\n0,2,5\n", "0: 0 0 5; 1: 0 0 0; 2: 0 0 0;", triplets},
        {"1.0e+00 2.0e+00 5.0e-01\n3 3 0\n", "1: 0 0.5 0; 2: 0 0 0; 3: 0 0 0;", triplets},
        {"3 3 1\n2 1 5\n", "1: 0 0 0; 2: 5 0 0; 3: 0 0 0;", triplets},
        {"2 1\n2 1 5\n", "=bare triplets, general, size from the first row, numbered from 1",
         triplets},
        {"3 3 2\n2 1\n3 2\n", PATH, {.format = "triplets", .direction = DIRECTION_UNDIRECTED}},
        {"2 1 5\n1 2 5\n",
         "!(2, 1) and (1, 2)",
         {.format = "triplets", .direction = DIRECTION_UNDIRECTED}},
        {"3 3 4\n2 1 5\n", "!:1: this may be an entry, or a size line", triplets},
        {"2 3 1\n2 1 5\n", "!2 by 3", triplets},
        {"col row value\n2 1 5\n", "!in that order", triplets},

        {"3 2\n1 2 5\n2 3 6\n", WEIGHTED, counted},
        {"3\n1\n0 1\n", "0: 0 1 0; 1: 1 0 0; 2: 0 0 0;", counted},
        {"# directed\n2 1\n1 2\n", "1: 0 1; 2: 0 0;", counted},
        {"3 2\n1 2\n", "!truncated", counted},
        {"2 2\n0 1\n1 2\n", "!from 0 to 2, beyond the size 2", counted},

        {"2 1 3\n3 2\n", PATH, adjacency},
        {"Three nodes\n2 1 3\n", PATH, adjacency},
        {"root 1 2\n1 2\n", "!:1: this may be a title", adjacency},
        {"2,1,3\n1\n3\n", PATH, adjacency},
        {"a: b, c\nb: a\nd:\n", "a: 0 1 1 0; b: 1 0 0 0; c: 1 0 0 0; d: 0 0 0 0;", adjacency},
        {"1: 2\n2:\n", "1: 0 1; 2: 0 0;", {.format = "adjacency", .direction = DIRECTION_DIRECTED}},
        {"a 1\nb {}\n", "!:2: \"{}\" is attributes", adjacency},

        {"%%MatrixMarket matrix array real general\n1 1\n1\n",
         "!contradicts the Matrix Market banner", dense},
        {"1 2\n", "!no Matrix Market banner", {.format = "market"}},
        {"1 2\n", "!unknown format 'x': use edges, market", {.format = "x"}},
    };
    CHECK(cases);
}

int test_others(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(harwell_boeing), cmocka_unit_test(metis),  cmocka_unit_test(pajek),
        cmocka_unit_test(octave),         cmocka_unit_test(dimacs), cmocka_unit_test(on_request)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
