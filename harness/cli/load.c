#include "harness/cli/load.h"

/* Moves one array of rank 0's problem to shared memory, if it has that array. */
static bool share_array(void **own, void **common, size_t bytes, expwalk_error *error)
{
    if (!*common)
        return true;
    *common = *own;
    *own = NULL;
    return world_share(common, bytes, error);
}

#define SHARE(field, count)                                                                        \
    share_array((void **)&own->field, (void **)&common->field, (count) * sizeof *own->field, error)

static bool share_arrays(problem *own, problem *common, expwalk_error *error)
{
    size_t n = (size_t)problem_rows(common), terms = (size_t)common->question.source_terms;
    if (!SHARE(matrix.row_start, n + 1))
        return false;
    size_t entries = common->matrix.row_start ? (size_t)common->matrix.row_start[n] : 0;
    if (!SHARE(matrix.columns, entries) || !SHARE(matrix.values, entries) || !SHARE(u, n) ||
        !SHARE(weights, n) || !SHARE(source, n * terms))
        return false;
    common->question.u.values = common->u;
    common->question.weights = common->weights;
    common->question.source = common->source;
    return true;
}

/* A matrix-free problem's u is a function, which the other ranks make from the spec. */
static bool remake_u(const harness_request *request, loaded_problem *loaded, expwalk_error *error)
{
    problem_request spec = {.name = request->problem.name};
    if (!problem_load(&spec, &loaded->own, error))
        return false;
    loaded->common.question.u = loaded->own.question.u;
    return true;
}

static bool spread(const harness_request *request, loaded_problem *loaded, expwalk_error *error)
{
    problem *common = &loaded->common;
    world_broadcast(common, sizeof *common);
    bool first = world_rank() == 0;
    if (!first)
        common->matrix.labels = NULL;
    return share_arrays(&loaded->own, common, error) &&
           world_agree(first || !common->question.u.at || remake_u(request, loaded, error), error);
}

bool load_on_all_ranks(const harness_request *request, loaded_problem *loaded, expwalk_error *error)
{
    problem *own = &loaded->own;
    bool read =
        world_rank() > 0 || (problem_load(&request->problem, own, error) &&
                             (!request->stored || !own->matrix_free || problem_store(own, error)));
    if (!world_agree(read, error))
        return false;
    loaded->common = *own;
    if (world_size() > 1 && !spread(request, loaded, error))
        return false;
    return world_agree(problem_operator(&loaded->common, &loaded->op, error), error);
}

void load_free(loaded_problem *loaded)
{
    expwalk_operator_free(loaded->op);
    problem_free(&loaded->own);
}
