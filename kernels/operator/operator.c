#include "operator/operator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/sum.h"

static void include_potential(ew_potentials *potentials, double d)
{
    potentials->least = d < potentials->least ? d : potentials->least;
    potentials->most = d > potentials->most ? d : potentials->most;
}

/* Returns r_i and sets *diagonal, noting the signs. Without values, a row's length tells nearly
 * all. */
static inline ew_sum survey_row(expwalk_operator *op, int32_t i, double *diagonal)
{
    int32_t first = op->row_start[i], end = op->row_start[i + 1], loops = 0;
    ew_sum rate = {0};
    *diagonal = 0;
    for (int32_t k = first; k < end; k++) {
        loops += op->columns[k] == i;
        if (op->values && op->columns[k] == i) {
            *diagonal = op->values[k];
        } else if (op->values) {
            rate = ew_sum_plus(rate, fabs(op->values[k]));
            op->positive |= op->values[k] > 0;
            op->negative |= op->values[k] < 0;
        }
    }
    op->has_diagonal |= loops > 0;
    op->longest_row = end - first > op->longest_row ? end - first : op->longest_row;
    if (op->values)
        return rate;
    *diagonal = loops;
    op->positive |= end - first > loops;
    return (ew_sum){end - first - loops, 0};
}

static bool has_only_ones(const expwalk_operator *op)
{
    int64_t k = 0;
    while (op->values && k < op->entries && op->values[k] == 1)
        k++;
    return k == op->entries;
}

/* Fills the signs, rates and potentials of a sparse operator, in a copy that can stay in registers.
 */
static expwalk_operator surveyed(expwalk_operator op)
{
    ew_potentials own = {INFINITY, -INFINITY, 0}, negated = own;
    ew_sum rates = {0}, diagonals = {0}; /* scaled by a power of two, against overflow */
    if (has_only_ones(&op))
        op.values = NULL;
    for (int32_t i = 0; i < op.n; i++) {
        double diagonal;
        ew_sum rate = survey_row(&op, i, &diagonal);
        include_potential(&own, ew_sum_total(rate, diagonal));
        include_potential(&negated, ew_sum_total(rate, -diagonal));
        op.max_rate = rate.rounded > op.max_rate ? rate.rounded : op.max_rate;
        rates = ew_sum_plus(rates, 0x1p-32 * rate.rounded);
        rates.lost += 0x1p-32 * rate.lost;
        diagonals = ew_sum_plus(diagonals, 0x1p-32 * diagonal);
    }
    double share = 0x1p32 / op.n;
    op.mean_rate = share * ew_sum_total(rates, 0);
    own.mean = share * (ew_sum_total(rates, diagonals.rounded) + diagonals.lost);
    negated.mean = share * (ew_sum_total(rates, -diagonals.rounded) - diagonals.lost);
    op.potentials[0] = own;
    op.potentials[1] = negated;
    return op;
}

double ew_operator_diagonal(const expwalk_operator *op, int32_t i)
{
    if (op->kind == EW_STENCIL)
        return op->stencil.centre;
    for (int32_t k = op->row_start[i]; op->has_diagonal && k < op->row_start[i + 1]; k++)
        if (op->columns[k] == i)
            return ew_entry_value(op, k);
    return 0;
}

static bool has_constant_diagonal(const expwalk_operator *op)
{
    double first = ew_operator_diagonal(op, 0);
    for (int32_t i = 1; op->has_diagonal && i < op->n; i++)
        if (ew_operator_diagonal(op, i) != first)
            return false;
    return true;
}

expwalk_code ew_operator_check_range(const expwalk_operator *op, expwalk_error *error)
{
    if (!isfinite(op->potentials[0].most) || !isfinite(op->potentials[1].most))
        return ew_fail(error, EXPWALK_EOVERFLOW,
                       "overflow: a row's absolute sum is beyond double precision");
    return EXPWALK_OK;
}

expwalk_code ew_operator_publish(const expwalk_operator *draft, expwalk_operator **op,
                                 expwalk_error *error)
{
    if (ew_operator_check_range(draft, error))
        return EXPWALK_EOVERFLOW;
    *op = ew_allocate(1, sizeof **op, error);
    if (!*op)
        return EXPWALK_EMEMORY;
    **op = *draft;
    return EXPWALK_OK;
}

static expwalk_code publish_sparse(expwalk_operator *draft, expwalk_operator **op,
                                   expwalk_error *error)
{
    draft->entries = draft->row_start[draft->n];
    *draft = surveyed(*draft);
    if (ew_operator_find_mirrors(draft, error))
        return EXPWALK_EMEMORY;
    draft->symmetric = draft->mirrors & EW_HERMITIAN_PAIRS;
    draft->skew = draft->mirrors == EW_SKEW_PAIRS && has_constant_diagonal(draft);
    return ew_operator_publish(draft, op, error);
}

expwalk_code ew_operator_own(ew_rows rows, bool symmetric, expwalk_operator **op,
                             expwalk_error *error)
{
    expwalk_operator draft = {.n = rows.n,
                              .symmetric = symmetric,
                              .row_start = rows.row_start,
                              .columns = rows.columns,
                              .values = rows.values,
                              .owned = rows};
    expwalk_code code = rows.row_start ? publish_sparse(&draft, op, error) : EXPWALK_EMEMORY;
    if (code)
        ew_rows_free(&rows);
    return code;
}

