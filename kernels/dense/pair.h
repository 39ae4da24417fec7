/* Double-double arithmetic (Dekker 1971): a number as the unevaluated sum of two doubles. */
#ifndef EW_PAIR_H
#define EW_PAIR_H

#include <math.h>

typedef struct {
    double high, low;
} ew_pair;

/* a + b, exactly (Knuth's TwoSum). */
static inline ew_pair ew_two_sum(double a, double b)
{
    double sum = a + b, taken = sum - a;
    return (ew_pair){sum, (a - (sum - taken)) + (b - taken)};
}

/* These two leave `low` unnormalised; ew_two_sum(high, low) mends that. */
static inline ew_pair ew_pair_plus(ew_pair a, ew_pair b)
{
    ew_pair sum = ew_two_sum(a.high, b.high);
    return (ew_pair){sum.high, a.low + (sum.low + b.low)};
}

static inline ew_pair ew_pair_times(ew_pair a, ew_pair b)
{
    double product = a.high * b.high;
    return (ew_pair){product,
                     fma(a.low, b.high, fma(a.high, b.low, fma(a.high, b.high, -product)))};
}

static inline ew_pair ew_pair_over(ew_pair a, double b)
{
    double quotient = a.high / b;
    return ew_two_sum(quotient, (fma(-quotient, b, a.high) + a.low) / b);
}

#endif
