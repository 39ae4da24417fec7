/* KLU (Davis and Palamadai Natarajan, 2010) permutes to block triangular form, orders each block by
 * approximate minimum degree, and factors it. With pivots on the diagonal, the ordering's count of
 * the fill holds for the factors, and the pivots' signs locate the spectrum.
 *
 * Rounding the shifted diagonal alone moves a slow rate by epsilon times the fast rates beside it.
 * Iterative refinement undoes that, with residuals of the unrounded matrix in twice the precision
 * (Ogita, Rump and Oishi, 2005: Dot2). */
#include "rational/lu.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/sum.h"
#include "krylov/vectors.h"

enum {
    MOST_SWEEPS = 24
};

/* Prices, in nominal nanoseconds. */
static const double ordered_entry = 90, flop = 0.6, factor_entry = 12;
static const double solved_row = 10, solved_entry = 1.5, residual_entry = 3;

double ew_lu_ordering_work(const expwalk_operator *op)
{
    return ordered_entry * ((double)op->entries + op->n);
}

double ew_lu_factor_work(double fill, double flops)
{
    return flop * flops + factor_entry * fill;
}

double ew_lu_solve_work(const expwalk_operator *op, double fill, int sweeps)
{
    return (sweeps + 1) * (solved_row * op->n + solved_entry * fill) +
           sweeps * residual_entry * ((double)op->entries + 3.0 * op->n);
}

/* An entry of the factors takes 12 bytes, and KLU reserves a fifth more. The rest is our copy of
 * the matrix and the ordering's. */
double ew_lu_bytes(const expwalk_operator *op, double fill)
{
    return 14.4 * fill + 48 * (double)op->entries + 200.0 * op->n;
}

static double fill_of(const ew_lu *lu)
{
    return lu->symbolic->lnz + lu->symbolic->unz + lu->symbolic->nzoff;
}

static expwalk_code klu_failure(const ew_lu *lu)
{
    return ew_fail(lu->job->error, EXPWALK_EMEMORY, "out of memory: %s",
                   lu->common.status == KLU_TOO_LARGE ? "the sparse LU outgrows its 32-bit indices"
                                                      : "the sparse LU could not allocate");
}

/* Nothing can stop KLU, so it is paid ahead. A call that would take half of the work allowed, which
 * is `auto`'s forecast for the next kernel, or would outlast max_seconds, takes it all. */
static bool can_afford(ew_job *job, double work)
{
    if (ew_job_stopped(job))
        return false;
    double seconds = job->options.max_seconds;
    if (seconds > 0 && work > 1e9 * seconds)
        job->most_work = fmin(job->most_work, 1e9 * seconds);
    ew_job_spend(job, 2 * work > job->most_work ? 2 * work : work);
    if (job->work > job->most_work)
        ew_job_remark(job, "the sparse LU would take about %.2g s", work / 1e9);
    return !ew_job_stopped(job);
}

expwalk_code ew_lu_open(ew_lu *lu, ew_job *job, const expwalk_operator *op, double held)
{
    *lu = (ew_lu){.job = job, .n = op->n};
    if (ew_job_fits(job, held + ew_lu_bytes(op, 0)))
        return EXPWALK_EMEMORY;
    if (!can_afford(job, ew_lu_ordering_work(op)))
        return EXPWALK_OK;
    size_t entries = (size_t)op->entries + (size_t)op->n;
    lu->rows = ew_operator_rows(op, true, job->error);
    lu->shifted = ew_allocate(entries, sizeof(double), job->error);
    lu->correction = ew_allocate((size_t)op->n, sizeof(double), job->error);
    if (!lu->rows.row_start || !lu->shifted || !lu->correction)
        return EXPWALK_EMEMORY;
    klu_defaults(&lu->common);
    lu->common.tol = 0;
    lu->common.scale = 0;
    /* KLU takes columns, so it sees the transpose. */
    lu->symbolic = klu_analyze(op->n, lu->rows.row_start, lu->rows.columns, &lu->common);
    if (!lu->symbolic)
        return klu_failure(lu);
    lu->bytes = held + ew_lu_bytes(op, fill_of(lu));
    return ew_job_fits(job, lu->bytes);
}

