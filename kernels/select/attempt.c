#include "select/attempt.h"

#include <stdlib.h>
#include <string.h>

static size_t vector_entries(const ew_job *job)
{
    return job->result->vector ? (size_t)job->question.times * (size_t)job->op->n : 0;
}

void ew_attempt_keep(ew_attempt *attempt, const ew_job *job)
{
    const expwalk_result *result = job->result;
    size_t times = (size_t)result->times, entries = vector_entries(job);
    if (attempt->numbers && !(result->errors[times - 1] < attempt->numbers[2 * times - 1]))
        return;
    if (!attempt->numbers)
        attempt->numbers = expwalk_allocate(2 * times + entries, sizeof(double));
    if (ew_ranks_agree(&job->ranks, attempt->numbers ? EXPWALK_OK : EXPWALK_EMEMORY, NULL) ||
        !attempt->numbers) {
        ew_attempt_free(attempt);
        return;
    }
    attempt->result = *result;
    memcpy(attempt->numbers, result->values, times * sizeof(double));
    memcpy(attempt->numbers + times, result->errors, times * sizeof(double));
    if (entries)
        memcpy(attempt->numbers + 2 * times, result->vector, entries * sizeof(double));
}

bool ew_attempt_restore(const ew_attempt *attempt, ew_job *job)
{
    if (!attempt->numbers)
        return false;
    expwalk_result *result = job->result;
    size_t times = (size_t)result->times, entries = vector_entries(job);
    uint64_t products = result->products;
    *result = attempt->result;
    result->products = products;
    memcpy(result->values, attempt->numbers, times * sizeof(double));
    memcpy(result->errors, attempt->numbers + times, times * sizeof(double));
    if (entries)
        memcpy(result->vector, attempt->numbers + 2 * times, entries * sizeof(double));
    return true;
}

void ew_attempt_free(ew_attempt *attempt)
{
    free(attempt->numbers);
    attempt->numbers = NULL;
}
