/* The library's entry points. */
#include <string.h>

#include "sampling/kernels.h"
#include "select/auto.h"
#include "select/table.h"

static const expwalk_kernel automatic = {"auto",          "the cheapest that can be trusted",
                                         .sampled = true, .ranks = true,
                                         EW_ALL_TARGETS,  "walker l0 seed isa restart deflate"};

expwalk_code expwalk_solve(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options, expwalk_result **result,
                           expwalk_error *error)
{
    ew_job job;
    expwalk_code code = ew_job_open(&job, op, question, options, error);
    const char *name = job.options.kernel;
    if (!code)
        code =
            name && strcmp(name, automatic.name) != 0 ? ew_run_kernel(&job, name) : ew_auto(&job);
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

const expwalk_kernel *expwalk_kernel_at(int32_t i)
{
    const ew_kernel *kernel = i > 0 ? ew_kernel_at(i - 1) : NULL;
    return kernel ? &kernel->shown : i == 0 ? &automatic : NULL;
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
