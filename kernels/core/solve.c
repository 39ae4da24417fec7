#include "core/job.h"
#include "krylov/krylov.h"

expwalk_code expwalk_solve(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options, expwalk_result **result,
                           expwalk_error *error)
{
    ew_job job;
    expwalk_code code = ew_job_open(&job, op, question, options, error);
    if (!code) {
        job.result->kernel = "krylov";
        code = ew_krylov(&job);
    }
    return ew_job_close(&job, code, result);
}
