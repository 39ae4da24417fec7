/* What a kernel gives to the table in select/. */
#ifndef EW_KERNEL_H
#define EW_KERNEL_H

#include "core/job.h"

#define EW_ALL_TARGETS ((2u << EXPWALK_VECTOR) - 1)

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
};

#endif
