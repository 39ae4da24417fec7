/* `auto` weighs krylov against unbiased, which is never dearer than mc or mlmc.
 *
 * Krylov's cost is forecast from the operator. Sampling is then tried with that forecast as its
 * budget, and gives up as soon as its pilot shows that it would need more. Forecasts are counted
 * work on one nominal core, so the choice does not depend on the machine, the threads or the ranks.
 */
#include "select/auto.h"

#include <stdarg.h>
#include <stdio.h>

#include "krylov/krylov.h"
#include "sampling/kernels.h"
#include "sampling/model.h"
#include "select/table.h"

static const double pilot_work = 1e6;

/* Clears what a kernel that did not answer has left, and says why the next one runs. */
__attribute__((format(printf, 2, 3))) static void choose(ew_job *job, const char *format, ...)
{
    ew_job_reset(job);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(job->result->choice, sizeof job->result->choice, format, arguments);
    va_end(arguments);
}

static expwalk_code krylov_then_sampling(ew_job *job)
{
    expwalk_code code = ew_run_kernel(job, "krylov");
    if (code != EXPWALK_EMEMORY)
        return code;
    choose(job, "krylov ran out of memory");
    return ew_run_kernel(job, "unbiased");
}

expwalk_code ew_auto(ew_job *job)
{
    const expwalk_options *options = &job->options;
    if (options->walker == EXPWALK_STEPPED || options->l0 >= 0) {
        choose(job, "a walker or a level was asked for");
        return ew_run_kernel(job, "mlmc");
    }
    if (job->question.source_at) {
        choose(job, "only sampling takes a source by callback");
        return ew_run_kernel(job, "unbiased");
    }
    if (options->restart > 0 || options->deflate >= 0) {
        choose(job, "a restart or deflation was asked for");
        return ew_run_kernel(job, "krylov");
    }
    ew_krylov_forecast krylov = ew_krylov_predict(job);
    bool fits = options->max_bytes == 0 || krylov.bytes <= (double)options->max_bytes;
    ew_ranks_broadcast(&job->ranks, &krylov, sizeof krylov);
    ew_ranks_broadcast(&job->ranks, &fits, sizeof fits);
    if (!fits) {
        choose(job, "krylov would need %.3g GB", krylov.bytes / 1e9);
        return ew_run_kernel(job, "unbiased");
    }
    /* A pilot that comes to nothing should cost well under the run that follows it. */
    double setup = ew_model_setup_work(job, true) + pilot_work, sampling = INFINITY;
    if (setup > krylov.work / 4) {
        choose(job, "forecast %.2g s, too little to repay a sampling pilot of %.2g s",
               krylov.work / 1e9, setup / 1e9);
        return krylov_then_sampling(job);
    }
    job->result->kernel = "unbiased";
    expwalk_code code = ew_unbiased_within(job, krylov.work - setup, &sampling);
    if (code == EXPWALK_EINPUT)
        return code;
    if (!code && job->result->status != EXPWALK_UNRELIABLE) {
        snprintf(job->result->choice, sizeof job->result->choice,
                 "its pilot forecast less than krylov's %.2g s", krylov.work / 1e9);
        return EXPWALK_OK;
    }
    if (code || !isfinite(sampling))
        choose(job, "sampling could not give a trusted answer in krylov's %.2g s",
               krylov.work / 1e9);
    else
        choose(job, "forecast %.2g s, against %.2g s for unbiased", krylov.work / 1e9,
               (setup + sampling) / 1e9);
    return krylov_then_sampling(job);
}
