#include "diagonal/tally.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

bool ew_tally_accepts(const ew_diagonal_tally *tally, const ew_wide *entries)
{
    for (int32_t k = 0; k < tally->job->question.times; k++)
        if (!ew_wide_is_within(entries[k], tally->eps, tally->rtol))
            return false;
    return true;
}

static expwalk_code store_logarithm(ew_diagonal_tally *tally, int32_t row, ew_wide entry,
                                    double *place)
{
    const ew_job *job = tally->job;
    double error;
    *place = ew_wide_log(entry, &error);
    if (ew_wide_is_negative(entry) && tally->status == EXPWALK_CONVERGED)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "entry %d of the diagonal, counted from 0, is negative and has no logarithm",
                       row);
    if (!(error <= ew_log_tolerance(&job->options)))
        ew_tally_doubt(tally, row,
                       "its logarithm cannot be had so accurately; loosen the tolerance");
    return EXPWALK_OK;
}

expwalk_code ew_tally_add(ew_diagonal_tally *tally, int32_t row, const ew_wide *entries,
                          const double *imaginary)
{
    const ew_job *job = tally->job;
    const expwalk_result *result = job->result;
    size_t times = (size_t)result->times, parts = result->is_complex ? 2 : 1;
    tally->rows++;
    for (size_t k = 0; k < times; k++) {
        ew_wide entry = job->question.logarithm ? entries[k] : ew_wide_flat(entries[k]);
        if (!job->question.logarithm && !(fabsl(entry.value) <= DBL_MAX)) {
            if (fabsl(entries[k].value) > entries[k].error)
                return ew_job_overflow(job);
            entry = (ew_wide){.error = INFINITY};
        }
        tally->traces[k] = ew_wide_plus(tally->traces[k], entry);
        tally->traces[times + k].value += imaginary ? imaginary[k] : 0;
        if (!result->vector)
            continue;
        double *place = result->vector + (k * (size_t)job->op->n + (size_t)row) * parts;
        place[parts - 1] = imaginary ? imaginary[k] : 0;
        if (!job->question.logarithm)
            *place = (double)entry.value;
        else if (store_logarithm(tally, row, entry, place))
            return EXPWALK_EINPUT;
    }
    return EXPWALK_OK;
}

void ew_tally_doubt(ew_diagonal_tally *tally, int32_t row, const char *why)
{
    if (tally->status != EXPWALK_CONVERGED)
        return;
    tally->status = EXPWALK_UNRELIABLE;
    snprintf(tally->why, sizeof tally->why, "entry %d of the diagonal, counted from 0: %.380s", row,
             why);
}

bool ew_tally_goes_on(ew_diagonal_tally *tally)
{
    const ew_job *job = tally->job;
    int32_t left = job->op->n - tally->rows;
    if (job->options.progress && tally->rows > 0) {
        ew_wide trace = tally->traces[job->question.times - 1];
        double error;
        ew_job_progress(job,
                        job->question.logarithm ? ew_wide_log(trace, &error) : (double)trace.value,
                        INFINITY, (ew_now() - tally->began) / tally->rows * left);
    }
    if (left > 0 &&
        ew_ranks_agree(&job->ranks, ew_job_interrupted(job) ? EXPWALK_EINPUT : EXPWALK_OK, NULL))
        tally->status = EXPWALK_BUDGET;
    return tally->status != EXPWALK_BUDGET;
}
