/* The library's entry points. */
#include <string.h>

#include "diagonal/diagonal.h"
#include "layers/layers.h"
#include "logarithm/logarithm.h"
#include "sampling/kernels.h"
#include "select/auto.h"
#include "select/table.h"

/* The first that applies takes the question. */
static const ew_layer *const layers[] = {
    &ew_times,    &ew_real_factor, &ew_refusal, &ew_small_product,
    &ew_diagonal, &ew_logarithm,   &ew_blocks,  NULL};

static const ew_kernel *kernel_at(int32_t i)
{
    return i == 0 ? &ew_auto : i > 0 && i <= EW_KERNEL_COUNT ? ew_kernels[i - 1] : NULL;
}

static expwalk_code run_named(ew_job *job, const char *name)
{
    const ew_kernel *kernel = &ew_auto;
    for (int32_t i = 1; kernel && name && strcmp(name, kernel->shown.name) != 0; i++)
        kernel = kernel_at(i);
    if (!kernel)
        return ew_fail(job->error, EXPWALK_EINPUT, "unknown kernel '%s'", name);
    job->deterministic = &ew_deterministic;
    job->solve = expwalk_solve;
    const char *why;
    job->named = kernel == &ew_auto ? ew_implied_kernel(job, &why) : kernel;
    for (const ew_layer *const *layer = layers; *layer; layer++)
        if ((*layer)->applies(job))
            return (*layer)->solve(job);
    return ew_run_as_named(job, kernel);
}

expwalk_code expwalk_solve(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options, expwalk_result **result,
                           expwalk_error *error)
{
    ew_job job;
    expwalk_code code = ew_job_open(&job, op, question, options, error);
    if (!code)
        code = run_named(&job, job.options.kernel);
    return ew_job_close(&job, code, result);
}

static expwalk_code check_plain(const ew_job *job)
{
    const expwalk_question *q = &job->question;
    if (ew_operator_need_rows(job->op, "sampling", job->error))
        return EXPWALK_EINPUT;
    if (ew_job_is_complex(job) || q->at || q->columns > 1 || q->factor != 1 || q->logarithm ||
        q->target > EXPWALK_VECTOR)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "levels take one real column at equally spaced times, and no factor, "
                       "logarithm, diagonal or trace");
    return EXPWALK_OK;
}

expwalk_code expwalk_levels(const expwalk_operator *op, const expwalk_question *question,
                            const expwalk_options *options, int32_t count, uint64_t samples,
                            expwalk_result **result, expwalk_error *error)
{
    ew_job job;
    expwalk_code code = ew_job_open(&job, op, question, options, error);
    if (!code)
        code = check_plain(&job);
    if (!code) {
        job.result->kernel = ew_mlmc.shown.name;
        job.deterministic = &ew_deterministic;
        code = ew_fixed_levels(&job, count, samples);
    }
    return ew_job_close(&job, code, result);
}

const expwalk_kernel *expwalk_kernel_at(int32_t i)
{
    return kernel_at(i) ? &kernel_at(i)->shown : NULL;
}

const char *expwalk_kernel_name(int32_t i)
{
    const expwalk_kernel *kernel = expwalk_kernel_at(i);
    return kernel ? kernel->name : NULL;
}

const char *expwalk_status_name(expwalk_status status)
{
    static const char *const names[] = {"converged", "budget", "unreliable"};
    return (unsigned)status <= EXPWALK_UNRELIABLE ? names[status] : "unknown";
}

const char *expwalk_version(void)
{
    return PACKAGE_VERSION;
}