void ew_lu_free(ew_lu *lu)
{
    klu_free_numeric(&lu->numeric, &lu->common);
    klu_free_symbolic(&lu->symbolic, &lu->common);
    ew_rows_free(&lu->rows);
    free(lu->shifted);
    free(lu->correction);
}

static bool pivots_are_positive(const ew_lu *lu)
{
    const double *pivots = lu->numeric->Udiag;
    for (int32_t k = 0; k < lu->n; k++)
        if (!(pivots[k] > 0) || lu->numeric->Pnum[k] != lu->symbolic->Q[k])
            return false;
    return true;
}

expwalk_code ew_lu_factor(ew_lu *lu, double time, double pole, bool comparison)
{
    klu_free_numeric(&lu->numeric, &lu->common);
    if (!lu->symbolic ||
        !can_afford(lu->job, ew_lu_factor_work(fill_of(lu), lu->symbolic->est_flops)))
        return EXPWALK_OK;
    const ew_rows *a = &lu->rows;
    for (int32_t i = 0; i < lu->n; i++)
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++) {
            double entry = time * a->values[k];
            lu->shifted[k] = a->columns[k] == i ? pole - entry : comparison ? -fabs(entry) : -entry;
        }
    lu->time = time;
    lu->pole = pole;
    lu->numeric = klu_factor(a->row_start, a->columns, lu->shifted, lu->symbolic, &lu->common);
    if (lu->common.status < 0)
        return klu_failure(lu);
    if (lu->numeric && !pivots_are_positive(lu))
        klu_free_numeric(&lu->numeric, &lu->common);
    return EXPWALK_OK;
}

static ew_sum plus_product(ew_sum sum, double a, double b)
{
    double product = a * b;
    sum = ew_sum_plus(sum, product);
    sum.lost += fma(a, b, -product);
    return sum;
}

/* One sweep. What it added to x stays in lu->correction. */
static void refine(ew_lu *lu, const double *b, double *x)
{
    const ew_rows *a = &lu->rows;
    for (int32_t i = 0; i < lu->n; i++) {
        ew_sum ax = {0};
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++)
            ax = plus_product(ax, a->values[k], x[a->columns[k]]);
        ew_sum residual = plus_product((ew_sum){b[i], lu->time * ax.lost}, lu->time, ax.rounded);
        lu->correction[i] = ew_sum_total(plus_product(residual, -lu->pole, x[i]), 0);
    }
    klu_tsolve(lu->symbolic, lu->numeric, lu->n, 1, lu->correction, &lu->common);
    ew_add(lu->n, 1, lu->correction, x);
}

void ew_lu_solve(ew_lu *lu, int sweeps, const double *b, double *x)
{
    memcpy(x, b, (size_t)lu->n * sizeof *x);
    klu_tsolve(lu->symbolic, lu->numeric, lu->n, 1, x, &lu->common);
    for (int sweep = 0; sweep < sweeps; sweep++)
        refine(lu, b, x);
    ew_job_spend(lu->job, ew_lu_solve_work(lu->job->op, fill_of(lu), sweeps));
    lu->job->result->products += (uint64_t)sweeps + 1;
}

void ew_lu_calibrate(ew_lu *lu, const double *b, double *x, ew_refinement *rough,
                     ew_refinement *fine)
{
    *rough = *fine = (ew_refinement){0, INFINITY};
    ew_lu_solve(lu, 0, b, x);
    for (int sweeps = 0; sweeps <= MOST_SWEEPS && fine->error > 4 * DBL_EPSILON; sweeps++) {
        refine(lu, b, x);
        ew_job_spend(lu->job, ew_lu_solve_work(lu->job->op, fill_of(lu), 0));
        lu->job->result->products++;
        double error = DBL_EPSILON;
        for (int32_t i = 0; i < lu->n; i++)
            error = isfinite(x[i]) ? fmax(error, fabs(lu->correction[i] / x[i])) : INFINITY;
        if (!(error < fine->error / 2))
            return;
        *fine = (ew_refinement){sweeps, error};
        if (sweeps == 0)
            *rough = *fine;
    }
}
