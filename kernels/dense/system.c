#include "dense/system.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/sum.h"
#include "core/cost.h"

static const double long_time = 1e4; /* the norm of tA from which conserved sums repay their cost */

enum {
    POWER_STEPS = 8,
    HEADROOM = 20 /* bits, for the sum of a column */
};

static void append(ew_system *s, int32_t from, int32_t to, ew_pair value)
{
    if (value.high != 0)
        s->elements[s->count++] = (ew_element){from, to, value};
    s->cancels |= from != to && value.high < 0;
}

/* `shift` is the exponent of t, less that of the elements. */
static expwalk_code append_matrix(ew_system *s, const ew_job *job, int shift)
{
    int32_t *columns = ew_allocate((size_t)s->n, sizeof *columns, job->error);
    double *values = ew_allocate((size_t)s->n, sizeof *values, job->error);
    double sign = job->question.time < 0 ? -1 : 1;
    for (int32_t i = 0; columns && values && i < s->n; i++)
        for (int32_t k = ew_operator_row(job->op, i, columns, values); k-- > 0;)
            append(s, columns[k], i, (ew_pair){sign * ldexp(values[k], shift), 0});
    expwalk_code code = columns && values ? EXPWALK_OK : EXPWALK_EMEMORY;
    free(columns);
    free(values);
    return code;
}

/* The unknowns are scaled by powers of two, such that no element exceeds that of the chain. */
static void append_source(ew_system *s, const expwalk_question *q, int time_exponent)
{
    s->source_exponent = INT_MIN / 2;
    for (int k = 0; k < q->source_terms; k++)
        for (int32_t i = 0; i < s->n; i++) {
            double f = q->source[k * s->n + i];
            if (f != 0 && ilogb(f) + (k + 1) * time_exponent > s->source_exponent)
                s->source_exponent = ilogb(f) + (k + 1) * time_exponent;
        }
    for (int k = 0; k < q->source_terms; k++) {
        int shift = (k + 1) * time_exponent - s->source_exponent - s->exponent;
        double sign = q->time < 0 && k % 2 == 0 ? -1 : 1;
        for (int32_t i = 0; i < s->n; i++)
            append(s, s->n + k, i, (ew_pair){sign * ldexp(q->source[k * s->n + i], shift), 0});
        if (k > 0)
            append(s, s->n + k - 1, s->n + k, (ew_pair){ldexp(1, -s->exponent), 0});
    }
}

/* A sum in three times the precision, since a generator's cancels. */
typedef struct {
    double rounded;
    ew_sum lost;
} wide_sum;

static void add_to(wide_sum *sum, double term)
{
    ew_pair exact = ew_two_sum(sum->rounded, term);
    *sum = (wide_sum){exact.high, ew_sum_plus(sum->lost, exact.low)};
}

static ew_pair total_of(wide_sum sum)
{
    ew_pair total = ew_two_sum(sum.rounded, sum.lost.rounded);
    return ew_two_sum(total.high, total.low + sum.lost.lost);
}

/* Adds the loss and the gain to the rows or to the columns, whichever gain less. */
static expwalk_code append_sums(ew_system *s, expwalk_error *error)
{
    wide_sum *rows = ew_allocate_zeroed(2 * (size_t)s->n, sizeof *rows, error);
    if (!rows)
        return EXPWALK_EMEMORY;
    wide_sum *columns = rows + s->n;
    for (const ew_element *e = s->elements; e < s->elements + s->count; e++) {
        add_to(&rows[e->row], e->value.high);
        add_to(&columns[e->column], e->value.high);
    }
    double excess = 0;
    for (int32_t i = 0; i < s->n; i++)
        excess += fmax(total_of(rows[i]).high, 0) - fmax(total_of(columns[i]).high, 0);
    s->conserved = excess <= 0 ? EW_ROW_SUMS : EW_COLUMN_SUMS;
    s->size += 2;
    for (int32_t i = 0; i < s->n; i++) {
        ew_pair sum = total_of(excess <= 0 ? rows[i] : columns[i]);
        int32_t sink = sum.high > 0 ? s->size - 1 : s->size - 2;
        append(s, excess <= 0 ? i : sink, excess <= 0 ? sink : i,
               sum.high > 0 ? sum : (ew_pair){-sum.high, -sum.low});
    }
    free(rows);
    return EXPWALK_OK;
}

/* The k-th root of the norm of |M|^k, which a bad scaling of the unknowns hardly raises. */
static expwalk_code bound_radius(ew_system *s, expwalk_error *error)
{
    size_t size = (size_t)s->size;
    long double *v = ew_allocate_zeroed((POWER_STEPS + 1) * size, sizeof *v, error), norm = 0;
    if (!v)
        return EXPWALK_EMEMORY;
    for (size_t i = 0; i < size; i++)
        v[i] = 1;
    for (long double *from = v; from < v + POWER_STEPS * size; from += size)
        for (const ew_element *e = s->elements; e < s->elements + s->count; e++)
            from[s->size + e->column] += fabs(e->value.high) * from[e->row];
    for (size_t i = 0; i < size; i++)
        norm = fmaxl(norm, v[POWER_STEPS * size + i]);
    s->radius = s->time * ldexpl(powl(norm, 1.0L / POWER_STEPS), s->exponent);
    free(v);
    return EXPWALK_OK;
}

expwalk_code ew_system_open(ew_system *s, const ew_job *job)
{
    const expwalk_operator *op = job->op;
    const expwalk_question *q = &job->question;
    int time_exponent, norm_exponent;
    *s = (ew_system){op->n, op->n + q->source_terms, .time = frexp(fabs(q->time), &time_exponent)};
    frexp(fmax(op->potentials[0].most, op->potentials[1].most), &norm_exponent);
    s->exponent = (int)fmax(time_exponent + norm_exponent, 0) + HEADROOM - EW_TOP_EXPONENT;
    s->elements = ew_allocate((size_t)op->entries + (size_t)(op->n + 1) * (q->source_terms + 1U),
                              sizeof *s->elements, job->error);
    if (!s->elements || append_matrix(s, job, time_exponent - s->exponent) ||
        (!s->cancels && ew_matrix_norm(job) > long_time && append_sums(s, job->error)))
        return EXPWALK_EMEMORY;
    append_source(s, q, time_exponent);
    if (bound_radius(s, job->error))
        return EXPWALK_EMEMORY;
    return ew_pattern_close(&s->pattern, s->size, s->elements, s->count, job->error);
}

void ew_system_close(ew_system *system)
{
    free(system->elements);
    ew_pattern_free(&system->pattern);
}
