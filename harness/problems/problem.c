#include "harness/problems/problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/common/pool.h"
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
    {"product", "library, argument", build_product},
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
    if (done && request->matrix.transpose && !loaded->matrix_free)
        return problem_need_rows(loaded, "--transpose", error) &&
               matrix_transpose(&loaded->matrix, error);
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

/* If one of u, the weights and the source is complex, all are. */
static bool widen_question(problem *loaded, expwalk_error *error)
{
    expwalk_question *question = &loaded->question;
    double **arrays[] = {&loaded->u, &loaded->weights, &loaded->source};
    const int32_t columns[] = {question->columns, 1, question->source_terms};
    for (size_t i = 0; i < COUNT_OF(arrays) && !question->is_complex; i++) {
        size_t count = (size_t)problem_rows(loaded) * (size_t)columns[i];
        if (*arrays[i] && !complex_widen(arrays[i], count, count, error))
            return false;
    }
    question->is_complex = true;
    return true;
}

/* Replaces *values with the columns of a file, and *count with how many there are. */
static bool read_columns(const char *path, problem *loaded, int32_t max_count, double **values,
                         int32_t *count, expwalk_error *error)
{
    vector_columns columns = {0};
    free(*values);
    *values = NULL;
    bool done = vector_read(path, problem_rows(loaded), loaded->matrix.labels, max_count, &columns,
                            error) &&
                (!columns.is_complex || widen_question(loaded, error)) &&
                (!loaded->question.is_complex || vector_widen(&columns, error));
    *values = columns.values;
    *count = columns.count;
    if (columns.guess && max_count == VECTOR_ANY_COLUMNS)
        matrix_note(&loaded->matrix, "u as one column %s", columns.guess);
    return done;
}

static bool override_data(const problem_request *request, problem *loaded, expwalk_error *error)
{
    expwalk_question *question = &loaded->question;
    if (target_is_of_matrix(question->target)) {
        free(loaded->source);
        loaded->source = NULL;
        question->source_terms = 0;
        return (!request->u_file && !request->source_file) ||
               fail(error,
                    "the diagonal and the trace are those of exp(tA): give no --u or --source");
    }
    if (request->u_file)
        question->u = (expwalk_vector){0};
    return (!request->u_file || read_columns(request->u_file, loaded, VECTOR_ANY_COLUMNS,
                                             &loaded->u, &question->columns, error)) &&
           (!request->source_file ||
            read_columns(request->source_file, loaded, EXPWALK_MAX_SOURCE_TERMS, &loaded->source,
                         &question->source_terms, error));
}

static bool override_target(const problem_request *request, problem *loaded, expwalk_error *error)
{
    expwalk_question *question = &loaded->question;
    if (request->has_target)
        question->target = request->target;
    if (request->weights_file) {
        if (!read_columns(request->weights_file, loaded, 1, &loaded->weights, &(int32_t){0}, error))
            return false;
        question->target = EXPWALK_WEIGHTS;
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
    if (!problem_need_rows(loaded, "--scaled-time", error))
        return false;
    double norm = problem_norm(loaded);
    loaded->question.time = scaled_time == 0 ? 0 : scaled_time / norm;
    return isnormal(loaded->question.time) || scaled_time == 0 ||
           fail(error, "--scaled-time %g gives no time for a matrix of norm %g; use --time",
                scaled_time, norm);
}

static bool override_times(const problem_request *request, problem *loaded, expwalk_error *error)
{
    expwalk_question *question = &loaded->question;
    if (request->has_time)
        question->time = request->time;
    if (request->times)
        question->times = request->times;
    if (request->at) {
        question->at = request->at;
        question->times = request->at_count;
        question->time = request->at[request->at_count - 1];
    }
    return !request->has_scaled_time || scale_time(request->scaled_time, loaded, error);
}

bool problem_load(const problem_request *request, problem *loaded, expwalk_error *error)
{
    *loaded = (problem){.question = EXPWALK_QUESTION_INIT};
    loaded->question.logarithm = request->logarithm;
    if (request->has_factor) {
        loaded->question.factor = request->factor[0];
        loaded->question.factor_imag = request->factor[1];
    }
    bool done = problem_is_spec(request->name) ? generate(request, loaded, error)
                                               : read_matrix(request, &loaded->matrix, error);
    done = done && (!request->laplacian || problem_make_laplacian(loaded, error)) &&
           override_target(request, loaded, error) && override_data(request, loaded, error) &&
           override_times(request, loaded, error);
    problem_link(loaded);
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
