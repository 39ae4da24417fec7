#include "operator/product.h"

#include <stddef.h>

enum {
    AHEAD = 64,              /* entries between a prefetch and its use */
    CACHED_ROWS = 1 << 18,   /* a shorter x stays in cache, where prefetching only costs */
    WORK_A_THREAD = 1 << 16, /* rows and entries that repay waking a thread */
};

static void row_sums(const expwalk_operator *op, int32_t first, int32_t count, double *y)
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
                __builtin_prefetch(x + columns[k + AHEAD]);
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

/* The four lines beside a line along x. One outside the box has weight 0 and offset 0. */
typedef struct {
    double weight[4];
    ptrdiff_t offset[4];
} sides;

static inline sides sides_of(const expwalk_stencil *s, int32_t y, int32_t z)
{
    ptrdiff_t row = s->points[0], plane = row * s->points[1];
    bool south = y > 0, north = y + 1 < s->points[1], below = z > 0, above = z + 1 < s->points[2];
    return (sides){{south ? s->neighbour[1] : 0, north ? s->neighbour[1] : 0,
                    below ? s->neighbour[2] : 0, above ? s->neighbour[2] : 0},
                   {south ? -row : 0, north ? row : 0, below ? -plane : 0, above ? plane : 0}};
}

static inline double stencil_point(const expwalk_stencil *s, const sides *beside, const double *x,
                                   double along)
{
    const double *w = beside->weight;
    const ptrdiff_t *o = beside->offset;
    return (s->centre * x[0] + s->neighbour[0] * along) +
           ((w[0] * x[o[0]] + w[1] * x[o[1]]) + (w[2] * x[o[2]] + w[3] * x[o[3]]));
}

/* Points begin to end - 1 of the line that starts at x; y[0] is for point `begin`. */
static inline __attribute__((always_inline)) void stencil_line(expwalk_stencil s, sides beside,
                                                               const double *x, int32_t begin,
                                                               int32_t end, double *restrict y)
{
    int32_t last = s.points[0] - 1, low = begin > 0 ? begin : 1, high = end < last ? end : last;
    if (begin == 0)
        y[0] = stencil_point(&s, &beside, x, last ? x[1] : 0);
#pragma omp simd
    for (ptrdiff_t i = low; i < high; i++)
        y[i - begin] = stencil_point(&s, &beside, x + i, x[i - 1] + x[i + 1]);
    if (end > last && last > 0)
        y[last - begin] = stencil_point(&s, &beside, x + last, x[last - 1]);
}

static void stencil_line_sums(const expwalk_stencil *s, sides beside, int32_t begin, int32_t end,
                              double *y)
{
    const double *w = beside.weight;
    for (int32_t i = begin; i < end; i++)
        y[i - begin] = (s->centre + s->neighbour[0] * ((i > 0) + (i + 1 < s->points[0]))) +
                       ((w[0] + w[1]) + (w[2] + w[3]));
}

EW_CLONES static void stencil_rows(const expwalk_stencil *s, const double *x, int32_t first,
                                   int32_t count, double *y)
{
    int32_t width = s->points[0], line = first / width, begin = first % width;
    for (int32_t done = 0; done < count; line++, begin = 0) {
        int32_t length = count - done < width - begin ? count - done : width - begin;
        sides beside = sides_of(s, line % s->points[1], line / s->points[1]);
        if (x)
            stencil_line(*s, beside, x + (ptrdiff_t)line * width, begin, begin + length, y + done);
        else
            stencil_line_sums(s, beside, begin, begin + length, y + done);
        done += length;
    }
}

void ew_product_rows(const expwalk_operator *op, const double *x, int32_t first, int32_t count,
                     double *y)
{
    if (op->kind == EW_STENCIL)
        stencil_rows(&op->stencil, x, first, count, y);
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
    const int32_t block = 16 * EW_CHUNK;
#pragma omp parallel for schedule(guided) num_threads(ew_product_threads(op, threads))
    for (int64_t first = 0; first < op->n; first += block) {
        int32_t left = op->n - (int32_t)first;
        ew_product_rows(op, x, (int32_t)first, left < block ? left : block, y + first);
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
