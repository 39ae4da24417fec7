#include "dense/power.h"

#include <string.h>

#include "krylov/vectors.h"
#include "operator/product.h"

static const double underflow = 0x1p-960; /* below this, the low part of a pair has lost digits */
static const double most_stray = 0.01;

enum {
    CONSERVE_EVERY = 4 /* squarings */
};

static int32_t places(const ew_pattern *pattern)
{
    return pattern->start[pattern->rows];
}

static int copies(const ew_power *p)
{
    return p->shadowed ? 1 + EW_SHADOWS : 1;
}

size_t ew_power_doubles(const ew_pattern *pattern, bool pairs)
{
    return (size_t)pattern->width + (size_t)places(pattern) * (1 + (1 + EW_SHADOWS) * (1U + pairs));
}

ew_power ew_power_in(double *memory, const ew_pattern *pattern, bool pairs)
{
    ptrdiff_t count = places(pattern);
    ew_power p = {.identity = memory, .size = {pattern, memory + pattern->width, NULL}};
    for (ptrdiff_t copy = 0; copy <= EW_SHADOWS; copy++) {
        double *high = p.size.high + (1 + copy * (1 + pairs)) * count;
        p.copies[copy] = (ew_matrix){pattern, high, pairs ? high + count : NULL};
    }
    return p;
}

/* The low parts follow the high ones. */
static int32_t doubles_of(ew_matrix a)
{
    return places(a.pattern) * (a.low ? 2 : 1);
}

void ew_power_clear(ew_power *p, double exponent)
{
    memset(p->identity, 0, (size_t)p->size.pattern->width * sizeof(double));
    memset(p->copies[0].high, 0, (size_t)doubles_of(p->copies[0]) * sizeof(double));
    p->exponent = exponent;
    p->shadowed = false;
}

/* Brings the largest number to the top exponent, and returns the factor. */
static double rescale(ew_power *p)
{
    const ew_pattern *pattern = p->size.pattern;
    double peak = fmax(ew_peak(pattern->rows, p->identity), 0x1p-500);
    for (int copy = 0; copy < copies(p); copy++)
        peak = fmax(peak, ew_peak(places(pattern), p->copies[copy].high));
    if (p->shadowed)
        peak = fmax(peak, ew_peak(places(pattern), p->size.high));
    int shift = EW_TOP_EXPONENT - ilogb(peak);
    double factor = ldexp(1, shift);
    p->exponent -= shift;
    ew_blend(pattern->rows, factor, p->identity, 0, p->identity);
    for (int copy = 0; copy < copies(p); copy++)
        ew_blend(doubles_of(p->copies[copy]), factor, p->copies[copy].high, 0,
                 p->copies[copy].high);
    return factor;
}

void ew_power_add_identity(ew_power *p)
{
    for (int32_t i = 0; i < p->size.pattern->rows; i++)
        p->identity[i] = exp2(-p->exponent);
    rescale(p);
}

EW_CLONES static void add_noise(int32_t count, const double *x, const double *size, double least,
                                uint32_t draw, double *shadow)
{
#pragma omp simd
    for (int32_t place = 0; place < count; place++)
        shadow[place] += (size[place] + least) * ew_noise(x[place], (uint32_t)place, draw);
}

/* size = scale * size + weight * |x| */
EW_CLONES static void add_size(int32_t count, double weight, const double *x, double scale,
                               double *size)
{
#pragma omp simd
    for (int32_t place = 0; place < count; place++)
        size[place] = scale * size[place] + weight * fabs(x[place]);
}

/* Moves S into X where the diagonal has left 1, and must keep its own relative accuracy. */
static void merge_identity(ew_power *p)
{
    for (int32_t i = 0; i < p->size.pattern->rows; i++) {
        int32_t place = ew_pattern_place(p->size.pattern, i, i);
        if (!(p->copies[0].high[place] < -p->identity[i] / 2))
            continue;
        for (int copy = 0; copy <= EW_SHADOWS; copy++)
            ew_matrix_add(p->copies[copy], place, (ew_pair){p->identity[i], 0});
        p->identity[i] = 0;
    }
}

/* Ends a product, for which `size` holds the sizes of the terms that may have cancelled. */
static void disturb(ew_arithmetic *arithmetic, ew_power *p)
{
    int32_t count = places(p->size.pattern);
    const double *x = p->copies[0].high;
    double factor = rescale(p);
    add_size(count, arithmetic->noise, x, arithmetic->noise * factor, p->size.high);
    for (int copy = 1; copy <= EW_SHADOWS; copy++) {
        ew_matrix shadow = p->copies[copy];
        add_noise(count, x, p->size.high, underflow * fmax(factor, 1), ++arithmetic->draws,
                  shadow.low ? shadow.low : shadow.high);
        for (int32_t place = 0; shadow.low && place < count; place++)
            ew_matrix_add(shadow, place, (ew_pair){0, 0});
    }
    merge_identity(p);
    add_size(count, 1, x, 0, p->size.high);
}

