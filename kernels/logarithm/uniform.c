/* Uniformisation (Jensen 1953): the Taylor series of B = tA - cI, where c is the least diagonal
 * entry. Nothing cancels, so one series serves however long the time is.
 *
 * Let S be the sum up to term k. Then BS is at most k S plus k + 1 times the next term. So once
 * that term is at most delta S in every entry, the rest of the series is at most (k + 2) delta S.
 */
#include "logarithm/uniform.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "locality/view.h"

static const double entry_work = 3, row_work = 20; /* nominal nanoseconds, in a term */

enum {
    UNIT_BITS = 256,
    FAR_UNITS = 16, /* a number so much smaller is lost in any sum */
    SPARE_TERMS = 40,
    THREADED_ENTRIES = 20000
};

/* mantissa 2^(UNIT_BITS units), with a mantissa that is 0 or within a unit of 1. */
typedef struct {
    double mantissa;
    int64_t units;
} number;

static long double in_units(long double mantissa, int64_t own, int64_t units)
{
    if (own == units || mantissa == 0)
        return mantissa;
    return ldexpl(mantissa,
                  UNIT_BITS * (int)fmax(fmin((double)(own - units), FAR_UNITS), -FAR_UNITS));
}

static number number_of(long double mantissa, int64_t units)
{
    int more = mantissa == 0 || (mantissa > 0x1p-256 && mantissa < 0x1p256)
                   ? 0
                   : ilogbl(mantissa) / UNIT_BITS;
    return (number){(double)in_units(mantissa, 0, more), units + more};
}

typedef struct {
    const expwalk_operator *op;
    long double t, least; /* diagonal entry of tA */
    int32_t longest;      /* row */
} matrix;

static matrix matrix_of(const ew_part *part)
{
    matrix b = {part->op, part->question.time, INFINITY, 0};
    for (int32_t i = 0; i < b.op->n; i++) {
        ew_row_room room;
        ew_row_view row = ew_operator_view(b.op, i, &room);
        long double diagonal = 0;
        for (int32_t k = 0; k < row.count; k++)
            if (row.columns[k] == i)
                diagonal = b.t * (row.values ? row.values[k] : 1);
        b.least = diagonal < b.least ? diagonal : b.least;
        b.longest = row.count > b.longest ? row.count : b.longest;
    }
    return b;
}

/* factor (Bx)_i */
static number row_product(const matrix *b, int32_t i, const number *x, long double factor)
{
    ew_row_room room;
    ew_row_view row = ew_operator_view(b->op, i, &room);
    long double sum = 0, diagonal = 0;
    int64_t units = 0;
    for (int32_t k = 0; k <= row.count; k++) {
        bool last = k == row.count;
        long double a = last ? diagonal - b->least : row.values ? b->t * row.values[k] : b->t;
        number term = x[last ? i : row.columns[k]];
        if (!last && row.columns[k] == i) {
            diagonal = a;
        } else if (a > 0 && term.mantissa > 0) {
            int64_t both = sum == 0 || term.units > units ? term.units : units;
            sum = in_units(sum, units, both) + in_units(a * term.mantissa, term.units, both);
            units = both;
        }
    }
    return number_of(factor * sum, units);
}

/* Adds the term, and tells whether it was at most delta times the sum. */
static bool add(number *sum, number term, double delta)
{
    if (term.mantissa == 0)
        return true;
    int64_t units = sum->mantissa == 0 || term.units > sum->units ? term.units : sum->units;
    long double old = in_units(sum->mantissa, sum->units, units);
    long double more = in_units(term.mantissa, term.units, units);
    *sum = number_of(old + more, units);
    return more <= delta * old;
}

/* x = exp(span B) x, to a relative error of `aim`; two more vectors follow x. Returns the number of
 * terms, or 0 if it was stopped. */
static double advance(const ew_job *job, const matrix *b, long double span, double aim, number *x)
{
    int32_t n = b->op->n;
    number *terms[2] = {memcpy(x + n, x, (size_t)n * sizeof *x), x + 2 * (size_t)n};
    for (int64_t k = 1;; k++) {
        bool settled = true, stopped = ew_job_interrupted(job);
        const number *before = terms[1 - k % 2];
        number *term = terms[k % 2];
        double delta = aim / ((double)k + 1);
#pragma omp parallel for reduction(&& : settled) num_threads(job->options.threads)                 \
    if (b->op->entries > THREADED_ENTRIES)
        for (int32_t i = 0; i < n; i++) {
            term[i] = row_product(b, i, before, span / k);
            settled = add(&x[i], term[i], delta) && settled;
        }
        ew_ranks_broadcast(&job->ranks, &stopped, sizeof stopped);
        if (settled || stopped)
            return settled ? (double)k : 0;
        if (k % SPARE_TERMS == 0 && job->options.progress)
            ew_job_progress(job, 0, INFINITY, -1);
    }
}

double ew_uniform_work(const ew_part *part, int32_t k, double growth)
{
    const expwalk_operator *op = part->op;
    bool backwards = part->question.time < 0;
    if (!ew_operator_has_rows(op) || (backwards ? op->positive : op->negative))
        return INFINITY;
    for (int32_t i = 0; i < op->n; i++)
        if (!(ew_vector_at(&part->question.u, i) >= 0))
            return INFINITY;
    const ew_job *job = part->ledger->job;
    growth = fmin(growth, fabs(ew_job_time_at(job, k)) * op->potentials[backwards].most);
    double terms = fmax(growth - ew_job_time(job, k) * (double)matrix_of(part).least, 0);
    return (terms + SPARE_TERMS) * (entry_work * (double)op->entries + row_work * (op->n + 10.0));
}

expwalk_code ew_uniform_solve(const ew_part *part, int32_t first, int32_t last)
{
    ew_job *job = part->ledger->job;
    int32_t n = part->op->n;
    number *x = NULL;
    if (!ew_job_fits(job, 3.0 * n * sizeof *x))
        x = ew_allocate(3 * (size_t)n, sizeof *x, job->error);
    expwalk_code code = ew_ranks_agree(&job->ranks, x ? EXPWALK_OK : EXPWALK_EMEMORY, job->error);
    matrix b = matrix_of(part);
    for (int32_t i = 0; x && i < n; i++)
        x[i] = number_of(ew_vector_at(&part->question.u, i), 0);
    double aim = fmin(part->ledger->options.rtol / 4, 1e-6) / (last - first + 1), error = 0;
    long double reached = 0;
    for (int32_t k = first; !code && x && k <= last; k++) {
        long double share = ew_job_time_at(job, k) / b.t;
        double terms = advance(job, &b, share - reached, aim, x);
        if (terms == 0) {
            ew_ledger_doubt(part->ledger, EXPWALK_BUDGET, "stopped before the tolerance was met");
            break;
        }
        reached = share;
        error += aim + terms * (DBL_EPSILON + (b.longest + 4) * (double)LDBL_EPSILON);
        for (int32_t i = 0; i < n; i++) {
            long double scale = M_LN2l * UNIT_BITS * x[i].units + share * b.least;
            long double rounding = 2 * LDBL_EPSILON * (fabsl(scale) + fabsl(b.least));
            ew_part_enter(part, k, i,
                          (ew_wide){x[i].mantissa, (error + rounding) * x[i].mantissa, scale});
        }
        job->result->products += (uint64_t)terms;
    }
    free(x);
    return code;
}
