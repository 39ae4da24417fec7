/* Complex rows, as the caller gives them. */
#include "operator/operator.h"

static bool has_real_diagonal(const expwalk_operator *op)
{
    for (int32_t i = 0; i < op->n; i++)
        for (int64_t k = op->row_start[i]; k < op->row_start[i + 1] && op->columns[k] <= i; k++)
            if (op->columns[k] == i && op->values[2 * k + 1] != 0)
                return false;
    return true;
}

static expwalk_code publish(expwalk_operator draft, expwalk_operator **op, expwalk_error *error)
{
    draft.kind = EW_COMPLEX;
    draft.is_complex = true;
    draft.entries = draft.row_start[draft.n];
    expwalk_code code = ew_operator_find_mirrors(&draft, error);
    draft.symmetric =
        draft.symmetric || (draft.mirrors & EW_HERMITIAN_PAIRS && has_real_diagonal(&draft));
    code = code ? code : ew_operator_publish(&draft, op, error);
    if (code)
        ew_rows_free(&draft.owned);
    return code;
}

expwalk_code ew_operator_own_complex(ew_rows rows, bool hermitian, expwalk_operator **op,
                                     expwalk_error *error)
{
    expwalk_operator draft = {.n = rows.n,
                              .symmetric = hermitian,
                              .row_start = rows.row_start,
                              .columns = rows.columns,
                              .values = rows.values,
                              .owned = rows};
    return rows.row_start ? publish(draft, op, error) : EXPWALK_EMEMORY;
}

expwalk_code expwalk_operator_complex(const expwalk_sparse *sparse, expwalk_operator **op,
                                      expwalk_error *error)
{
    expwalk_sparse a = EXPWALK_SPARSE_INIT;
    bool tidy = false;
    *op = NULL;
    if (ew_adopt(&a, sparse, "matrix", error) || ew_rows_check(&a, true, &tidy, error))
        return EXPWALK_EINPUT;
    if (!tidy)
        return ew_operator_own_complex(ew_rows_tidied(&a, 2, error), a.symmetric, op, error);
    expwalk_operator draft = {.n = a.n,
                              .symmetric = a.symmetric,
                              .row_start = a.row_start,
                              .columns = a.columns,
                              .values = a.values};
    return publish(draft, op, error);
}
