/* The plain question is asked first. If its answer is out of range, each part of the matrix that
 * needs no other is solved alone: with a shift that cancels its growth, or else with an exponent
 * for each entry. Times that no one shift suits are halved. */
#include "logarithm/logarithm.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/cost.h"
#include "logarithm/shifted.h"
#include "logarithm/uniform.h"

/* Nominal nanoseconds: about what the search for a shift takes at least; and a quarter of an hour.
 */
static const double short_series = 1e6, longest_series = 1e12;
static const double most_growth = 680; /* in log |x|, within range */

enum {
    SERIES_ODDS =
        1000 /* the series' work over that of the probes' products, up to which it is first */
};

static bool series_suits(const ew_part *part, int32_t last, double growth, double most_work)
{
    const ew_job *job = part->ledger->job;
    return (ew_job_is_named(job, "auto") || ew_job_is_named(job, "taylor")) &&
           ew_uniform_work(part, last, growth) <= most_work;
}

static expwalk_code solve_by_series(const ew_part *part, int32_t first, int32_t last)
{
    ew_job *job = part->ledger->job;
    job->result->kernel = "taylor";
    job->result->method[0] = job->result->choice[0] = job->result->message[0] = 0;
    ew_job_name_method(job, "uniformisation with an exponent for each entry");
    return ew_uniform_solve(part, first, last);
}

static double log_peak_weight(const ew_part *part)
{
    double peak = 0;
    for (int32_t i = 0; i < part->op->n; i++)
        peak = fmax(peak, fabs(ew_part_weight(part, i)));
    return log(peak);
}

static bool stands(const ew_shifted *answer)
{
    return ew_shifted_is_good(answer) ||
           (answer->result && answer->result->status == EXPWALK_BUDGET);
}

/* Asks with the shift that this growth calls for; and again, if a closer look finds another. */
static expwalk_code ask_shifted(const ew_part *part, double growth, ew_shifted *answer)
{
    int32_t first = answer->first, last = answer->last;
    double t = ew_job_time_at(part->ledger->job, last), weight = log_peak_weight(part), closer;
    expwalk_code code = ew_shifted_ask(part, (growth + weight) / t, first, last, answer);
    if (code || answer->in_range || stands(answer))
        return code;
    code = ew_shifted_growth(part, last, true, &closer);
    if (code || !(fabs(closer - growth) > EW_SAFE_GROWTH / 4))
        return code;
    expwalk_result_free(answer->result);
    return ew_shifted_ask(part, (closer + weight) / t, first, last, answer);
}

/* Enters the times from `first` to `last`, unless they should be halved. Entries are often too
 * small for a kernel that knows only the norm's error, so for those the series may be the slower by
 * far. */
static expwalk_code try_times(const ew_part *part, int32_t first, int32_t last, bool *entered)
{
    ew_ledger *ledger = part->ledger;
    const expwalk_result *result = ledger->job->result;
    *entered = true;
    if (series_suits(part, last, INFINITY, short_series))
        return solve_by_series(part, first, last);
    double growth, before = (double)result->products;
    expwalk_code code = ew_shifted_growth(part, last, false, &growth);
    if (code || growth + log_peak_weight(part) == -INFINITY || ledger->status == EXPWALK_BUDGET)
        return code;
    double probing = ((double)result->products - before) * ew_product_work(part->op);
    if (part->question.target > EXPWALK_SUM &&
        series_suits(part, last, growth, SERIES_ODDS * probing))
        return solve_by_series(part, first, last);
    ew_shifted answer = {.first = first, .last = last};
    if (!isnan(growth))
        code = ask_shifted(part, growth, &answer);
    if (!code && !stands(&answer) && series_suits(part, last, growth, longest_series))
        code = solve_by_series(part, first, last);
    else if (!code && (stands(&answer) || answer.in_range || first == last))
        ew_shifted_enter(part, &answer);
    else
        *entered = false;
    expwalk_result_free(answer.result);
    return code;
}

