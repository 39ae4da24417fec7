#include "select/table.h"

#include <stdio.h>
#include <string.h>

#include "chebyshev/chebyshev.h"
#include "dense/dense.h"
#include "diagonal/diagonal.h"
#include "krylov/krylov.h"
#include "rational/rational.h"
#include "sampling/kernels.h"
#include "taylor/taylor.h"

const ew_kernel *const ew_kernels[] = {&ew_mc,       &ew_mlmc,      &ew_unbiased,
                                       &ew_krylov,   &ew_chebyshev, &ew_dense,
                                       &ew_rational, &ew_taylor,    &ew_quadrature};

static expwalk_code run_on_first_rank(ew_job *job, const ew_kernel *kernel)
{
    const ew_ranks *ranks = &job->ranks;
    expwalk_result *result = job->result;
    expwalk_code code = ew_ranks_agree(
        ranks, ranks->rank ? EXPWALK_OK : ew_job_run(job, kernel->solve), job->error);
    if (code)
        return code;
    size_t length = strlen(result->message);
    snprintf(result->message + length, sizeof result->message - length,
             "%s%s runs on one node, in one rank's threads: the other %d ranks waited",
             length ? "; " : "", kernel->shown.name, ranks->size - 1);
    ew_ranks_broadcast(ranks, &job->work, sizeof job->work);
    ew_ranks_broadcast(ranks, &job->vouched, sizeof job->vouched);
    expwalk_result first = *result;
    ew_ranks_broadcast(ranks, &first, sizeof first);
    first.kernel = result->kernel;
    first.isa = result->isa;
    ew_job_adopt(job, &first);
    size_t bytes = (size_t)result->times * sizeof(double);
    ew_ranks_broadcast(ranks, result->values, bytes);
    ew_ranks_broadcast(ranks, result->errors, bytes);
    ew_ranks_broadcast(ranks, result->vector, result->vector ? bytes * (size_t)job->op->n : 0);
    return EXPWALK_OK;
}

expwalk_code ew_run_kernel(ew_job *job, const ew_kernel *kernel)
{
    job->result->kernel = kernel->shown.name;
    return kernel->shown.ranks || job->ranks.size == 1 ? ew_job_run(job, kernel->solve)
                                                       : run_on_first_rank(job, kernel);
}
