#include "select/obstacle.h"

#include <stdio.h>
#include <string.h>

#include "select/table.h"

const char *ew_obstacle(const ew_job *job, const ew_kernel *kernel)
{
    ew_operator_kind kind = job->op->kind;
    if ((kind == EW_CALLBACK || kind == EW_BLOCK) && !kernel->takes_blocks)
        return "a matrix that is known only by its product";
    if (!kernel->shown.sampled)
        return job->question.source_at ? "a source by callback" : NULL;
    if (ew_job_is_complex(job))
        return "complex numbers";
    return job->question.at ? "times that are not equally spaced from 0" : NULL;
}

expwalk_code ew_refuse_obstacle(const ew_job *job, const ew_kernel *kernel)
{
    const char *obstacle = ew_obstacle(job, kernel);
    if (!obstacle)
        return EXPWALK_OK;
    char others[128] = "";
    for (int i = 0; i < EW_KERNEL_COUNT; i++) {
        const expwalk_kernel *other = &ew_kernels[i]->shown;
        size_t used = strlen(others);
        if (other->targets >> job->question.target & 1 && !ew_obstacle(job, ew_kernels[i]))
            snprintf(others + used, sizeof others - used, "%s%s", used ? ", " : "", other->name);
    }
    return ew_fail(
        job->error, EXPWALK_EINPUT, "%s cannot take %s; %s%s", kernel->shown.name, obstacle,
        *others ? "these kernels can: " : "no other kernel takes all of this question", others);
}
