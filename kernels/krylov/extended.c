#include "krylov/extended.h"

#include <float.h>
#include <math.h>

#include "operator/product.h"

#define NOISE 32 /* in units of rounding */

/* Entries this far below the range of a double do not hold a series up. */
static long double negligible(void)
{
    return LDBL_MIN + (long double)DBL_MIN * DBL_MIN * DBL_EPSILON;
}

static double diagonal_entry(const expwalk_operator *op, int32_t i)
{
    if (op->kind == EW_STENCIL)
        return op->stencil.centre;
    for (int32_t k = op->row_start[i]; op->has_diagonal && k < op->row_start[i + 1]; k++)
        if (op->columns[k] == i)
            return ew_entry_value(op, k);
    return 0;
}

/* The least diagonal entry of M where that leaves no negative entry; else their midpoint. */
static long double choose_shift(const ew_job *job, bool keeps_signs)
{
    long double least = job->question.source ? 0 : INFINITY, most = -least;
    for (int32_t i = 0; i < job->op->n; i++) {
        long double a = (long double)job->question.time * diagonal_entry(job->op, i);
        least = a < least ? a : least;
        most = a > most ? a : most;
    }
    return keeps_signs ? least : (least + most) / 2;
}

ew_extended ew_extended_new(ew_job *job, long double *memory)
{
    const expwalk_question *q = &job->question;
    int64_t n = job->op->n, size = n + q->source_terms;
    ew_extended system = {.job = job,
                          .size = size,
                          .threads = ew_product_threads(job->op, job->options.threads),
                          .keeps_signs = q->time > 0 ? !job->op->negative : !job->op->positive,
                          .term = memory,
                          .next = memory + size,
                          .sum = memory + 2 * size,
                          .magnitude = memory + 3 * size};
    system.norm =
        1 + fabsl(q->time) * fmax(job->op->potentials[0].most, job->op->potentials[1].most);
    system.shift = choose_shift(job, system.keeps_signs);
    for (int k = 0; k < q->source_terms; k++) {
        system.source_scales[k] = powl(q->time, k + 1);
        for (int64_t i = 0; i < n; i++)
            system.keeps_signs &= system.source_scales[k] * q->source[k * n + i] >= 0;
    }
    return system;
}

/* ((M - shift) y)[i] */
static long double slope(const ew_extended *system, const long double *y, int64_t i)
{
    const expwalk_question *q = &system->job->question;
    int64_t n = system->job->op->n;
    if (i >= n)
        return (i > n ? y[i - 1] : 0) - system->shift * y[i];
    long double sum = q->time * ew_product_extended(system->job->op, y, (int32_t)i);
    for (int k = 0; k < q->source_terms; k++)
        sum += system->source_scales[k] * q->source[k * n + i] * y[n + k];
    return sum - system->shift * y[i];
}

/* Adds the next term to rows first to end - 1, and says whether it still mattered to one. */
static bool add_rows(ew_extended *system, long double factor, int64_t first, int64_t end)
{
    bool matters = false;
    for (int64_t i = first; i < end; i++) {
        long double term = factor * slope(system, system->term, i);
        system->next[i] = term;
        system->sum[i] += term;
        system->magnitude[i] += fabsl(term);
        matters |= fabsl(term) > LDBL_EPSILON * system->magnitude[i] + negligible();
    }
    return matters;
}

static bool add_term(ew_extended *system, long double factor)
{
    int64_t size = system->size;
    bool matters = false;
    if (system->threads == 1) {
        matters = add_rows(system, factor, 0, size);
    } else {
#pragma omp parallel for schedule(guided) num_threads(system->threads) reduction(|| : matters)
        for (int64_t i = 0; i < size; i += EW_CHUNK)
            matters |= add_rows(system, factor, i, i + EW_CHUNK < size ? i + EW_CHUNK : size);
    }
    long double *spent = system->term;
    system->term = system->next;
    system->next = spent;
    system->job->result->products++;
    return matters;
}

ew_extended_outcome ew_extended_step(ew_extended *system, const long double *y, long double h)
{
    for (int64_t i = 0; i < system->size; i++) {
        system->term[i] = system->sum[i] = y[i];
        system->magnitude[i] = fabsl(y[i]);
    }
    ew_extended_outcome outcome = {0, 1};
    for (int settled = 0; settled < 2;) {
        if (outcome.terms == EW_EXTENDED_MAX_TERMS || ew_job_stopped(system->job))
            return (ew_extended_outcome){outcome.terms, INFINITY};
        outcome.terms++;
        settled = add_term(system, h / outcome.terms) ? 0 : settled + 1;
    }
    long double growth = expl(h * system->shift);
    for (int64_t i = 0; i < system->size; i++) {
        long double kept = fabsl(y[i]) + fabsl(system->sum[i]) + negligible() / LDBL_EPSILON;
        if (system->magnitude[i] > outcome.cancellation * kept)
            outcome.cancellation = (double)(system->magnitude[i] / kept);
        if (system->magnitude[i] == 0)
            continue;
        system->sum[i] *= growth;
        system->magnitude[i] *= growth;
    }
    return outcome;
}

void ew_extended_disturb(ew_extended *system, const long double *from, const long double *magnitude,
                         long double *to)
{
    for (int64_t i = 0; i < system->size; i++) {
        system->noise = system->noise * 6364136223846793005U + 1442695040888963407U;
        long double uniform = (long double)(system->noise >> 40) * 0x1p-23L - 1;
        to[i] = from[i] + NOISE * LDBL_EPSILON * uniform * magnitude[i];
    }
}
