#include "diagonal/diagonal.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "diagonal/symmetric.h"

enum {
    MOST_PASSES = 3
};

static bool suits_quadrature(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    return ew_operator_has_rows(op) && op->symmetric && job->question.factor_imag == 0;
}

static expwalk_code add_ones(ew_diagonal_tally *tally, ew_wide *ones)
{
    for (int32_t k = 0; k < tally->job->question.times; k++)
        ones[k] = (ew_wide){.value = 1};
    expwalk_code code = EXPWALK_OK;
    for (int32_t i = 0; !code && i < tally->job->op->n; i++)
        code = ew_tally_add(tally, i, ones, NULL);
    return code;
}

static void describe(ew_job *job, bool by_quadrature, const ew_units *units)
{
    expwalk_result *result = job->result;
    result->method[0] = result->choice[0] = result->message[0] = 0;
    if (by_quadrature)
        ew_job_name_method(job, "Gauss rules%s",
                           job->op->kind == EW_STENCIL ? " along each axis" : "");
    if (units->dense)
        ew_job_name_method(job, "a dense exponential");
    if (units->vectors)
        ew_job_name_method(job, "unit vectors for %d rows", units->vectors);
    if (by_quadrature && ew_job_is_named(job, "auto"))
        snprintf(result->choice, sizeof result->choice, "the matrix is real and symmetric");
    if (by_quadrature || !*result->kernel)
        result->kernel = by_quadrature ? ew_quadrature.shown.name : job->named->shown.name;
}

/* One pass over all rows, to the tally's tolerance. */
static expwalk_code find_entries(ew_diagonal_tally *tally)
{
    ew_job *job = tally->job;
    if (!job->question.logarithm)
        tally->eps = fmax(tally->eps, DBL_TRUE_MIN); /* what underflows is 0 */
    bool automatic = ew_job_is_named(job, "auto");
    bool by_quadrature = suits_quadrature(job) && (automatic || ew_job_is_named(job, "quadrature"));
    if (by_quadrature)
        job->result->kernel = ew_quadrature.shown.name;
    ew_units units;
    expwalk_code code = ew_units_open(&units, tally);
    if (!code && job->question.time == 0)
        code = add_ones(tally, units.ledger.totals);
    else if (!code && by_quadrature)
        code = ew_symmetric_solve(tally, automatic ? &units : NULL);
    while (!code && tally->rows < job->op->n && ew_tally_goes_on(tally))
        code = ew_units_solve(&units, tally->rows, NULL);
    describe(job, by_quadrature, &units);
    ew_units_close(&units);
    return code;
}

/* Each entry's share of a trace's tolerance suffices unless the entries cancel. */
static ew_diagonal_tally first_tally(ew_job *job, ew_wide *traces)
{
    const expwalk_options *options = &job->options;
    ew_diagonal_tally tally = {job, options->eps, options->rtol, .traces = traces};
    if (job->question.logarithm) {
        tally.eps = 0;
        tally.rtol = ew_log_rtol(options);
    } else if (job->question.target == EXPWALK_TRACE) {
        double share = options->eps > 0 && options->rtol > 0 ? 0.45 : 0.9;
        tally.eps *= share / job->op->n;
        tally.rtol *= share;
    }
    return tally;
}

static expwalk_code store_traces(ew_diagonal_tally *tally)
{
    ew_job *job = tally->job;
    expwalk_result *result = job->result;
    for (int32_t k = 0; k < result->times; k++) {
        ew_wide *trace = &tally->traces[k];
        if (tally->rows < job->op->n ||
            (tally->status && job->question.logarithm && trace->value < 0))
            trace->error = INFINITY;
        result->values[k] = (double)trace->value;
        result->values_imag[k] = (double)tally->traces[result->times + k].value;
        result->errors[k] = (double)trace->error + DBL_EPSILON / 2 * fabs(result->values[k]);
    }
    return job->question.logarithm ? ew_logarithm_store(job, tally->traces) : EXPWALK_OK;
}