static expwalk_code solve_part(const ew_part *part)
{
    expwalk_code code = EXPWALK_OK;
    int32_t last = part->question.times - 1, count = last + 1;
    while (!code && last >= 0 && part->ledger->status != EXPWALK_BUDGET) {
        bool entered;
        code = try_times(part, last - count + 1, last, &entered);
        last -= entered ? count : 0;
        count = !entered ? count / 2 : 2 * count < last + 1 ? 2 * count : last + 1;
    }
    return code;
}

ew_ledger ew_ledger_new(ew_job *job, const expwalk_options *options, double rtol, ew_wide *totals)
{
    ew_ledger ledger = {job, *options, .totals = totals};
    ledger.options.rtol = rtol;
    ledger.options.eps = fmax(rtol * EW_LEAST_IN_RANGE, 0x1p-1074);
    return ledger;
}

static void clear(ew_ledger *ledger)
{
    size_t times = (size_t)ledger->job->question.times;
    ledger->worst = 0;
    ledger->negative_row = -1;
    ledger->status = EXPWALK_CONVERGED;
    for (size_t k = 0; k < times; k++)
        ledger->totals[k] = (ew_wide){0};
    for (size_t j = 0; ledger->logs && j < times * (size_t)ledger->job->op->n; j++)
        ledger->logs[j] = -INFINITY;
}

/* A kernel can take long to find that its answer overflows, so that is foreseen where it may. */
static expwalk_code ask_plainly(const ew_part *whole, bool *entered)
{
    const expwalk_operator *op = whole->op;
    double t = whole->question.time, growth = 0;
    int32_t last = whole->question.times - 1;
    expwalk_code code = EXPWALK_OK;
    if (t != 0 && (!ew_operator_has_rows(op) || fabs(t) * op->potentials[t < 0].most > most_growth))
        code = ew_shifted_growth(whole, last, false, &growth);
    if (code || growth > most_growth)
        return code;
    ew_shifted answer;
    code = ew_shifted_ask(whole, 0, 0, last, &answer);
    *entered = stands(&answer) || (answer.in_range && !ew_job_is_named(whole->ledger->job, "auto"));
    if (*entered)
        ew_shifted_enter(whole, &answer);
    expwalk_result_free(answer.result);
    return code;
}

expwalk_code ew_ledger_solve(ew_ledger *ledger, const expwalk_question *question)
{
    ew_part whole = {ledger, ledger->job->op, *question, .weight = 1};
    whole.question.logarithm = 0;
    ledger->options.each_entry = question->target == EXPWALK_VECTOR;
    clear(ledger);
    bool entered = false;
    expwalk_code code = ask_plainly(&whole, &entered);
    if (code || entered)
        return code;
    ledger->options.deterministic = 1; /* a path's weight varies too much over such a time */
    for (int32_t k = 0; question->time == 0 && k < question->times; k++)
        for (int32_t i = 0; i < whole.op->n; i++)
            ew_part_enter(&whole, k, i, (ew_wide){.value = ew_vector_at(&question->u, i)});
    if (question->time != 0)
        code = ew_part_split(&whole, solve_part);
    for (int32_t k = 0; ledger->status == EXPWALK_BUDGET && k < question->times; k++)
        ledger->totals[k].error = INFINITY;
    return code;
}

expwalk_code ew_logarithm_check(const ew_job *job)
{
    if (ew_job_is_complex(job))
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "the logarithm needs a real matrix, factor and question");
    if (job->question.source || job->question.source_at)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "the logarithm takes no source, as a shift of the matrix would change it; "
                       "ask without the logarithm, or make the source's terms rows of the matrix");
    return EXPWALK_OK;
}

expwalk_code ew_logarithm_store(ew_job *job, const ew_wide *values)
{
    expwalk_result *result = job->result;
    for (int32_t k = 0; k < result->times; k++) {
        result->values[k] = ew_wide_log(values[k], &result->errors[k]);
        if (ew_wide_is_negative(values[k]))
            return ew_fail(job->error, EXPWALK_EINPUT,
                           "the answer at time %g is negative, -exp(%.6g), and has no logarithm",
                           ew_job_time_at(job, k), result->values[k]);
    }
    return EXPWALK_OK;
}

