/* Operators that are made from others. */
#include "base/sum.h"
#include "operator/operator.h"

ew_rows ew_operator_rows(const expwalk_operator *op, bool with_diagonal, expwalk_error *error)
{
    int64_t entries = op->entries + (with_diagonal ? op->n : 0);
    if (entries >= INT32_MAX) {
        ew_describe(error, EXPWALK_EMEMORY, "storing the rows would take over 2^31 - 1 entries");
        return (ew_rows){0};
    }
    ew_rows rows = ew_rows_allocate(op->n, (size_t)entries, 1, error);
    for (int32_t i = 0, first = 0, diagonal; rows.row_start && i <= op->n; i++) {
        int32_t *columns = rows.columns + first;
        double *values = rows.values + first;
        rows.row_start[i] = first;
        if (i < op->n)
            first += with_diagonal
                         ? ew_operator_row_with_diagonal(op, i, columns, values, &diagonal)
                         : ew_operator_row(op, i, columns, values);
    }
    return rows;
}

expwalk_code ew_operator_transpose(const expwalk_operator *op, expwalk_operator **transpose,
                                   expwalk_error *error)
{
    expwalk_sparse view = {sizeof view, op->n, op->row_start, op->columns, op->values, 0};
    return ew_operator_own(ew_rows_transposed(&view, op->values != NULL, error), op->symmetric,
                           transpose, error);
}

expwalk_code ew_operator_affine(const expwalk_operator *op, double scale, double shift,
                                expwalk_operator **image, expwalk_error *error)
{
    if (op->kind == EW_CALLBACK) {
        expwalk_operator draft = *op;
        draft.callback.scale *= scale;
        draft.callback.shift = scale * op->callback.shift + shift;
        return ew_operator_publish(&draft, image, error);
    }
    if (op->kind == EW_STENCIL) {
        expwalk_stencil stencil = op->stencil;
        stencil.centre = scale * stencil.centre + shift;
        for (int axis = 0; axis < 3; axis++)
            stencil.neighbour[axis] *= scale;
        return expwalk_operator_stencil(&stencil, image, error);
    }
    ew_rows rows = ew_operator_rows(op, shift != 0, error);
    for (int32_t i = 0; rows.row_start && i < rows.n; i++)
        for (int32_t k = rows.row_start[i]; k < rows.row_start[i + 1]; k++)
            rows.values[k] = scale * rows.values[k] + (rows.columns[k] == i ? shift : 0);
    return ew_operator_own(rows, op->symmetric, image, error);
}

expwalk_code expwalk_operator_laplacian(const expwalk_operator *w, expwalk_operator **laplacian,
                                        expwalk_error *error)
{
    *laplacian = NULL;
    if (ew_operator_need_rows(w, "the Laplacian", error))
        return EXPWALK_EINPUT;
    ew_rows rows = ew_operator_rows(w, true, error);
    for (int32_t i = 0; rows.row_start && i < rows.n; i++) {
        ew_sum others = {0};
        int32_t diagonal = 0;
        for (int32_t k = rows.row_start[i]; k < rows.row_start[i + 1]; k++) {
            if (rows.columns[k] == i)
                diagonal = k;
            else
                others = ew_sum_plus(others, rows.values[k]);
        }
        rows.values[diagonal] = -ew_sum_total(others, 0);
    }
    return ew_operator_own(rows, w->symmetric, laplacian, error);
}
