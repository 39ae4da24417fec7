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

#include "base/sum.h"
#include "operator/view.h"

static const double entry_work = 3, row_work = 20; /* nominal nanoseconds, in a term */
static const double roundings = 8;                 /* of an entry, in a term */

enum {
    SPARE_TERMS = 40,
    THREADED_ENTRIES = 20000,
    FRACTION_BITS = DBL_MANT_DIG - 1,
    HALF_FIELD = DBL_MAX_EXP - 2, /* the exponent field of 1/2 */
    FAR = 900                     /* a number that is so many bits smaller is lost in any sum */
};

/* mantissa 2^exponent, as frexp gives them; but 0 has the least exponent of all. */
typedef struct {
    double mantissa;
    int64_t exponent;
} number;

static const number zero = {0, INT64_MIN / 4};

/* x 2^exponent, for an x >= 0. */
static inline number number_of(double x, int64_t exponent)
{
    if (x < DBL_MIN) {
        if (x == 0)
            return zero;
        x *= 0x1p64;
        exponent -= 64;
    }
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    int64_t own = (int64_t)(bits >> FRACTION_BITS) - HALF_FIELD;
    bits -= (uint64_t)own << FRACTION_BITS;
    memcpy(&x, &bits, sizeof x);
    return (number){x, exponent + own};
}

static inline number product_of(number a, number b)
{
    return number_of(a.mantissa * b.mantissa, a.exponent + b.exponent);
}

/* x / 2^exponent, where that is at least x's own. */
static inline double aligned(number x, int64_t exponent)
{
    int64_t down = exponent - x.exponent;
    uint64_t bits = (uint64_t)(HALF_FIELD + 1 - (down < FAR ? down : FAR)) << FRACTION_BITS;
    double factor;
    memcpy(&factor, &bits, sizeof factor);
    return x.mantissa * factor;
}

/* B / |t| */
typedef struct {
    const expwalk_operator *op;
    double sign, least; /* of t; and the least diagonal entry of sign A */
} matrix;

static matrix matrix_of(const ew_part *part)
{
    matrix b = {part->op, part->question.time < 0 ? -1 : 1, INFINITY};
    for (int32_t i = 0; i < b.op->n; i++)
        b.least = fmin(b.least, b.sign * ew_operator_diagonal(b.op, i));
    return b;
}

static inline number term_of(ew_row_view row, int32_t i, int32_t k, const number *x)
{
    int32_t j = row.columns[k];
    return j == i ? zero : row.values ? product_of(number_of(fabs(row.values[k]), 0), x[j]) : x[j];
}

static number row_product(const matrix *b, int32_t i, const number *x)
{
    ew_row_room room;
    ew_row_view row = ew_operator_view(b->op, i, &room);
    number own =
        product_of(number_of(b->sign * ew_operator_diagonal(b->op, i) - b->least, 0), x[i]);
    int64_t top = own.exponent;
    for (int32_t k = 0; k < row.count; k++) {
        int64_t exponent = term_of(row, i, k, x).exponent;
        top = exponent > top ? exponent : top;
    }
    ew_sum sum = {aligned(own, top), 0};
    for (int32_t k = 0; k < row.count; k++)
        sum = ew_sum_plus(sum, aligned(term_of(row, i, k, x), top));
    return number_of(sum.rounded + sum.lost, top);
}

/* Adds the term, and tells whether it was at most delta times the sum. */
static inline bool add(number *sum, number term, double delta)
{
    int64_t top = term.exponent > sum->exponent ? term.exponent : sum->exponent;
    double old = aligned(*sum, top), more = aligned(term, top);
    *sum = number_of(old + more, top);
    return more <= delta * old;
}

/* x = exp(span B / |t|) x, to a relative error of `aim`; two more vectors follow x. Returns the
 * number of terms, or 0 if it was stopped. */
static double advance(const ew_job *job, const matrix *b, double span, double aim, number *x)
{
    int32_t n = b->op->n;
    number *terms[2] = {memcpy(x + n, x, (size_t)n * sizeof *x), x + 2 * (size_t)n};
    for (int64_t k = 1;; k++) {
        bool settled = true, stopped = ew_job_interrupted(job);
        const number *before = terms[1 - k % 2];
        number *term = terms[k % 2];
        number factor = product_of(number_of(span, 0), number_of(1 / (double)k, 0));
        double delta = aim / ((double)k + 1);
#pragma omp parallel for reduction(&& : settled) num_threads(job->options.threads)                 \
    if (b->op->entries > THREADED_ENTRIES)
        for (int32_t i = 0; i < n; i++) {
            term[i] = product_of(factor, row_product(b, i, before));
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
    double terms = fmax(growth - fabs(ew_job_time_at(job, k)) * matrix_of(part).least, 0);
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
    double reached = 0;
    for (int32_t k = first; !code && x && k <= last; k++) {
        double t = fabs(ew_job_time_at(job, k));
        double terms = advance(job, &b, t - reached, aim, x);
        if (terms == 0) {
            ew_ledger_doubt(part->ledger, EXPWALK_BUDGET, "stopped before the tolerance was met");
            break;
        }
        reached = t;
        error += aim + terms * roundings * DBL_EPSILON / 2;
        for (int32_t i = 0; i < n; i++) {
            long double scale =
                x[i].mantissa > 0 ? M_LN2l * x[i].exponent + (long double)t * b.least : 0;
            long double rounding = 2 * LDBL_EPSILON * (fabsl(scale) + fabs(t * b.least));
            ew_part_enter(part, k, i,
                          (ew_wide){x[i].mantissa, (error + rounding) * x[i].mantissa, scale});
        }
        job->result->products += (uint64_t)terms;
    }
    free(x);
    return code;
}
