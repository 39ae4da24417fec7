#include "krylov/squaring.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define STEP_NORM 2       /* of hM, before squaring */
#define STEP_ROUNDINGS 16 /* in an entry of exp(hM) */

static int squarings(const ew_extended *system, long double span)
{
    return (int)fmaxl(0, ceill(log2l(span * system->norm / STEP_NORM)));
}

double ew_squaring_visits(const ew_extended *system, long double span)
{
    double size = (double)system->size;
    if (size > EW_SQUARING_MAX_ROWS || ew_squaring_drift(system, span) > 1)
        return INFINITY;
    return size * size * (size * squarings(system, span) + 1000);
}

long double ew_squaring_drift(const ew_extended *system, long double span)
{
    return ldexpl(STEP_ROUNDINGS * LDBL_EPSILON, squarings(system, span));
}

void ew_squaring_apply(int64_t size, const long double *matrix, const long double *x,
                       long double *y)
{
    memset(y, 0, (size_t)size * sizeof *y);
    /* Zeros are skipped so that an overflow stays out of the rows that it cannot reach. */
    for (int64_t j = 0; j < size; j++)
        for (int64_t i = 0; x[j] != 0 && i < size; i++)
            if (matrix[j * size + i] != 0)
                y[i] += matrix[j * size + i] * x[j];
}

bool ew_squaring_build(ew_extended *system, long double span, bool disturbed, long double *matrix,
                       long double *scratch)
{
    int64_t size = system->size;
    size_t column_bytes = (size_t)size * sizeof *matrix;
    int count = squarings(system, span);
    for (int64_t j = 0; j < size; j++) {
        memset(scratch, 0, column_bytes);
        scratch[j] = 1;
        if (isinf(ew_extended_step(system, scratch, ldexpl(span, -count)).cancellation))
            return false;
        if (disturbed)
            ew_extended_disturb(system, system->sum, system->magnitude, matrix + j * size);
        else
            memcpy(matrix + j * size, system->sum, column_bytes);
    }
    for (int level = 0; level < count; level++) {
        if (ew_job_stopped(system->job))
            return false;
        memcpy(scratch, matrix, (size_t)size * column_bytes);
        for (int64_t j = 0; j < size; j++)
            ew_squaring_apply(size, scratch, scratch + j * size, matrix + j * size);
    }
    return true;
}
