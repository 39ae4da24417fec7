/* The table of kernels, and the library's entry points. */
#include <stdio.h>
#include <string.h>

#include "core/kernels.h"
#include "krylov/krylov.h"
#include "sampling/kernels.h"

static const struct kernel {
    const char *name;
    expwalk_code (*solve)(ew_job *job);
    bool spreads; /* over ranks; else rank 0 runs it and tells the others */
} kernels[] = {
    {"auto", ew_auto, true},         {"mc", ew_mc, true},          {"mlmc", ew_mlmc, true},
    {"unbiased", ew_unbiased, true}, {"krylov", ew_krylov, false},
};
enum {
    KERNEL_COUNT = sizeof kernels / sizeof *kernels
};

static expwalk_code run_on_first_rank(ew_job *job, const struct kernel *kernel)
{
    const ew_ranks *ranks = &job->ranks;
    expwalk_result *result = job->result, own = *result;
    expwalk_code code =
        ew_ranks_agree(ranks, ranks->rank ? EXPWALK_OK : kernel->solve(job), job->error);
    if (code)
        return code;
    size_t length = strlen(result->message);
    snprintf(result->message + length, sizeof result->message - length,
             "%s%s runs on one node, in one rank's threads: the other %d ranks waited",
             length ? "; " : "", kernel->name, ranks->size - 1);
    ew_ranks_broadcast(ranks, result, sizeof *result);
    result->kernel = own.kernel;
    result->isa = own.isa;
    result->values = own.values;
    result->errors = own.errors;
    result->vector = own.vector;
    size_t bytes = (size_t)result->times * sizeof(double);
    ew_ranks_broadcast(ranks, result->values, bytes);
    ew_ranks_broadcast(ranks, result->errors, bytes);
    ew_ranks_broadcast(ranks, result->vector, result->vector ? bytes * (size_t)job->op->n : 0);
    return EXPWALK_OK;
}

expwalk_code ew_run_kernel(ew_job *job, const char *name)
{
    for (const struct kernel *kernel = kernels; kernel < kernels + KERNEL_COUNT; kernel++)
        if (strcmp(name, kernel->name) == 0) {
            job->result->kernel = kernel->name;
            return kernel->spreads || job->ranks.size == 1 ? kernel->solve(job)
                                                           : run_on_first_rank(job, kernel);
        }
    return ew_fail(job->error, EXPWALK_EINPUT, "unknown kernel '%s'", name);
}

expwalk_code expwalk_solve(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options, expwalk_result **result,
                           expwalk_error *error)
{
    ew_job job;
    expwalk_code code = ew_job_open(&job, op, question, options, error);
    if (!code)
        code = ew_run_kernel(&job, job.options.kernel ? job.options.kernel : "auto");
    return ew_job_close(&job, code, result);
}

expwalk_code expwalk_levels(const expwalk_operator *op, const expwalk_question *question,
                            const expwalk_options *options, int32_t count, uint64_t samples,
                            expwalk_result **result, expwalk_error *error)
{
    ew_job job;
    expwalk_code code = ew_job_open(&job, op, question, options, error);
    if (!code) {
        job.result->kernel = "mlmc";
        code = ew_fixed_levels(&job, count, samples);
    }
    return ew_job_close(&job, code, result);
}

const char *expwalk_kernel_name(int32_t i)
{
    return i >= 0 && i < KERNEL_COUNT ? kernels[i].name : NULL;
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