expwalk_code expwalk_operator_sparse(const expwalk_sparse *sparse, expwalk_operator **op,
                                     expwalk_error *error)
{
    expwalk_sparse a = EXPWALK_SPARSE_INIT;
    bool tidy = false;
    *op = NULL;
    if (ew_adopt(&a, sparse, "matrix", error) || ew_rows_check(&a, false, &tidy, error))
        return EXPWALK_EINPUT;
    if (!tidy)
        return ew_operator_own(ew_rows_tidied(&a, 1, error), a.symmetric, op, error);
    expwalk_operator draft = {.n = a.n,
                              .symmetric = a.symmetric,
                              .row_start = a.row_start,
                              .columns = a.columns ? a.columns : a.row_start, /* none is read */
                              .values = a.values};
    return publish_sparse(&draft, op, error);
}

static void survey_stencil(expwalk_operator *op)
{
    expwalk_stencil *s = &op->stencil;
    ew_sum corner = {0}, inner = {0};
    double lost_at_walls = 0; /* on average */
    for (int axis = 0; axis < 3; axis++) {
        int32_t points = s->points[axis];
        if (points == 1)
            s->neighbour[axis] = 0;
        double a = s->neighbour[axis];
        op->entries += 2 * (int64_t)(op->n / points) * (points - 1);
        op->positive |= a > 0;
        op->negative |= a < 0;
        corner = ew_sum_plus(corner, fabs(a));
        inner = ew_sum_plus(inner, fabs(a) * (points > 2 ? 2 : 1));
        lost_at_walls += points > 2 ? fabs(a) * 2 / points : 0;
    }
    op->max_rate = inner.rounded;
    op->mean_rate = inner.rounded - lost_at_walls;
    for (int negated = 0; negated < 2; negated++) {
        double a = negated ? -s->centre : s->centre, most = ew_sum_total(inner, a);
        op->potentials[negated] =
            (ew_potentials){ew_sum_total(corner, a), most, most - lost_at_walls};
    }
}

expwalk_code expwalk_operator_stencil(const expwalk_stencil *stencil, expwalk_operator **op,
                                      expwalk_error *error)
{
    expwalk_operator draft = {
        .kind = EW_STENCIL, .longest_row = 7, .symmetric = true, .has_diagonal = true};
    expwalk_stencil *s = &draft.stencil;
    *s = (expwalk_stencil)EXPWALK_STENCIL_INIT;
    *op = NULL;
    if (ew_adopt(s, stencil, "stencil", error))
        return EXPWALK_EINPUT;
    double n = (double)s->points[0] * s->points[1] * s->points[2];
    if (s->points[0] < 1 || s->points[1] < 1 || s->points[2] < 1 || n >= INT32_MAX)
        return ew_fail(error, EXPWALK_EINPUT, "a stencil needs 1 to 2^31 - 2 points");
    if (!isfinite(s->centre + s->neighbour[0] + s->neighbour[1] + s->neighbour[2]))
        return ew_fail(error, EXPWALK_EINPUT, "a coefficient of the stencil is not finite");
    draft.entries = draft.n = (int32_t)n;
    survey_stencil(&draft);
    return ew_operator_publish(&draft, op, error);
}

static int32_t stencil_row(const expwalk_stencil *s, int32_t i, int32_t *columns, double *values)
{
    const int32_t strides[3] = {1, s->points[0], s->points[0] * s->points[1]};
    int32_t count = 0;
    for (int way = -3; way <= 3; way++) {
        int axis = way ? abs(way) - 1 : 0, move = (way > 0) - (way < 0);
        int32_t place = i / strides[axis] % s->points[axis] + move;
        if (place < 0 || place == s->points[axis])
            continue;
        columns[count] = i + move * strides[axis];
        values[count++] = way ? s->neighbour[axis] : s->centre;
    }
    return count;
}

expwalk_code ew_operator_need_rows(const expwalk_operator *op, const char *purpose,
                                   expwalk_error *error)
{
    if (!op)
        return ew_fail(error, EXPWALK_EINPUT, "the operator is NULL");
    if (!ew_operator_has_rows(op))
        return ew_fail(error, EXPWALK_EINPUT, "%s needs %s", purpose,
                       op->is_complex ? "a real matrix"
                                      : "the matrix's rows, not only its product");
    return EXPWALK_OK;
}

int32_t ew_operator_row(const expwalk_operator *op, int32_t i, int32_t *columns, double *values)
{
    if (op->kind == EW_STENCIL)
        return stencil_row(&op->stencil, i, columns, values);
    int32_t first = op->row_start[i], count = op->row_start[i + 1] - first;
    for (int32_t k = 0; k < count; k++) {
        columns[k] = op->columns[first + k];
        values[k] = ew_entry_value(op, first + k);
    }
    return count;
}

int32_t ew_operator_row_with_diagonal(const expwalk_operator *op, int32_t i, int32_t *columns,
                                      double *values, int32_t *diagonal)
{
    int32_t count = ew_operator_row(op, i, columns, values), k = 0;
    while (k < count && columns[k] < i)
        k++;
    if (k == count || columns[k] != i) {
        size_t later = (size_t)(count++ - k);
        memmove(columns + k + 1, columns + k, later * sizeof *columns);
        memmove(values + k + 1, values + k, later * sizeof *values);
        columns[k] = i;
        values[k] = 0;
    }
    *diagonal = k;
    return count;
}

void expwalk_operator_free(expwalk_operator *op)
{
    if (op)
        ew_rows_free(&op->owned);
    free(op);
}

int32_t expwalk_operator_rows(const expwalk_operator *op)
{
    return op->n;
}

int64_t expwalk_operator_entries(const expwalk_operator *op)
{
    return op->entries;
}

int expwalk_operator_symmetric(const expwalk_operator *op)
{
    return op->symmetric;
}

int expwalk_operator_is_complex(const expwalk_operator *op)
{
    return op->is_complex;
}

double ew_operator_bytes(const expwalk_operator *op)
{
    return 4.0 * op->n + (op->values ? 12.0 : 4.0) * (double)op->entries;
}
