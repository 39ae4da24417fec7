#include "select/table.h"

#include <stdio.h>
#include <string.h>

#include "krylov/krylov.h"
#include "sampling/kernels.h"

static const ew_kernel kernels[] = {
    {{"mc", "classical Monte Carlo on one level", .sampled = true, .ranks = true, EW_ALL_TARGETS,
      "walker l0 seed isa"},
     ew_mc},
    {{"mlmc", "multilevel Monte Carlo", .sampled = true, .ranks = true, EW_ALL_TARGETS,
      "walker l0 seed isa"},
     ew_mlmc},
    {{"unbiased", "the exact path integral, with variance reduction", .sampled = true,
      .ranks = true, EW_ALL_TARGETS, "seed isa"},
     ew_unbiased},
    {{"krylov", "Lanczos and restarted Arnoldi", .targets = EW_ALL_TARGETS, "restart deflate"},
     ew_krylov},
};

const ew_kernel *ew_kernel_at(int32_t i)
{
    return i >= 0 && (size_t)i < sizeof kernels / sizeof *kernels ? &kernels[i] : NULL;
}

static expwalk_code run_on_first_rank(ew_job *job, const ew_kernel *kernel)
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
             length ? "; " : "", kernel->shown.name, ranks->size - 1);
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
    const ew_kernel *kernel = kernels;
    for (int32_t i = 1; kernel && strcmp(name, kernel->shown.name) != 0; i++)
        kernel = ew_kernel_at(i);
    if (!kernel)
        return ew_fail(job->error, EXPWALK_EINPUT, "unknown kernel '%s'", name);
    job->result->kernel = kernel->shown.name;
    return kernel->shown.ranks || job->ranks.size == 1 ? kernel->solve(job)
                                                       : run_on_first_rank(job, kernel);
}
