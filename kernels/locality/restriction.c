#include "locality/restriction.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "operator/view.h"

static int rising(const void *a, const void *b)
{
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

/* The rows keep their order, and so the matrix its band and its rows their sorted columns.
 * numbers[place in near] is a row's new number. */
static void number_rows(ew_restriction *part, const ew_neighbourhood *near, int32_t *numbers)
{
    memcpy(part->rows, near->rows, (size_t)part->count * sizeof *part->rows);
    qsort(part->rows, (size_t)part->count, sizeof *part->rows, rising);
    for (int32_t i = 0; i < part->count; i++)
        numbers[ew_neighbourhood_place(near, part->rows[i])] = i;
}

static ew_rows restrict_rows(const ew_restriction *part, const ew_job *outer,
                             const ew_neighbourhood *near, const int32_t *numbers)
{
    const expwalk_operator *op = outer->op;
    ew_rows rows = ew_rows_allocate(part->count, (size_t)near->entries,
                                    op->values || op->kind == EW_STENCIL, outer->error);
    for (int32_t i = 0, count = 0; rows.row_start && i < part->count; i++) {
        ew_row_room room;
        ew_row_view view = ew_operator_view(op, part->rows[i], &room);
        rows.row_start[i] = count;
        for (int32_t k = 0; k < view.count; k++) {
            int32_t place = ew_neighbourhood_place(near, view.columns[k]);
            if (place < 0 || place >= part->count || (view.values && view.values[k] == 0))
                continue;
            if (rows.values && view.values)
                rows.values[count] = view.values[k];
            rows.columns[count++] = numbers[place];
        }
        rows.row_start[i + 1] = count;
    }
    return rows;
}

static expwalk_question restrict_question(const ew_restriction *part, const ew_job *outer)
{
    const expwalk_question *whole = &outer->question;
    size_t count = (size_t)part->count, n = (size_t)outer->op->n;
    double *u = part->numbers, *weights = u + count, *source = weights + count;
    expwalk_question question = *whole;
    if (!ew_vector_is_constant(&whole->u))
        question.u = (expwalk_vector){.values = u};
    question.source = whole->source ? source : NULL;
    question.weights = weights;
    if (whole->target != EXPWALK_VECTOR)
        question.target = EXPWALK_WEIGHTS;
    for (size_t i = 0; i < count; i++) {
        int32_t row = part->rows[i];
        u[i] = ew_vector_at(&whole->u, row);
        weights[i] = ew_job_weight(outer, row);
        for (size_t k = 0; whole->source && k < (size_t)whole->source_terms; k++)
            source[k * count + i] = whole->source[k * n + (size_t)row];
        if (whole->target == EXPWALK_ENTRY && whole->entry == row) {
            question.target = EXPWALK_ENTRY;
            question.entry = (int32_t)i;
        }
    }
    return question;
}

static expwalk_code build(ew_restriction *part, const ew_job *outer, const ew_neighbourhood *near)
{
    size_t count = (size_t)part->count;
    part->rows = ew_allocate(2 * count, sizeof *part->rows, outer->error);
    part->numbers = ew_allocate(count * (2 + (size_t)outer->question.source_terms), sizeof(double),
                                outer->error);
    if (!part->rows || !part->numbers)
        return EXPWALK_EMEMORY;
    number_rows(part, near, part->rows + count);
    return ew_operator_own(restrict_rows(part, outer, near, part->rows + count),
                           outer->op->symmetric, &part->op, outer->error);
}

expwalk_code ew_restriction_open(ew_restriction *part, const ew_job *outer,
                                 const ew_neighbourhood *near, double share)
{
    *part = (ew_restriction){.count = near->inside};
    expwalk_code code = ew_ranks_agree(&outer->ranks, build(part, outer, near), outer->error);
    if (code)
        return code;
    expwalk_question question = restrict_question(part, outer);
    expwalk_options options = outer->options;
    options.eps *= share;
    options.rtol *= share;
    options.max_bytes -= options.max_bytes / 4; /* the rest is the search's and the part's own */
    code = ew_job_open(&part->job, part->op, &question, &options, outer->error);
    part->job.started = outer->started;
    part->job.most_work = outer->most_work;
    part->job.deterministic = outer->deterministic;
    return code;
}

void ew_restriction_lift(const ew_restriction *part, ew_job *outer, double error)
{
    const expwalk_result *inner = part->job.result;
    expwalk_result *result = outer->result;
    size_t n = (size_t)outer->op->n, count = (size_t)part->count;
    double weight_error = outer->question.target == EXPWALK_MEAN ? DBL_EPSILON / 2 : 0; /* of 1/n */
    ew_job_adopt(outer, inner);
    outer->work = part->job.work;
    for (size_t k = 0; k < (size_t)result->times; k++) {
        result->values[k] = inner->values[k];
        result->errors[k] = inner->errors[k] + error + weight_error * fabs(inner->values[k]);
        if (result->vector)
            memset(result->vector + k * n, 0, n * sizeof *result->vector);
        for (size_t i = 0; result->vector && i < count; i++)
            result->vector[k * n + (size_t)part->rows[i]] = inner->vector[k * count + i];
    }
    size_t used = strlen(result->method);
    snprintf(result->method + used, sizeof result->method - used, ", on %d of %d rows", part->count,
             outer->op->n);
}

void ew_restriction_close(ew_restriction *part)
{
    expwalk_result_free(part->job.result);
    expwalk_operator_free(part->op);
    free(part->rows);
    free(part->numbers);
}
