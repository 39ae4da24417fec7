#include "logarithm/part.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "logarithm/components.h"

/* For a row, beside two copies of the matrix. */
static const double row_bytes = 48;

double ew_part_weight(const ew_part *part, int32_t i)
{
    const expwalk_question *q = &part->question;
    if (q->target == EXPWALK_WEIGHTS)
        return q->weights[i];
    return q->target == EXPWALK_MEAN ? 1.0 / part->op->n
                                     : q->target != EXPWALK_ENTRY || i == q->entry;
}

void ew_part_enter(const ew_part *part, int32_t k, int32_t i, ew_wide x)
{
    ew_ledger *ledger = part->ledger;
    ew_wide factor = {.value = (long double)part->weight * ew_part_weight(part, i)};
    if (ledger->logs) {
        int32_t row = part->rows ? part->rows[i] : i;
        double error;
        ledger->logs[(size_t)k * (size_t)ledger->job->op->n + (size_t)row] = ew_wide_log(x, &error);
        ledger->worst = error > ledger->worst ? error : ledger->worst;
        ledger->negative_row = ew_wide_is_negative(x) ? row : ledger->negative_row;
        factor = x;
    }
    if (factor.value != 0 || factor.error != 0)
        ledger->totals[k] = ew_wide_plus(ledger->totals[k], ew_wide_times(factor, x));
}

void ew_ledger_doubt(ew_ledger *ledger, expwalk_status status, const char *why)
{
    if (ledger->status != EXPWALK_CONVERGED && status != EXPWALK_BUDGET)
        return;
    ledger->status = status;
    snprintf(ledger->why, sizeof ledger->why, "%.*s", (int)sizeof ledger->why - 1, why);
}

/* Marks all that the marked rows lead to. */
static void spread(const expwalk_operator *op, bool *marked, int32_t *queue)
{
    int32_t found = 0;
    for (int32_t i = 0; i < op->n; i++)
        if (marked[i])
            queue[found++] = i;
    for (int32_t done = 0; done < found && found < op->n; done++)
        for (int32_t i = queue[done], k = op->row_start[i]; k < op->row_start[i + 1]; k++)
            if (!marked[op->columns[k]] && ew_entry_value(op, k) != 0)
                marked[queue[found++] = op->columns[k]] = true;
}

static expwalk_code find_parts(const ew_part *whole, ew_components *parts, int32_t *queue)
{
    const expwalk_operator *op = whole->op;
    expwalk_error *error = whole->ledger->job->error;
    expwalk_operator *transpose = NULL;
    bool *reached = ew_allocate(2 * (size_t)op->n, sizeof *reached, error);
    expwalk_code code = !reached        ? EXPWALK_EMEMORY
                        : op->symmetric ? EXPWALK_OK
                                        : ew_operator_transpose(op, &transpose, error);
    if (!code) {
        bool *reaching = reached + op->n;
        for (int32_t i = 0; i < op->n; i++) {
            reached[i] = ew_vector_at(&whole->question.u, i) != 0;
            reaching[i] = ew_part_weight(whole, i) != 0;
        }
        spread(transpose ? transpose : op, reached, queue);
        spread(op, reaching, queue);
        for (int32_t i = 0; i < op->n; i++)
            reached[i] &= reaching[i];
        code = ew_components_find(parts, op, reached, error);
    }
    expwalk_operator_free(transpose);
    free(reached);
    return code;
}

/* `place` has each of the rows' place among them, and -1 for any other row that they touch. */
static expwalk_code restrict_operator(const expwalk_operator *op, const int32_t *rows,
                                      int32_t count, const int32_t *place, expwalk_operator **own,
                                      expwalk_error *error)
{
    size_t entries = 0;
    for (int32_t r = 0; r < count; r++)
        entries += (size_t)(op->row_start[rows[r] + 1] - op->row_start[rows[r]]);
    ew_rows kept = ew_rows_allocate(count, entries, op->values != NULL, error);
    for (int32_t r = 0, end = 0; kept.row_start && r < count; kept.row_start[++r] = end) {
        kept.row_start[r] = end;
        for (int32_t k = op->row_start[rows[r]]; k < op->row_start[rows[r] + 1]; k++) {
            if (place[op->columns[k]] < 0 || ew_entry_value(op, k) == 0)
                continue;
            if (op->values)
                kept.values[end] = op->values[k];
            kept.columns[end++] = place[op->columns[k]];
        }
    }
    return ew_operator_own(kept, op->symmetric, own, error);
}

/* `numbers` has room for its u and its weights. */
static ew_part restrict_question(const ew_part *whole, const int32_t *rows, int32_t count,
                                 double *numbers)
{
    const expwalk_question *q = &whole->question;
    ew_part part = {whole->ledger, .question = *q, rows, 1};
    for (int32_t r = 0; r < count; r++) {
        numbers[r] = ew_vector_at(&q->u, rows[r]);
        numbers[count + r] = ew_part_weight(whole, rows[r]);
        part.question.entry = rows[r] == q->entry ? r : part.question.entry;
    }
    part.question.u.values = ew_vector_is_constant(&q->u) ? NULL : numbers;
    part.question.u.at = NULL;
    part.question.weights = numbers + count;
    if (q->target == EXPWALK_MEAN)
        part.weight = (double)count / whole->op->n;
    return part;
}

/* The largest comes last, so that the result describes it. */
static expwalk_code solve_parts(const ew_part *whole, const ew_components *parts, int32_t *place,
                                double *numbers, expwalk_code (*solve)(const ew_part *part))
{
    const ew_job *job = whole->ledger->job;
    for (int32_t i = 0; i < whole->op->n; i++)
        place[i] = -1;
    int32_t largest = 0;
    while (largest < parts->count &&
           parts->start[largest + 1] - parts->start[largest] < parts->largest)
        largest++;
    expwalk_code code = EXPWALK_OK;
    for (int64_t turn = 1; !code && turn <= parts->count && whole->ledger->status != EXPWALK_BUDGET;
         turn++) {
        const int32_t *start = parts->start + (largest + turn) % parts->count;
        const int32_t *rows = parts->rows + start[0], count = start[1] - start[0];
        for (int32_t r = 0; r < count; r++)
            place[rows[r]] = r;
        expwalk_operator *op = NULL;
        code = restrict_operator(whole->op, rows, count, place, &op, job->error);
        code = ew_ranks_agree(&job->ranks, code, job->error);
        ew_part part = restrict_question(whole, rows, count, numbers);
        part.op = op;
        if (!code)
            code = solve(&part);
        expwalk_operator_free(op);
    }
    return code;
}

expwalk_code ew_part_split(const ew_part *whole, expwalk_code (*solve)(const ew_part *part))
{
    const expwalk_operator *op = whole->op;
    const ew_job *job = whole->ledger->job;
    if (op->kind != EW_SPARSE)
        return solve(whole);
    ew_components parts = {0};
    int32_t *place = ew_allocate((size_t)op->n, sizeof *place, job->error);
    double *numbers = ew_allocate(2 * (size_t)op->n, sizeof *numbers, job->error);
    expwalk_code code = EXPWALK_EMEMORY;
    if (place && numbers && !ew_job_fits(job, 2 * ew_operator_bytes(op) + row_bytes * op->n))
        code = find_parts(whole, &parts, place);
    code = ew_ranks_agree(&job->ranks, code, job->error);
    if (!code && place && numbers)
        code = parts.largest == op->n ? solve(whole)
                                      : solve_parts(whole, &parts, place, numbers, solve);
    ew_components_free(&parts);
    free(place);
    free(numbers);
    return code;
}
