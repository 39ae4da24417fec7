/* W - diag(W 1) as stored rows, which export and the peers need, and the library keeps to itself.
 */
#include <math.h>

#include "harness/problems/rows.h"

static double weight_at(const sparse_matrix *w, int32_t k)
{
    return w->values ? w->values[k] : 1;
}

/* A loop's weight cancels. */
static bool add_row(const sparse_matrix *w, int32_t i, sparse_matrix *laplacian,
                    expwalk_error *error)
{
    int32_t k = w->row_start[i], end = w->row_start[i + 1];
    long double degree = 0;
    for (int32_t each = k; each < end; each++)
        degree += w->columns[each] == i ? 0 : weight_at(w, each);
    rows_begin(laplacian);
    for (; k < end && w->columns[k] < i; k++)
        rows_add(laplacian, w->columns[k], weight_at(w, k));
    rows_add(laplacian, i, (double)-degree);
    for (k += k < end && w->columns[k] == i; k < end; k++)
        rows_add(laplacian, w->columns[k], weight_at(w, k));
    return isfinite((double)degree) ||
           fail(error, "--laplacian: the sum of row %d is not finite", i + 1);
}

bool problem_make_laplacian(problem *loaded, expwalk_error *error)
{
    sparse_matrix *w = &loaded->matrix;
    if (!problem_need_rows(loaded, "--laplacian", error) || !problem_store(loaded, error))
        return false;
    if (w->is_complex)
        return fail(error, "--laplacian needs real weights, and this matrix is complex");
    sparse_matrix laplacian = *w;
    laplacian.row_start = laplacian.columns = NULL;
    laplacian.values = NULL;
    w->labels = NULL;
    bool done = rows_reserve(&laplacian, w->n, (double)w->row_start[w->n] + w->n, error);
    for (int32_t i = 0; done && i < w->n; i++)
        done = add_row(w, i, &laplacian, error);
    matrix_free(w);
    *w = laplacian;
    matrix_note(w, "as its Laplacian");
    return done;
}
