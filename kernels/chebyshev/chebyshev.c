#include "chebyshev/chebyshev.h"

#include <math.h>

static expwalk_code solve(ew_job *job)
{
    return ew_fail(job->error, EXPWALK_EINPUT, "chebyshev is not written yet");
}

static ew_forecast forecast(const ew_job *job)
{
    (void)job;
    return (ew_forecast){INFINITY, 0};
}

const ew_kernel ew_chebyshev = {{"chebyshev", "", .targets = EW_ALL_TARGETS, ""}, solve, forecast};
