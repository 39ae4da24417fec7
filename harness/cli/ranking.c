#include "harness/cli/ranking.h"

#include <math.h>
#include <stdlib.h>

#include "harness/formats/labels.h"

typedef struct {
    const harness_request *request;
    const expwalk_result *result;
    answer_time whole;
    const double *vector, *keys; /* the keys are its entries, or their moduli */
} ranked_vector;

/* The error of a norm bounds that of each entry. */
static double entry_error(const ranked_vector *x, int32_t row)
{
    if (!request_holds_entries(x->request))
        return x->whole.error;
    bool kept = x->result->status == EXPWALK_CONVERGED;
    return kept ? request_tolerance(x->request, x->keys[row]) : INFINITY;
}

/* Of `found` ranked rows, the i-th. */
static answer_rank rank_at(const ranked_vector *x, const node_labels *labels, const int32_t *rows,
                           int32_t found, int32_t i)
{
    label_buffer buffer;
    int32_t row = rows[i];
    const double *z = x->vector + parts_of(x->result) * row;
    answer_rank made = {x->whole, i + 1, row + 1,
                        .node = word_unicode(labels_name(labels, row, &buffer))};
    made.entry.value = z[0];
    made.entry.value_imag = x->result->is_complex ? z[1] : NAN;
    made.entry.error = entry_error(x, row);
    made.tied = i + 1 < found && !(x->keys[row] - x->keys[rows[i + 1]] >
                                   made.entry.error + entry_error(x, rows[i + 1]));
    return made;
}

bool ranking_add(const harness_request *request, const problem *asked, const expwalk_result *result,
                 size_t j, answer_time whole, rank_list *top, expwalk_error *error)
{
    int32_t n = problem_rows(asked), count = request->top < n ? request->top + 1 : n;
    const double *vector = result->vector + j * n * parts_of(result);
    int32_t *rows = expwalk_allocate(count, sizeof *rows);
    double *moduli = result->is_complex ? expwalk_allocate(n, sizeof *moduli) : NULL;
    ranked_vector x = {request, result, whole, vector, result->is_complex ? moduli : vector};
    bool done = rows && x.keys;
    for (size_t i = 0; moduli && i < (size_t)n; i++)
        moduli[i] = hypot(vector[2 * i], vector[2 * i + 1]);
    int32_t found = done ? expwalk_top(x.keys, n, count, rows) : 0;
    for (int32_t i = 0; i < found && i < request->top; i++)
        LIST_ADD(*top, rank_at(&x, asked->matrix.labels, rows, found, i));
    free(rows);
    free(moduli);
    return done || fail_memory(error);
}