/* The greatest ratio of a trace's error to its tolerance. */
static double excess(const ew_job *job)
{
    const expwalk_result *result = job->result;
    double most = 0;
    for (int32_t k = 0; job->question.target == EXPWALK_TRACE && k < result->times; k++) {
        double size = hypot(result->values[k], result->values_imag[k]);
        most = fmax(most,
                    result->errors[k] / (job->question.logarithm ? ew_log_tolerance(&job->options)
                                                                 : ew_job_tolerance(job, size)));
    }
    return most;
}

static void clear(ew_diagonal_tally *tally)
{
    const ew_job *job = tally->job;
    const expwalk_result *result = job->result;
    size_t times = (size_t)result->times;
    tally->rows = 0;
    tally->began = ew_now();
    for (size_t k = 0; k < 2 * times; k++)
        tally->traces[k] = (ew_wide){0};
    size_t count = result->vector ? times * (size_t)job->op->n * (result->is_complex ? 2 : 1) : 0;
    for (size_t j = 0; j < count; j++)
        result->vector[j] = job->question.logarithm ? -INFINITY : 0;
}

static void conclude(ew_job *job, const ew_diagonal_tally *tally)
{
    if (tally->status == EXPWALK_BUDGET)
        ew_job_conclude(job, EXPWALK_BUDGET, "stopped after %d of the %d diagonal entries",
                        tally->rows, job->op->n);
    else if (tally->status != EXPWALK_CONVERGED)
        ew_job_conclude(job, tally->status, "%s", tally->why);
    else if (excess(job) > 1)
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "the trace's error is %.2g times the tolerance, as its entries cancel or "
                        "rounding allows no less; give an absolute tolerance, eps",
                        excess(job));
    else
        job->result->status = EXPWALK_CONVERGED;
}

static expwalk_code solve_with(ew_job *job, ew_wide *traces)
{
    ew_diagonal_tally tally = first_tally(job, traces);
    for (int passes = 1;; passes++) {
        clear(&tally);
        expwalk_code code = find_entries(&tally);
        if (code || (code = store_traces(&tally)))
            return code;
        /* The errors may have been far below their tolerances, so those fall by far more. */
        double cut = fmin(1e-4, 0.1 / excess(job));
        if (tally.status != EXPWALK_CONVERGED || excess(job) <= 1 || passes == MOST_PASSES ||
            (tally.eps <= DBL_TRUE_MIN && tally.rtol <= 1e-13))
            break;
        tally.eps *= fmax(cut, 1e-8);
        tally.rtol = tally.rtol > 0 ? fmax(tally.rtol * cut, 1e-13) : 0;
    }
    conclude(job, &tally);
    return EXPWALK_OK;
}

static expwalk_code solve(ew_job *job)
{
    if (job->question.logarithm && ew_logarithm_check(job))
        return EXPWALK_EINPUT;
    if (ew_job_is_named(job, "quadrature") && !suits_quadrature(job))
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "quadrature needs a real symmetric matrix, stored or as a stencil, and a "
                       "real factor; use the kernel auto or krylov");
    ew_wide *traces = ew_allocate(2 * (size_t)job->question.times, sizeof *traces, job->error);
    expwalk_code code =
        ew_ranks_agree(&job->ranks, traces ? EXPWALK_OK : EXPWALK_EMEMORY, job->error);
    if (!code && traces)
        code = solve_with(job, traces);
    free(traces);
    return code;
}

static bool applies(const ew_job *job)
{
    return job->question.target > EXPWALK_VECTOR;
}

const ew_layer ew_diagonal = {applies, solve};

/* It has no rival for its targets, and so no forecast. */
const ew_kernel ew_quadrature = {{"quadrature", "Gauss rules, for a symmetric diagonal or trace",
                                  .ranks = true, EW_ALL_TARGETS & ~EW_X_TARGETS, ""},
                                 .solve = solve};
