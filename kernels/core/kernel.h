/* What a kernel gives to the table in select/. */
#ifndef EW_KERNEL_H
#define EW_KERNEL_H

#include <string.h>

#include "core/job.h"

/* Those that are functions of x(t); and all. */
#define EW_X_TARGETS ((2u << EXPWALK_VECTOR) - 1)
#define EW_ALL_TARGETS ((2u << EXPWALK_TRACE) - 1)

typedef struct {
    double work;  /* see cost.h; infinite if the kernel cannot answer the question */
    double bytes; /* the least memory in which it can run, with the result */
} ew_forecast;

struct ew_kernel {
    expwalk_kernel shown;
    /* Called by all ranks if shown.ranks is set, else by rank 0 alone. */
    expwalk_code (*solve)(ew_job *job);
    /* In a time that is small beside one product, and whatever the number of threads. */
    ew_forecast (*forecast)(const ew_job *job);
    bool takes_blocks; /* it needs only products: see operator/block.h */
};

static inline bool ew_job_is_named(const ew_job *job, const char *kernel)
{
    return strcmp(job->named->shown.name, kernel) == 0;
}

/* Answers a question by asking plainer ones, with ew_job_ask. All ranks call it. A kernel gets only
 * what no layer applies to: real numbers, one column, no factor, and times that rise. */
typedef struct {
    bool (*applies)(const ew_job *job);
    expwalk_code (*solve)(ew_job *job);
} ew_layer;

#endif
