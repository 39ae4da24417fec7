/* One libFuzzer program for all parsers; the variable FUZZ_PARSER chooses among them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/formats/formats.h"
#include "harness/formats/labels.h"
#include "harness/formats/number.h"
#include "harness/formats/vector.h"
#include "harness/problems/fem/mesh.h"
#include "harness/problems/problem.h"
#include "harness/problems/spec.h"
#include "harness/records/summary.h"
#include "harness/report/view.h"
#include "harness/sweep/experiment.h"

/* Each input is written here, in the working folder; the record reader insists on the name. */
#define INPUT RECORD_FILE
#define OUTPUT "written"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Linked in place of memory_check, so that a valid but huge size is refused at once. */
bool small_memory_check(double bytes, const char *what,
                        expwalk_error *error) __asm__("__wrap_memory_check");
bool small_memory_check(double bytes, const char *what, expwalk_error *error)
{
    return bytes < 2e6 || fail(error, "%s is too large to fuzz", what);
}

static void insist(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "does not hold: %s\n", what);
    abort();
}

static void check_rows(const sparse_matrix *matrix)
{
    for (int32_t i = 0; i < matrix->n; i++)
        for (int32_t k = matrix->row_start[i], last = -1; k < matrix->row_start[i + 1]; k++) {
            int32_t j = matrix->columns[k];
            insist(j > last && j < matrix->n, "columns rise and are in range");
            for (size_t parts = parts_of(matrix), p = 0; matrix->values && p < parts; p++)
                insist(isfinite(matrix->values[parts * k + p]), "values are finite");
            insist(!matrix->symmetric || matrix_holds(matrix, j, i), "the matrix is symmetric");
            last = j;
        }
}

/* Whatever the labels are, a vector written with them reads back. */
static void check_labels(const sparse_matrix *matrix)
{
    vector_columns written = {matrix->n, 1, .values = calloc((size_t)matrix->n, sizeof(double))},
                   read;
    expwalk_error error;
    for (int32_t i = 0; i < matrix->n; i++)
        written.values[i] = i / 3.0;
    insist(vector_write(OUTPUT, &written, matrix->labels, &error) &&
               vector_read(OUTPUT, matrix->n, matrix->labels, 2, &read, &error),
           error.message);
    for (int32_t i = 0; i < matrix->n; i++)
        insist(read.count == 1 && read.values[i] == written.values[i], "the vector reads back");
    free(written.values);
    free(read.values);
}

static void check_matrix(matrix_options options)
{
    sparse_matrix matrix;
    expwalk_error error;
    if (!matrix_read(INPUT, &options, &matrix, &error))
        return;
    check_rows(&matrix);
    if (matrix.labels)
        check_labels(&matrix);
    matrix_free(&matrix);
}

static void fuzz_matrix(const char *text)
{
    check_matrix((matrix_options){.transpose = strlen(text) % 2});
}

/* The reader of the format that FUZZ_PARSER names, under options that the length chooses. */
static void fuzz_format(const char *text)
{
    const file_format *format = format_named(getenv("FUZZ_PARSER"), &(expwalk_error){0});
    insist(format, "FUZZ_PARSER names a parser or a format");
    size_t length = strlen(text);
    matrix_options options = {.format = format->name};
    check_matrix(options);
    options.direction = length % 3;
    options.duplicates = format->duplicates ? length % 4 : 0;
    check_matrix(options);
}

static void check_vector(const node_labels *labels, int32_t max_count)
{
    vector_columns columns;
    expwalk_error error;
    if (!vector_read(INPUT, 3, labels, max_count, &columns, &error))
        return;
    insist(columns.count >= 1 && columns.count <= max_count, "the columns are as many as allowed");
    for (int32_t k = 0; k < 3 * columns.count * (int32_t)parts_of(&columns); k++)
        insist(isfinite(columns.values[k]), "every value is set and finite");
    free(columns.values);
}

