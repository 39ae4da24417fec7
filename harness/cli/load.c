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
    const expwalk_question *question = &common->question;
    size_t n = (size_t)problem_rows(common), column = n * parts_of(question);
    if (!SHARE(matrix.row_start, n + 1))
        return false;
    size_t entries = common->matrix.row_start ? (size_t)common->matrix.row_start[n] : 0;
    if (!SHARE(matrix.columns, entries) ||
        !SHARE(matrix.values, entries * parts_of(&common->matrix)) ||
        !SHARE(u, column * question->columns) || !SHARE(weights, column) ||
        !SHARE(source, column * question->source_terms))
        return false;
    problem_link(common);
    return true;
}

/* A stencil's u and a user's product are functions, which the other ranks make from the spec. */
static bool remake_functions(const harness_request *request, loaded_problem *loaded,
                             expwalk_error *error)
{
    problem *own = &loaded->own, *common = &loaded->common;
    if (!common->question.u.at && !common->product.apply)
        return true;
    if (!problem_load(&(problem_request){.name = request->problem.name}, own, error))
        return false;
    if (common->question.u.at)
        common->question.u = own->question.u;
    if (own->product.n != common->product.n ||
        own->product.is_complex != common->product.is_complex)
        return fail(error, "product: the library gives rank %d another matrix", world_rank());
    common->product = own->product;
    return true;
}

static bool spread(const harness_request *request, loaded_problem *loaded, expwalk_error *error)
{
    problem *common = &loaded->common;
    world_broadcast(common, sizeof *common);
    bool first = world_rank() == 0;
    if (!first)
        common->matrix.labels = NULL;
    common->question.at = request->problem.at;
    return share_arrays(&loaded->own, common, error) &&
           world_agree(first || remake_functions(request, loaded, error), error);
}

bool load_on_all_ranks(const harness_request *request, loaded_problem *loaded, expwalk_error *error)
{
    problem *own = &loaded->own;
    bool read = world_rank() > 0 ||
                (problem_load(&request->problem, own, error) &&
                 (!request->stored ||
                  (problem_need_rows(own, "--stored", error) && problem_store(own, error))));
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
