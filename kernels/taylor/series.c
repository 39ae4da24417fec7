#include "taylor/series.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "core/cost.h"
#include "dense/state.h"
#include "dense/system.h"
#include "operator/product.h"

/* No finer where long double has 128 bits: the times are still rounded to doubles, and the shadows
 * are all that shows how much a value that cancels makes of that. */
static const double shadow_noise = 16 * (LDBL_MANT_DIG > 64 ? 0x1p-63 : (double)LDBL_EPSILON);

enum {
    PLAIN_TOP = 400 /* the exponent of the largest entry, as a plain step begins */
};

double ew_series_work(const expwalk_operator *op, bool plain)
{
    return plain ? ew_product_work(op) + 2 * ew_vector_work(op)
                 : ew_product_work(op) + 14.0 * op->n + 1.5 * (double)op->entries + 100;
}

/* The least diagonal entry of M where that leaves no negative entry; else their midpoint. */
static long double choose_shift(const ew_job *job)
{
    long double least = job->question.source ? 0 : INFINITY, most = -least;
    for (int32_t i = 0; i < job->op->n; i++) {
        long double a = (long double)job->question.time * ew_operator_diagonal(job->op, i);
        least = a < least ? a : least;
        most = a > most ? a : most;
    }
    return ew_keeps_signs(job) ? least : (least + most) / 2;
}

/* Gershgorin's bound by rows or by columns, whichever is less. */
static double bound_growth(const ew_job *job, long double *sums)
{
    const expwalk_operator *op = job->op;
    double t = job->question.time, by_rows = fabs(t) * op->potentials[t < 0].most;
    if (op->symmetric || by_rows <= 0)
        return fmax(by_rows, 0);
    memset(sums, 0, (size_t)op->n * sizeof *sums);
    for (int32_t i = 0; i < op->n; i++)
        for (int32_t k = op->row_start[i]; k < op->row_start[i + 1]; k++) {
            long double a = (long double)t * ew_entry_value(op, k);
            sums[op->columns[k]] += op->columns[k] == i ? a : fabsl(a);
        }
    long double by_columns = 0;
    for (int32_t i = 0; i < op->n; i++)
        by_columns = sums[i] > by_columns ? sums[i] : by_columns;
    return fmin(by_rows, (double)by_columns);
}

ew_series ew_series_new(ew_job *job)
{
    const expwalk_question *q = &job->question;
    const ew_potentials *potentials = job->op->potentials;
    int64_t n = job->op->n, size = n + q->source_terms;
    ew_series series = {.job = job,
                        .size = size,
                        .threads = ew_product_threads(job->op, job->options.threads),
                        .norm = 1 + fabsl(q->time) * fmax(potentials[0].most, potentials[1].most),
                        .shift = choose_shift(job),
                        .keeps_signs = ew_keeps_signs(job)};
    for (int k = 0; k < q->source_terms; k++) {
        series.source_scales[k] = powl(q->time, k + 1);
        for (int64_t i = 0; i < n; i++)
            series.keeps_signs &= series.source_scales[k] * q->source[k * n + i] >= 0;
    }
    return series;
}

void ew_series_use(ew_series *series, long double *memory)
{
    series->term = memory;
    series->next = memory + series->size;
    series->sum = memory + 2 * series->size;
    series->magnitude = memory + 3 * series->size;
    series->growth = bound_growth(series->job, memory);
    /* What is neglected must stay below any double, however it grows. */
    series->negligible =
        fmaxl(0x1p-200L * DBL_MIN * expl(-series->growth), LDBL_MIN / LDBL_EPSILON);
}

/* ((M - shift) y)[i] */
static long double slope(const ew_series *series, const long double *y, int64_t i)
{
    const expwalk_question *q = &series->job->question;
    int64_t n = series->job->op->n;
    if (i >= n)
        return (i > n ? y[i - 1] : 0) - series->shift * y[i];
    long double sum = q->time * ew_product_extended(series->job->op, y, (int32_t)i);
    for (int k = 0; k < q->source_terms; k++)
        sum += series->source_scales[k] * q->source[k * n + i] * y[n + k];
    return sum - series->shift * y[i];
}

/* Adds the next term to `count` rows, and says whether it still mattered to one. */
typedef bool term_adder(const ew_series *series, long double factor, int64_t first, int32_t count);

static bool add_extended(const ew_series *series, long double factor, int64_t first, int32_t count)
{
    bool matters = false;
    for (int64_t i = first; i < first + count; i++) {
        long double term = factor * slope(series, series->term, i);
        long double magnitude = series->magnitude[i] += fabsl(term);
        series->next[i] = term;
        series->sum[i] += term;
        matters = matters || fabsl(term) > LDBL_EPSILON * magnitude + series->negligible;
    }
    return matters;
}