void ew_power_shadow(ew_arithmetic *arithmetic, ew_power *p)
{
    for (int copy = 1; copy <= EW_SHADOWS; copy++)
        memcpy(p->copies[copy].high, p->copies[0].high,
               (size_t)doubles_of(p->copies[0]) * sizeof(double));
    memset(p->size.high, 0, (size_t)places(p->size.pattern) * sizeof(double));
    p->shadowed = true;
    disturb(arithmetic, p);
}

/* y_ij = (left_i + right_j) x_ij, which is exact. */
EW_CLONES static void scale_both_sides(const ew_pattern *p, const double *left, const double *right,
                                       const double *x, double *y)
{
    for (int32_t i = 0; i < p->rows; i++) {
        int32_t first = p->start[i], end = p->start[i + 1];
        if (p->columns) {
            for (int32_t place = first; place < end; place++)
                y[place] = (left[i] + right[p->columns[place]]) * x[place];
            continue;
        }
#pragma omp simd
        for (int32_t place = first; place < end; place++)
            y[place] = (left[i] + right[place - first]) * x[place];
    }
}

/* Scales each row or column of S + X so that its conserved sum is 1 again. Without this, rounding
 * in that sum doubles with each squaring. Where the gain is large, the sum tells nothing. */
static void conserve(const ew_arithmetic *arithmetic, const ew_power *p, ew_matrix x)
{
    const ew_system *s = arithmetic->system;
    const ew_pattern *pattern = x.pattern;
    bool by_rows = s->conserved == EW_ROW_SUMS;
    double one = exp2(-p->exponent);
    ew_pair *sums = memset(arithmetic->scratch, 0, 3 * (size_t)s->size * sizeof(double));
    double *gains = arithmetic->scratch + 2 * (ptrdiff_t)s->size, *shares = gains;
    for (int32_t i = 0; i < s->size; i++)
        for (int32_t place = pattern->start[i]; place < pattern->start[i + 1]; place++) {
            int32_t j = ew_pattern_column(pattern, i, place);
            int32_t line = by_rows ? i : j, other = by_rows ? j : i;
            ew_pair term = ew_matrix_at(x, place);
            if (other == s->size - 1) {
                gains[line] = term.high;
                sums[line] = ew_pair_plus(sums[line], (ew_pair){-term.high, -term.low});
            } else if (other < s->n || other == s->size - 2) {
                sums[line] = ew_pair_plus(sums[line], term);
            }
        }
    for (int32_t i = 0; i < s->size; i++) {
        double merged = p->identity[i] - one;
        double left = -(merged + x.high[ew_pattern_place(pattern, i, i)]);
        bool tells = i < s->n && fabs(gains[i]) < left / 2 && one > 1;
        shares[i] = tells ? ((sums[i].high + merged) + sums[i].low) / one : 0;
    }
    for (int32_t i = 0; i < s->size; i++)
        for (int32_t place = pattern->start[i]; place < pattern->start[i + 1]; place++) {
            int32_t j = ew_pattern_column(pattern, i, place);
            double entry = x.high[place] + (i == j ? p->identity[i] : 0);
            if ((by_rows ? j : i) < s->n || (by_rows ? j : i) >= s->size - 2)
                ew_matrix_add(x, place, (ew_pair){-shares[by_rows ? i : j] * entry, 0});
        }
}

/* (S + X)(T + Y) = ST + (SY + XT + XY), where S = 0 or X = Y. */
void ew_power_multiply(ew_arithmetic *arithmetic, ew_power *c, const ew_power *a, const ew_power *b)
{
    const ew_pattern *pattern = a->size.pattern;
    bool conserves =
        a == b && arithmetic->system->conserved && ++arithmetic->squarings % CONSERVE_EVERY == 0;
    c->exponent = a->exponent + b->exponent;
    c->shadowed = a->shadowed;
    c->cancels = a->cancels || b->cancels;
    for (int32_t i = 0; i < pattern->rows; i++)
        c->identity[i] = a->identity[i] * b->identity[i];
    for (int copy = 0; copy < copies(a); copy++) {
        ew_matrix x = a->copies[copy], product = c->copies[copy];
        scale_both_sides(pattern, a->identity, b->identity, x.high, product.high);
        if (x.low)
            scale_both_sides(pattern, a->identity, b->identity, x.low, product.low);
        ew_matrix_add_product(product, x, b->copies[copy], arithmetic->scratch,
                              arithmetic->threads);
        if (conserves)
            conserve(arithmetic, c, product);
    }
    if (!c->shadowed)
        return;
    scale_both_sides(pattern, a->identity, b->identity, a->size.high, c->size.high);
    if (c->cancels)
        ew_matrix_add_product(c->size, a->size, b->size, arithmetic->scratch, arithmetic->threads);
    disturb(arithmetic, c);
}

/* Judged on the diagonal, which shows the eigenvalues whatever the scaling of the unknowns. */
bool ew_power_is_lost(const ew_power *p)
{
    double stray = 0, size = exp2(-p->exponent);
    for (int32_t i = 0; i < p->size.pattern->rows; i++) {
        int32_t place = ew_pattern_place(p->size.pattern, i, i);
        size = fmax(size, p->size.high[place]);
        for (int copy = 1; copy <= EW_SHADOWS; copy++)
            stray += fabs(p->copies[copy].high[place] - p->copies[0].high[place]);
    }
    return !(stray <= most_stray * size);
}