static expwalk_code conclude(ew_job *job, ew_ledger *ledger)
{
    expwalk_result *result = job->result;
    if (ledger->status == EXPWALK_CONVERGED && ledger->negative_row >= 0)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "entry %d of the answer, counted from 0, is negative and has no logarithm",
                       ledger->negative_row);
    for (int32_t k = 0; ledger->status != EXPWALK_CONVERGED && k < result->times; k++)
        if (ew_wide_is_negative(ledger->totals[k]))
            ledger->totals[k].error = INFINITY;
    if (ew_logarithm_store(job, ledger->totals))
        return EXPWALK_EINPUT;
    double worst = ledger->worst;
    for (int32_t k = 0; k < result->times; k++) {
        result->values[k] /= ledger->logs ? 2 : 1;
        result->errors[k] /= ledger->logs ? 2 : 1;
        worst = fmax(worst, result->errors[k]);
    }
    if (ledger->status != EXPWALK_CONVERGED)
        ew_job_conclude(job, ledger->status, "%s", ledger->why);
    else if (!(worst <= ew_log_tolerance(&job->options)))
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rounding or cancellation leaves an error of %.2g in the logarithm; loosen "
                        "the tolerance",
                        worst);
    else
        result->status = EXPWALK_CONVERGED;
    return EXPWALK_OK;
}

/* What a plain question has so far is no logarithm, and perhaps that of a part. */
static void relay_progress(void *context, const expwalk_progress *inner)
{
    const ew_job *job = context;
    expwalk_progress own = {inner->kernel, ew_now() - job->started, inner->seconds_left, 0,
                            INFINITY};
    job->options.progress(job->options.context, &own);
}

static void relay_region(void *context, const char *name, int begin)
{
    ew_job_region(context, name, begin);
}

static bool applies(const ew_job *job)
{
    return job->question.logarithm && job->question.target <= EXPWALK_VECTOR;
}

static expwalk_code solve_column(ew_job *job, ew_wide *totals)
{
    expwalk_options options = job->options;
    options.context = job;
    options.progress = options.progress ? relay_progress : NULL;
    options.region = options.region ? relay_region : NULL;
    ew_ledger ledger = ew_ledger_new(job, &options, ew_log_rtol(&options), totals);
    ledger.logs = job->result->vector;
    expwalk_code code = ew_ledger_solve(&ledger, &job->question);
    return code ? code : conclude(job, &ledger);
}

static expwalk_code ask_columns(ew_job *job)
{
    expwalk_result *result = job->result, *inner;
    size_t n = (size_t)job->op->n, columns = (size_t)job->question.columns;
    expwalk_question question = job->question;
    question.columns = 1;
    for (size_t c = 0; c < columns; c++, question.u.values += n) {
        expwalk_code code = ew_job_ask(job, job->op, &question, &job->options, &inner);
        if (code)
            return code;
        for (size_t k = 0; k < (size_t)question.times; k++) {
            result->values[k * columns + c] = inner->values[k];
            result->errors[k * columns + c] = inner->errors[k];
            if (result->vector)
                memcpy(result->vector + (k * columns + c) * n, inner->vector + k * n,
                       n * sizeof(double));
        }
        expwalk_result_free(inner);
    }
    return EXPWALK_OK;
}

static expwalk_code solve(ew_job *job)
{
    if (ew_logarithm_check(job))
        return EXPWALK_EINPUT;
    if (job->question.columns > 1)
        return ask_columns(job);
    ew_wide *totals = ew_allocate((size_t)job->question.times, sizeof *totals, job->error);
    expwalk_code code =
        ew_ranks_agree(&job->ranks, totals ? EXPWALK_OK : EXPWALK_EMEMORY, job->error);
    if (!code && totals)
        code = solve_column(job, totals);
    free(totals);
    return code;
}

const ew_layer ew_logarithm = {applies, solve};
