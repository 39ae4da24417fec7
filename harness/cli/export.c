#include "harness/cli/commands.h"

#include <stdlib.h>

#include "harness/formats/vector.h"

/* Writes `count` columns, or if there are no values one column of `constant`. */
static bool write_columns(const char *path, int32_t n, double *values, int32_t count,
                          double constant, expwalk_error *error)
{
    if (!path)
        return true;
    double *filled = values ? NULL : expwalk_allocate((size_t)n, sizeof *filled);
    if (!values && !filled)
        return fail_memory(error);
    for (int32_t i = 0; filled && i < n; i++)
        filled[i] = constant;
    vector_columns columns = {n, values ? count : 1, .values = values ? values : filled};
    bool done = vector_write(path, &columns, NULL, error);
    free(filled);
    return done;
}

static bool write_problem(const harness_request *request, const problem *loaded,
                          expwalk_error *error)
{
    const expwalk_question *question = &loaded->question;
    const char *output = request->operands.items[1];
    int32_t n = problem_rows(loaded);
    if (!matrix_write(output, &loaded->matrix, error) ||
        !write_columns(request->u_output, n, loaded->u, 1, question->u.constant, error) ||
        !write_columns(request->source_output, n, loaded->source, question->source_terms, 0, error))
        return false;
    fprintf(stderr, "%s: %d rows, %d entries. The problem asks for ", output, n,
            loaded->matrix.row_start[n]);
    if (question->target == EXPWALK_ENTRY)
        fprintf(stderr, "--entry %d", question->entry + 1);
    else
        fputs("--mean", stderr);
    fprintf(stderr, " --time %.17g%s%s.\n", question->time,
            loaded->u ? ", with its own u (--write-u)" : "",
            loaded->source ? " and source (--write-source)" : "");
    return true;
}

int command_export(const harness_request *request, expwalk_error *error)
{
    problem loaded = {0};
    bool done = problem_load(&request->problem, &loaded, error) &&
                problem_need_rows(&loaded, "export", error) && problem_store(&loaded, error) &&
                write_problem(request, &loaded, error);
    problem_free(&loaded);
    return done ? EXIT_DONE : EXIT_REFUSED;
}
