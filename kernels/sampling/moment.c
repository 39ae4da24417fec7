#include "sampling/moment.h"

#include "base/sum.h"

double ew_moment_entries(const expwalk_operator *op, bool with_source)
{
    return (with_source ? 2 : 1) * ((double)op->entries + 2.0 * op->n);
}

static int32_t write_row(const ew_moment_system *system, int32_t row, int32_t *columns,
                         double *values)
{
    int32_t n = system->op->n, i = row % n, diagonal;
    int32_t count = ew_operator_row_with_diagonal(system->op, i, columns, values, &diagonal);
    ew_sum rate = {0};
    for (int32_t k = 0; k < count; k++) {
        columns[k] += row - i;
        values[k] = system->negated ? -values[k] : values[k];
        if (k == diagonal)
            continue;
        rate = ew_sum_plus(rate, fabs(values[k]));
        values[k] = row < n || system->bounding ? fabs(values[k]) : values[k];
    }
    if (row >= n)
        return count;
    values[diagonal] = ew_sum_total(rate, 2 * values[diagonal]);
    if (!system->source || system->source[i] == 0)
        return count;
    columns[count] = n + i;
    values[count] = 2 * system->source[i];
    return count + 1;
}

expwalk_code ew_moment_operator(const ew_moment_system *system, expwalk_operator **moment,
                                expwalk_error *error)
{
    const expwalk_operator *op = system->op;
    double entries = ew_moment_entries(op, system->source);
    if (entries >= INT32_MAX)
        return ew_fail(error, EXPWALK_EINPUT, "the second moment needs over 2^31 - 1 entries");
    ew_rows rows = ew_rows_allocate(system->source ? 2 * op->n : op->n, (size_t)entries, 1, error);
    for (int32_t row = 0, first = 0; rows.row_start && row <= rows.n; row++) {
        rows.row_start[row] = first;
        if (row < rows.n)
            first += write_row(system, row, rows.columns + first, rows.values + first);
    }
    return ew_operator_own(rows, op->symmetric && !system->source, moment, error);
}

expwalk_code expwalk_operator_second_moment(const expwalk_operator *op, expwalk_operator **moment,
                                            expwalk_error *error)
{
    *moment = NULL;
    if (ew_operator_need_rows(op, "the second moment", error))
        return EXPWALK_EINPUT;
    return ew_moment_operator(&(ew_moment_system){.op = op}, moment, error);
}
