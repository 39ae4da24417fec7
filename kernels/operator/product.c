#include "operator/product.h"

#include <stddef.h>

#include "operator/block.h"

enum {
    LINE = 8,                /* doubles in a cache line */
    AHEAD = 256,             /* entries between a prefetch and its use */
    CACHED_ROWS = 1 << 18,   /* a shorter x stays in cache, where prefetching only costs */
    WORK_A_THREAD = 1 << 16, /* rows and entries that repay waking a thread */
};

EW_CLONES static void row_sums(const expwalk_operator *op, int32_t first, int32_t count, double *y)
{
    const int32_t *start = op->row_start + first;
    if (!op->values) {
#pragma omp simd
        for (int32_t i = 0; i < count; i++)
            y[i] = start[i + 1] - start[i];
        return;
    }
    for (int32_t i = 0; i < count; i++) {
        double sum = 0;
        for (int32_t k = start[i]; k < start[i + 1]; k++)
            sum += op->values[k];
        y[i] = sum;
    }
}

/* Inlined with constant flags, so that each combination gets a loop without tests. */
static inline __attribute__((always_inline)) void gather(const expwalk_operator *op,
                                                         const double *x, int32_t first,
                                                         int32_t count, double *restrict y,
                                                         bool weighted, bool prefetch)
{
    const int32_t *start = op->row_start + first, *columns = op->columns;
    const double *values = op->values;
    int64_t k = start[0];
    for (int32_t i = 0; i < count; i++) {
        double sum = 0;
        for (int64_t end = start[i + 1]; k < end; k++) {
            if (prefetch)
                __builtin_prefetch(x + columns[k + AHEAD], 0, 2);
            sum += weighted ? values[k] * x[columns[k]] : x[columns[k]];
        }
        y[i] = sum;
    }
}

static void sparse_rows(const expwalk_operator *op, const double *x, int32_t first, int32_t count,
                        double *y)
{
    bool prefetch = op->n > CACHED_ROWS && op->row_start[first + count] < op->entries - AHEAD;
    if (!x)
        row_sums(op, first, count, y);
    else if (op->values && prefetch)
        gather(op, x, first, count, y, true, true);
    else if (op->values)
        gather(op, x, first, count, y, true, false);
    else if (prefetch)
        gather(op, x, first, count, y, false, true);
    else
        gather(op, x, first, count, y, false, false);
}

void ew_product_of_degrees(const expwalk_operator *op, double slope, double offset, int32_t first,
                           int32_t count, double *y)
{
    const int32_t *start = op->row_start, *columns = op->columns;
    int64_t k = start[first], ahead = start[first + count] < op->entries - AHEAD ? AHEAD : 0;
    for (int32_t i = 0; i < count; i++) {
        double sum = 0;
        for (int64_t end = start[first + i + 1]; k < end; k++) {
            __builtin_prefetch(start + columns[k + ahead], 0, 2);
            sum += slope * (start[columns[k] + 1] - start[columns[k]]) + offset;
        }
        y[i] = sum;
    }
}

/* The lines beside a line along x, in pairs for y and z. At a wall the one neighbour is taken
 * twice, with half the weight. */
typedef struct {
    double weight[2];
    ptrdiff_t before[2], after[2];
} sides;

static inline sides sides_of(const expwalk_stencil *s, int32_t y, int32_t z)
{
    const int32_t places[2] = {y, z};
    const ptrdiff_t strides[2] = {s->points[0], (ptrdiff_t)s->points[0] * s->points[1]};
    sides beside;
    for (int pair = 0; pair < 2; pair++) {
        bool before = places[pair] > 0, after = places[pair] + 1 < s->points[pair + 1];
        beside.weight[pair] = s->neighbour[pair + 1] / 2 * (before + after);
        beside.before[pair] = strides[pair] * (before ? -1 : after);
        beside.after[pair] = strides[pair] * (after ? 1 : -before);
    }
    return beside;
}

static inline double stencil_point(const expwalk_stencil *s, const sides *beside, const double *x,
                                   double along)
{
    return (s->centre * x[0] + s->neighbour[0] * along) +
           (beside->weight[0] * (x[beside->before[0]] + x[beside->after[0]]) +
            beside->weight[1] * (x[beside->before[1]] + x[beside->after[1]]));
}

/* Rows first to end - 1, which have the same sides. One loop runs across the ends of the lines,
 * and those are put right afterwards. */