static bool add_noisy(const ew_series *series, long double factor, int64_t first, int32_t count)
{
    for (int64_t i = first; i < first + count; i++) {
        long double term = factor * slope(series, series->term, i);
        term += term * (shadow_noise * ew_noise((double)term, (uint32_t)i, series->draws));
        series->next[i] = term;
        series->sum[i] += term;
    }
    return true;
}

/* The doubles lie in the same arrays, with their sum in `magnitude`. */
EW_CLONES static bool add_plain(const ew_series *series, long double factor, int64_t first,
                                int32_t count)
{
    const double *term = (double *)series->term + first;
    double *next = (double *)series->next + first, *sum = (double *)series->magnitude + first;
    double of_product = (double)(factor * series->job->question.time);
    double of_term = (double)(factor * series->shift), excess = 0;
    ew_product_rows(series->job->op, (double *)series->term, (int32_t)first, count, next);
#pragma omp simd reduction(max : excess)
    for (int32_t i = 0; i < count; i++) {
        next[i] = of_product * next[i] - of_term * term[i];
        sum[i] += next[i];
        double over = fabs(next[i]) - DBL_EPSILON * fabs(sum[i]);
        excess = over > excess ? over : excess;
    }
    return excess > DBL_MIN;
}

static bool add_term(ew_series *series, term_adder *add, long double factor)
{
    int64_t size = series->size;
    bool matters = false;
    if (size <= EW_CHUNK) {
        matters = add(series, factor, 0, (int32_t)size);
    } else {
#pragma omp parallel for schedule(guided) num_threads(series->threads) reduction(|| : matters)
        for (int64_t i = 0; i < size; i += EW_CHUNK)
            matters |= add(series, factor, i, (int32_t)(i + EW_CHUNK < size ? EW_CHUNK : size - i));
    }
    long double *spent = series->term;
    series->term = series->next;
    series->next = spent;
    series->job->result->products++;
    ew_job_spend(series->job, ew_series_work(series->job->op, add == add_plain));
    return matters;
}

static int add_terms(ew_series *series, bool plain, long double h)
{
    int terms = 0;
    for (int settled = 0; settled < 2;) {
        if (ew_job_stopped(series->job))
            return 0;
        terms++;
        bool matters = add_term(series, plain ? add_plain : add_extended, h / terms);
        settled = matters ? 0 : settled + 1;
    }
    return terms;
}

int ew_series_step(ew_series *series, const long double *y, long double h)
{
    for (int64_t i = 0; i < series->size; i++) {
        series->term[i] = series->sum[i] = y[i];
        series->magnitude[i] = fabsl(y[i]);
    }
    int terms = add_terms(series, false, h);
    long double growth = expl(h * series->shift);
    for (int64_t i = 0; i < series->size; i++)
        if (series->magnitude[i] != 0) {
            series->sum[i] *= growth;
            series->magnitude[i] *= growth;
        }
    return terms;
}

void ew_series_noisy_step(ew_series *series, long double *y, long double h, int terms)
{
    ew_series in_place = *series;
    in_place.sum = y;
    memcpy(in_place.term, y, (size_t)series->size * sizeof *y);
    for (int k = 1; k <= terms && !ew_job_stopped(series->job); k++) {
        in_place.draws = ++series->draws;
        add_term(&in_place, add_noisy, h / k);
    }
    /* The sum's own rounding. */
    long double growth = expl(h * series->shift), noise = shadow_noise * sqrt(terms) / 4;
    series->draws++;
    for (int64_t i = 0; i < series->size; i++)
        y[i] = (y[i] != 0 ? growth * y[i] : 0) +
               noise * series->magnitude[i] * ew_noise((double)y[i], (uint32_t)i, series->draws);
}

int ew_series_plain_step(ew_series *series, const long double *y, long double h)
{
    double *term = (double *)series->term, *sum = (double *)series->magnitude;
    long double peak = 0x1p1000L * LDBL_MIN;
    for (int64_t i = 0; i < series->size; i++)
        peak = fabsl(y[i]) > peak ? fabsl(y[i]) : peak;
    long double scale = ldexpl(1, PLAIN_TOP - ilogbl(peak));
    for (int64_t i = 0; i < series->size; i++)
        term[i] = sum[i] = (double)(scale * y[i]);
    int terms = add_terms(series, true, h);
    long double growth = expl(h * series->shift) / scale;
    for (int64_t i = 0; i < series->size; i++)
        series->sum[i] = growth * sum[i];
    return terms;
}
