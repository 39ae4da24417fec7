/* The product of a block: each entry of the base is read once for all the columns. */
#include <stddef.h>
#include <string.h>

#include "operator/block.h"
#include "operator/callback.h"
#include "operator/clones.h"

enum {
    AHEAD = 32 /* entries between a prefetch and its use */
};

typedef enum {
    ONES,
    REAL,
    COMPLEX
} value_kind;

/* Inlined with constants, so that each combination gets a loop in registers. A complex entry's two
 * parts are summed apart, and meet at the end of the row. */
static inline __attribute__((always_inline)) void gather(const expwalk_operator *base,
                                                         const double *x, int32_t first,
                                                         int32_t count, double *restrict y,
                                                         int width, value_kind kind)
{
    const int32_t *start = base->row_start + first, *columns = base->columns;
    int64_t ahead = start[count] < base->entries - AHEAD ? AHEAD : 0;
    for (ptrdiff_t i = 0; i < count; i++) {
        double real[EW_WIDEST_BLOCK] = {0}, imaginary[EW_WIDEST_BLOCK] = {0};
        for (int64_t k = start[i]; k < start[i + 1]; k++) {
            const double *row = x + (ptrdiff_t)columns[k] * width;
            double a = kind == ONES ? 1 : base->values[kind == COMPLEX ? 2 * k : k];
            double b = kind == COMPLEX ? base->values[2 * k + 1] : 0;
            __builtin_prefetch(x + (ptrdiff_t)columns[k + ahead] * width, 0, 2);
#pragma GCC unroll 8
            for (int j = 0; j < width; j++) {
                real[j] += a * row[j];
                imaginary[j] += b * row[j];
            }
        }
#pragma GCC unroll 8
        for (int j = 0; j < width; j++)
            y[i * width + j] = kind != COMPLEX ? real[j]
                               : j % 2         ? real[j] + imaginary[j - 1]
                                               : real[j] - imaginary[j + 1];
    }
}

static inline __attribute__((always_inline)) void gather_any(const expwalk_operator *base,
                                                             const double *x, int32_t first,
                                                             int32_t count, double *y, int width)
{
    if (base->is_complex)
        gather(base, x, first, count, y, width, COMPLEX);
    else if (base->values)
        gather(base, x, first, count, y, width, REAL);
    else
        gather(base, x, first, count, y, width, ONES);
}

/* One real column of stored rows needs no block. */
EW_CLONES static void multiply(const expwalk_operator *base, const double *x, int32_t first,
                               int32_t count, double *y, int width)
{
    if (width == 2)
        gather_any(base, x, first, count, y, 2);
    else if (width == 4)
        gather_any(base, x, first, count, y, 4);
    else
        gather_any(base, x, first, count, y, EW_WIDEST_BLOCK);
}

/* y = factor y + shift x */
EW_CLONES static void scale(const ew_block_layout *block, const double *x, int32_t count,
                            double *restrict y)
{
    double a = block->factor[0], b = block->factor[1], c = block->shift[0], d = block->shift[1];
    if (b == 0 && d == 0) {
#pragma omp simd
        for (int32_t i = 0; i < (a == 1 && c == 0 ? 0 : count); i++)
            y[i] = a * y[i] + c * x[i];
        return;
    }
    /* Only sums, since a compiler may fuse an alternating sum and difference with its products. */
    double minus_b = -b, minus_d = -d;
#pragma omp simd
    for (ptrdiff_t i = 0; i < count; i += 2) {
        double real = y[i], imaginary = y[i + 1];
        y[i] = (a * real + minus_b * imaginary) + (c * x[i] + minus_d * x[i + 1]);
        y[i + 1] = (a * imaginary + b * real) + (c * x[i + 1] + d * x[i]);
    }
}

void ew_block_prepare(const expwalk_operator *block, const double *x)
{
    ew_staging *staging = block->block.staging;
    if (staging && !staging->code)
        staging->code = ew_callback_apply(&block->block.base->callback.product, block->block.width,
                                          x, staging->y, &staging->error);
}

void ew_block_rows(const expwalk_operator *block, const double *x, int32_t first, int32_t count,
                   double *y)
{
    const ew_block_layout *b = &block->block;
    if (b->staging)
        memcpy(y, b->staging->y + first, (size_t)count * sizeof *y);
    else
        multiply(b->base, x, first / b->width, count / b->width, y, b->width);
    scale(b, x + first, count, y);
}