static inline __attribute__((always_inline)) void stencil_run(expwalk_stencil s, sides beside,
                                                              const double *x, ptrdiff_t first,
                                                              ptrdiff_t end, double *restrict y)
{
    ptrdiff_t width = s.points[0];
    ptrdiff_t low = first + (first % width == 0), high = end - (end % width == 0);
    for (; low < high && (uintptr_t)(y + (low - first)) % (LINE * sizeof *y); low++)
        y[low - first] = stencil_point(&s, &beside, x + low, x[low - 1] + x[low + 1]);
    for (; low + LINE <= high; low += LINE) {
        __builtin_prefetch(x + low + beside.after[1] + AHEAD);
        __builtin_prefetch(y + (low - first) + AHEAD, 1);
#pragma omp simd
        for (ptrdiff_t i = low; i < low + LINE; i++)
            y[i - first] = stencil_point(&s, &beside, x + i, x[i - 1] + x[i + 1]);
    }
    for (; low < high; low++)
        y[low - first] = stencil_point(&s, &beside, x + low, x[low - 1] + x[low + 1]);
    for (ptrdiff_t left = first - first % width; left < end; left += width) {
        ptrdiff_t right = left + width - 1;
        if (left >= first)
            y[left - first] = stencil_point(&s, &beside, x + left, width > 1 ? x[left + 1] : 0);
        if (right < end && width > 1)
            y[right - first] = stencil_point(&s, &beside, x + right, x[right - 1]);
    }
}

static void stencil_run_sums(const expwalk_stencil *s, sides beside, int32_t first, int32_t end,
                             double *y)
{
    const double *w = beside.weight;
    int32_t width = s->points[0], place = first % width;
    for (int32_t i = first; i < end; i++) {
        y[i - first] =
            (s->centre + s->neighbour[0] * ((place > 0) + (place + 1 < width))) + 2 * (w[0] + w[1]);
        place = place + 1 < width ? place + 1 : 0;
    }
}

/* With AVX-512 nearly every load would cross a cache line, which measures a third slower. */
EW_NARROW_CLONES static void stencil_rows(const expwalk_stencil *s, const double *x, int32_t first,
                                          int32_t count, double *y)
{
    int32_t width = s->points[0], depth = s->points[1];
    for (int32_t row = first, end; row < first + count; row = end) {
        int32_t line = row / width, place = line % depth;
        int32_t lines = place > 0 && place + 1 < depth ? depth - 1 - place : 1;
        end = (line + lines) * width < first + count ? (line + lines) * width : first + count;
        sides beside = sides_of(s, place, line / depth);
        if (x)
            stencil_run(*s, beside, x, row, end, y + (row - first));
        else
            stencil_run_sums(s, beside, row, end, y + (row - first));
    }
}

void ew_product_prepare(const expwalk_operator *op, const double *x)
{
    if (op->kind == EW_BLOCK)
        ew_block_prepare(op, x);
}

void ew_product_rows(const expwalk_operator *op, const double *x, int32_t first, int32_t count,
                     double *y)
{
    if (op->kind == EW_STENCIL)
        stencil_rows(&op->stencil, x, first, count, y);
    else if (op->kind == EW_BLOCK)
        ew_block_rows(op, x, first, count, y);
    else
        sparse_rows(op, x, first, count, y);
}

int ew_product_threads(const expwalk_operator *op, int threads)
{
    int64_t useful = 1 + (op->n + op->entries) / WORK_A_THREAD;
    return useful < threads ? (int)useful : threads;
}

void ew_product(const expwalk_operator *op, const double *x, double *y, int threads)
{
#pragma omp parallel for schedule(guided) num_threads(ew_product_threads(op, threads))
    for (int64_t first = 0; first < op->n; first += EW_CHUNK) {
        int32_t left = op->n - (int32_t)first;
        ew_product_rows(op, x, (int32_t)first, left < EW_CHUNK ? left : EW_CHUNK, y + first);
    }
}

long double ew_product_extended(const expwalk_operator *op, const long double *x, int32_t i)
{
    long double sum = 0;
    if (op->kind == EW_SPARSE) {
        for (int32_t k = op->row_start[i]; k < op->row_start[i + 1]; k++)
            sum += ew_entry_value(op, k) * x[op->columns[k]];
        return sum;
    }
    const expwalk_stencil *s = &op->stencil;
    int32_t stride = 1;
    for (int axis = 0; axis < 3; axis++) {
        int32_t place = i / stride % s->points[axis];
        if (place > 0)
            sum += s->neighbour[axis] * x[i - stride];
        if (place + 1 < s->points[axis])
            sum += s->neighbour[axis] * x[i + stride];
        stride *= s->points[axis];
    }
    return sum + s->centre * x[i];
}
