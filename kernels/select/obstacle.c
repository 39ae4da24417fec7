/* What keeps a kernel from a kind of question. */
#include <stdio.h>
#include <string.h>

#include "select/table.h"

const char *ew_obstacle(const ew_job *job, const ew_kernel *kernel)
{
    if (!(kernel->shown.targets >> job->question.target & 1))
        return job->question.target > EXPWALK_VECTOR ? "the diagonal or the trace"
                                                     : "any target but the diagonal and the trace";
    ew_operator_kind kind = job->op->kind;
    if ((kind == EW_CALLBACK || kind == EW_BLOCK) && !kernel->takes_blocks)
        return "a matrix that is known only by its product";
    if (!kernel->shown.sampled)
        return job->question.source_at ? "a source by callback" : NULL;
    if (ew_job_is_complex(job))
        return "complex numbers";
    return job->question.at ? "times that are not equally spaced from 0" : NULL;
}

static bool applies(const ew_job *job)
{
    return !ew_job_is_named(job, "auto") && ew_obstacle(job, job->named);
}

static expwalk_code refuse(ew_job *job)
{
    char others[128] = "";
    for (int i = 0; i < EW_KERNEL_COUNT; i++) {
        size_t used = strlen(others);
        if (!ew_obstacle(job, ew_kernels[i]))
            snprintf(others + used, sizeof others - used, "%s%s", used ? ", " : "",
                     ew_kernels[i]->shown.name);
    }
    return ew_fail(job->error, EXPWALK_EINPUT, "%s cannot take %s; %s%s", job->named->shown.name,
                   ew_obstacle(job, job->named),
                   *others ? "these kernels can: " : "no other kernel takes all of this question",
                   others);
}

const ew_layer ew_refusal = {applies, refuse};