static void fuzz_vector(const char *text)
{
    expwalk_error error;
    int32_t node;
    node_labels *labels = labels_new(strlen(text) % 2);
    insist(labels && labels_add(labels, "1", &node, &error) &&
               labels_add(labels, "2", &node, &error) && labels_add(labels, "30", &node, &error),
           "labels can be made");
    check_vector(NULL, 1);
    check_vector(NULL, 4);
    check_vector(NULL, VECTOR_ANY_COLUMNS);
    check_vector(labels, 2);
    check_vector(labels, VECTOR_ANY_COLUMNS);
    labels_free(labels);

    double value;
    char *expected_end;
    const char *end = number_scan(text, &value);
    double expected = strtod(text, &expected_end);
    insist(end != expected_end || value == expected || isnan(value), "numbers are as strtod's");
}

static void fuzz_mesh(const char *text)
{
    (void)text;
    tet_mesh mesh;
    expwalk_error error;
    bool done = mesh_read(INPUT, &mesh, &error);
    for (int32_t i = 0; done && i < mesh.tetrahedron_count; i++) {
        tet_shape shape;
        insist(mesh_shape(&mesh, &mesh.tetrahedra[i], &shape), "no tetrahedron is flat");
    }
    mesh_free(&mesh);
}

static void fuzz_spec(const char *text)
{
    const char *keys = problem_spec_keys(text);
    if (!keys)
        return;
    problem_spec spec;
    expwalk_error error;
    bool done = spec_parse(text, keys, &spec, &error);
    for (int i = 0; done && i < spec.count; i++) {
        const char *key = spec.parameters[i].key;
        double real;
        int32_t count;
        uint64_t seed;
        insist(!spec_real(&spec, key, 0, 1, &real, &error) || (real >= 0 && real <= 1),
               "a number is in range");
        insist(!spec_count(&spec, key, 1, INT32_MAX, &count, &error) || count >= 1,
               "a count is in range");
        spec_seed(&spec, &seed, &error);
    }
    spec_free(&spec);
}

/* Listing the points of a large sweep is valid, but slow. */
static bool is_small(const sweep_experiment *experiment)
{
    double points = 0;
    FOR_EACH (grid, experiment->grids) {
        double product = 1;
        FOR_EACH (axis, grid->axes)
            product *= (double)axis.values.count;
        points += product;
    }
    return points <= 200;
}

static void fuzz_experiment(const char *text)
{
    (void)text;
    sweep_experiment experiment;
    expwalk_error error;
    harness_request request = request_new();
    experiment_context context = {&request, 2, view_check_key};
    if (experiment_read(INPUT, &context, &experiment, &error) && is_small(&experiment))
        experiment_expand(&experiment, &error);
}

static void fuzz_records(const char *text)
{
    (void)text;
    record_set records;
    expwalk_error error;
    if (!records_read(".", &records, &error))
        return;
    FOR_EACH (experiment, records.experiments)
        FOR_EACH (point, points_of(experiment, true))
            insist(point->state.name, "a point has a state");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *name;
        void (*run)(const char *text);
    } parsers[] = {
        {"matrix", fuzz_matrix}, {"vector", fuzz_vector},         {"mesh", fuzz_mesh},
        {"spec", fuzz_spec},     {"experiment", fuzz_experiment}, {"records", fuzz_records}};
    const char *chosen = getenv("FUZZ_PARSER");
    size_t count = sizeof parsers / sizeof *parsers, i = 0;
    while (chosen && i < count && strcmp(chosen, parsers[i].name) != 0)
        i++;
    insist(chosen, "FUZZ_PARSER is set");
    FILE *file = fopen(INPUT, "wb");
    insist(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "input is written");
    char *text = strndup((const char *)bytes, size);
    (i < count ? parsers[i].run : fuzz_format)(text);
    free(text);
    pool_clear();
    return 0;
}
