#include "harness/problems/problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/formats/vector.h"
#include "harness/problems/builders.h"
#include "harness/problems/fem/convdiff.h"
#include "harness/problems/remote.h"

typedef struct {
    const char *name, *keys;
    bool (*build)(const problem_spec *spec, problem *built, expwalk_error *error);
} problem_family;

static const problem_family families[] = {
    {"smallworld", "n, k, p, seed", build_smallworld},
    {"scalefree", "n, d, seed", build_scalefree},
    {"heat", "nx, delta", build_heat},
    {"convdiff", CONVDIFF_KEYS, build_convdiff},
    {"laplace", "side, dim", build_laplace},
    {"advection", "side, dim, peclet, upwind", build_advection},
    {"wave", "side, dim", build_wave},
    {"master", "molecules, stiffness", build_master},
};
enum {
    FAMILY_COUNT = sizeof families / sizeof *families
};

static const problem_family *find_family(const char *name)
{
    size_t length = strcspn(name, ":");
    for (int i = 0; i < FAMILY_COUNT; i++)
        if (strncmp(name, families[i].name, length) == 0 && !families[i].name[length])
            return &families[i];
    return NULL;
}

const char *problem_spec_keys(const char *name)
{
    const problem_family *family = find_family(name);
    return family ? family->keys : NULL;
}

static bool fail_unknown_family(const char *name, expwalk_error *error)
{
    describe_failure(error, EXPWALK_EINPUT, "%.500s: no such file or problem; the problems are %s",
                     name, families[0].name);
    for (int i = 1; i < FAMILY_COUNT; i++)
        describe_failure(error, EXPWALK_EINPUT, "%s, %s", error->message, families[i].name);
    return false;
}

static bool generate(const problem_request *request, problem *loaded, expwalk_error *error)
{
    const problem_family *family = find_family(request->name);
    if (!family)
        return fail_unknown_family(request->name, error);
    if (request->matrix.direction != DIRECTION_FROM_FILE)
        return fail(error, "%s: --directed and --undirected are for edge lists", family->name);
    if (request->matrix.format || request->matrix.separator || request->matrix.duplicates)
        return fail(error, "%s: --format, --separator and --duplicates are for files",
                    family->name);
    problem_spec spec;
    bool done = spec_parse(request->name, family->keys, &spec, error) &&
                family->build(&spec, loaded, error);
    spec_free(&spec);
    if (done && request->matrix.transpose && !loaded->matrix_free && !loaded->matrix.symmetric)
        return matrix_transpose(&loaded->matrix, error);
    return done;
}

bool problem_is_spec(const char *name)
{
    bool looks_like_one = find_family(name) || name[strcspn(name, ":/.")] == ':';
    return looks_like_one && !remote_is_named(name) && access(name, F_OK) != 0;
}

static bool read_matrix(const problem_request *request, sparse_matrix *matrix, expwalk_error *error)
{
    const char *path = request->name;
    if (remote_is_named(path) && access(path, F_OK) != 0)
        path = remote_fetch(path, error);
    return path && matrix_read(path, &request->matrix, matrix, error);
}

/* Replaces *values with the columns of a file, and returns how many there are, or 0 on failure. */
static int32_t read_columns(const char *path, const problem *loaded, int32_t max_count,
                            double **values, expwalk_error *error)
{
    vector_columns columns = {0};
    if (!vector_read(path, problem_rows(loaded), loaded->matrix.labels, max_count, &columns, error))
        return 0;
    free(*values);
    *values = columns.values;
    return columns.count;
}

static bool override_data(const problem_request *request, problem *loaded, expwalk_error *error)
{
    expwalk_question *question = &loaded->question;
    if (request->u_file) {
        if (!read_columns(request->u_file, loaded, 1, &loaded->u, error))
            return false;
        question->u = (expwalk_vector){.values = loaded->u};
    }
    if (request->source_file) {
        question->source_terms = read_columns(request->source_file, loaded,
                                              EXPWALK_MAX_SOURCE_TERMS, &loaded->source, error);
        question->source = loaded->source;
        return question->source_terms > 0;
    }
    return true;
}

static bool override_target(const problem_request *request, problem *loaded, expwalk_error *error)
{
    expwalk_question *question = &loaded->question;
    if (request->has_target)
        question->target = request->target;
    if (request->weights_file) {
        if (!read_columns(request->weights_file, loaded, 1, &loaded->weights, error))
            return false;
        question->target = EXPWALK_WEIGHTS;
        question->weights = loaded->weights;
    }
    if (request->entry) {
        question->target = EXPWALK_ENTRY;
        snprintf(loaded->entry_name, sizeof loaded->entry_name, "%s", request->entry);
        return row_named(loaded->matrix.labels, problem_rows(loaded), request->entry,
                         &question->entry, error);
    }
    if (question->target == EXPWALK_ENTRY)
        snprintf(loaded->entry_name, sizeof loaded->entry_name, "%d", question->entry + 1);
    return true;
}

static bool scale_time(double scaled_time, problem *loaded, expwalk_error *error)
{
    double norm = problem_norm(loaded);
    loaded->question.time = scaled_time == 0 ? 0 : scaled_time / norm;
    return isnormal(loaded->question.time) || scaled_time == 0 ||
           fail(error, "--scaled-time %g gives no time for a matrix of norm %g; use --time",
                scaled_time, norm);
}

bool problem_load(const problem_request *request, problem *loaded, expwalk_error *error)
{
    *loaded = (problem){.question = EXPWALK_QUESTION_INIT};
    bool done = problem_is_spec(request->name) ? generate(request, loaded, error)
                                               : read_matrix(request, &loaded->matrix, error);
    done = done && override_target(request, loaded, error) && override_data(request, loaded, error);
    if (request->has_time)
        loaded->question.time = request->time;
    if (request->has_scaled_time)
        done = done && scale_time(request->scaled_time, loaded, error);
    if (request->times)
        loaded->question.times = request->times;
    if (!done)
        problem_free(loaded);
    return done;
}

void problem_free(problem *loaded)
{
    matrix_free(&loaded->matrix);
    free(loaded->u);
    free(loaded->weights);
    free(loaded->source);
    free(loaded->u_context);
    *loaded = (problem){0};
}

int32_t problem_rows(const problem *loaded)
{
    const int32_t *points = loaded->stencil.points;
    return loaded->matrix_free ? points[0] * points[1] * points[2] : loaded->matrix.n;
}

bool problem_operator(const problem *loaded, expwalk_operator **op, expwalk_error *error)
{
    if (loaded->matrix_free)
        return expwalk_operator_stencil(&loaded->stencil, op, error) == EXPWALK_OK;
    expwalk_sparse sparse = EXPWALK_SPARSE_INIT;
    sparse.n = loaded->matrix.n;
    sparse.row_start = loaded->matrix.row_start;
    sparse.columns = loaded->matrix.columns;
    sparse.values = loaded->matrix.values;
    sparse.symmetric = loaded->matrix.symmetric;
    return expwalk_operator_sparse(&sparse, op, error) == EXPWALK_OK;
}
