/* A constant source's integral over many stays at once, at a cost that does not depend on the
 * level. Terms are summed from the largest down, so nothing overflows before the answer does. */
#include "walk/isa/source.h"

/* e^x - 1 for x <= 0, given e^x. */
static inline reals less_one(reals x, reals power)
{
    reals series =
        x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120 + x / 720)))));
    return if_less(all(-0.01), x, series, power - 1);
}

static inline reals is_odd(reals whole_number)
{
    return whole_number - 2 * whole(whole_number * 0.5);
}

/* In steps, as are the other sums. */
static inline reals exact_integral(reals length, reals slope, reals exponent)
{
    reals rise = if_less(all(0), slope, slope * length, all(0));
    reals fall = if_less(all(0), slope, -rise, slope * length);
    reals mean = if_less(fall, all(0), less_one(fall, reals_exp(fall)) / fall, all(1));
    return reals_exp(exponent + rise) * mean * length;
}

/* Simpson's weights are 1 - (-1)^n / 3, less 1/3 at either end of the interval, so the sum over the
 * stay's grid points is two geometric series. */
static inline reals simpson_sum(reals from, reals to, reals slope, reals exponent, double spacing,
                                double end)
{
    reals zero = all(0), one = all(1), last = whole(to * (1 / spacing));
    reals first = if_less(zero, from, whole(from * (1 / spacing)) + 1, zero);
    reals mark = if_less(zero, from, first - 0.5, zero), count = last - first + 1;
    reals top = if_less(zero, slope, last, first), bottom = first + last - top;
    reals decay = if_less(zero, slope, -slope, slope) * spacing;
    reals ratio = reals_exp(decay), smallest = reals_exp(decay * (count - 1));
    reals beyond = smallest * ratio, gap = less_one(decay, ratio);
    reals plain = if_less(gap, zero, less_one(decay * count, beyond) / gap, count);
    reals alternating =
        (1 + (2 * is_odd(count) - 1) * beyond) / (1 + ratio) * (1 - 2 * is_odd(top));
    reals ends =
        if_less(zero, top * (end / spacing - top), zero, one) +
        if_less(zero, bottom * (end / spacing - bottom), zero, if_less(one, count, smallest, zero));
    reals largest = reals_exp(exponent + slope * spacing * (top - mark));
    return if_less(zero, count, spacing * largest * (plain - (alternating + ends) * (1.0 / 3)),
                   zero);
}

void NAMED(ew_integrate_stays)(ew_walk *walk, forced_stays *stays)
{
    const ew_interval *interval = &walk->interval;
    for (int i = 0; i < stays->count; i += WIDTH) {
        reals from = load_reals(stays->from + i), to = load_reals(stays->to + i);
        reals length = load_reals(stays->length + i), slope = load_reals(stays->slope + i);
#pragma GCC unroll 2
        for (int second = 0; second < 2; second++) {
            int spacing = ew_rule_spacing(interval->rule, second);
            reals exponent = load_reals(stays->exponent[second] + i), integral = all(0);
            if (spacing)
                integral = simpson_sum(from, to, slope, exponent, second + 1, interval->steps);
            else if (second < ew_rule_integrals(interval->rule))
                integral = exact_integral(length, slope, exponent);
            store_reals(stays->exponent[second] + i, integral * interval->h);
        }
    }
    ew_forcing_constant(walk, stays->key, stays->exponent[0], stays->exponent[1], stays->count);
    stays->count = 0;
}
