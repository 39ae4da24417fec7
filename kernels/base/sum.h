/* Compensated summation (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005: Sum2). The
 * total is as accurate as if the terms were added in twice the precision. Start from {0}. */
#ifndef EW_SUM_H
#define EW_SUM_H

#include <math.h>

typedef struct {
    double rounded, lost;
} ew_sum;

static inline ew_sum ew_sum_plus(ew_sum sum, double term)
{
    double rounded = sum.rounded + term, taken = rounded - sum.rounded;
    return (ew_sum){rounded, sum.lost + ((sum.rounded - (rounded - taken)) + (term - taken))};
}

/* The sum and one more term, which may cancel it. An overflow gives infinity, not NaN. */
static inline double ew_sum_total(ew_sum sum, double last)
{
    sum = ew_sum_plus(sum, last);
    return isnan(sum.lost) ? sum.rounded : sum.rounded + sum.lost;
}

#endif
