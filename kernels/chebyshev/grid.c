#include "chebyshev/grid.h"

#include <float.h>
#include <math.h>

#include "operator/product.h"

enum {
    RUN = 1024,       /* doubles: still in the first-level cache when they are visited */
    NARROWEST = 15,   /* line that is worth padding */
    FEWEST_LEVELS = 8 /* for a band to be of any use */
};

static const _Alignas(64) double wall[EW_GRID_WIDEST + EW_GRID_ALIGN];

bool ew_grid_pads(const expwalk_operator *op)
{
    int32_t width = op->stencil.points[0];
    return op->kind == EW_STENCIL && width >= NARROWEST && width <= EW_GRID_WIDEST;
}

/* The lines of a flat box are its levels. A gap of zeros lies between levels. It is their wall; and
 * without its odd length, the levels of a power-of-two box would all compete for the same cache
 * sets. */
static ew_grid padded_box(const expwalk_operator *op)
{
    const expwalk_stencil *s = &op->stencil;
    int across = s->points[2] > 1 ? 1 : 2, up = 3 - across;
    ptrdiff_t stride = (ptrdiff_t)(s->points[0] / EW_GRID_ALIGN + 1) * EW_GRID_ALIGN;
    int32_t lines = s->points[across];
    return (ew_grid){.op = op,
                     .padded = true,
                     .local = true,
                     .width = s->points[0],
                     .lines = lines,
                     .levels = s->points[up],
                     .run = stride < RUN ? (int32_t)(RUN / stride) : 1,
                     .line_stride = stride,
                     .level_stride = stride * (lines + 1 + lines / 32) + EW_GRID_ALIGN,
                     .neighbour = {s->neighbour[0], s->neighbour[across], s->neighbour[up]}};
}

static int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* The largest |i - j| of an entry. A block's may be any. */
static int32_t bandwidth(const expwalk_operator *op, int threads)
{
    const int32_t *points = op->stencil.points, *start = op->row_start;
    if (op->kind == EW_BLOCK)
        return INT32_MAX;
    if (op->kind == EW_STENCIL)
        return points[2] > 1 ? points[0] * points[1] : points[1] > 1 ? points[0] : 1;
    int32_t band = 1;
#pragma omp parallel for reduction(max : band) num_threads(threads)
    for (int32_t i = 0; i < op->n; i++)
        if (start[i] < start[i + 1])
            band =
                larger(band, larger(i - op->columns[start[i]], op->columns[start[i + 1] - 1] - i));
    return band;
}

ew_grid ew_grid_of(const expwalk_operator *op, int threads)
{
    if (ew_grid_pads(op))
        return padded_box(op);
    ew_grid grid = {.op = op, .width = EW_CHUNK, .run = 1, .line_stride = EW_CHUNK};
    int32_t band = bandwidth(op, threads);
    grid.local = band <= EW_CHUNK || band <= op->n / FEWEST_LEVELS;
    grid.lines = grid.local ? (band - 1) / EW_CHUNK + 1 : 1;
    grid.level_stride = grid.lines * grid.line_stride;
    grid.levels = (int32_t)((op->n - 1) / grid.level_stride + 1);
    return grid;
}

typedef struct {
    double centre, along, across, up, floor;
} weights;

/* Inlined with constant flags, so that each combination gets a loop without tests. A `plain`
 * stencil has the same weight for all neighbours, and none for the centre. */
static inline __attribute__((always_inline)) void update_run(const ew_grid *grid, weights w,
                                                             int32_t level, ptrdiff_t count,
                                                             const double *x, double *restrict y,
                                                             bool plain, bool floored)
{
    const double *south = x - grid->line_stride, *north = x + grid->line_stride;
    const double *below = level > 0 ? x - grid->level_stride : wall;
    const double *above = level + 1 < grid->levels ? x + grid->level_stride : wall;
#pragma omp simd simdlen(EW_GRID_ALIGN)
    for (ptrdiff_t i = 0; i < (count & -EW_GRID_ALIGN); i++) {
        double on_line = x[i - 1] + x[i + 1];
        double on_level = south[i] + north[i], off_level = below[i] + above[i];
        double sum = plain ? w.along * ((on_line + on_level) + off_level) - y[i]
                           : ((w.centre * x[i] - y[i]) + w.along * on_line) +
                                 (w.across * on_level + w.up * off_level);
        y[i] = floored ? (sum + w.floor) - w.floor : sum;
    }
}

/* One loop runs across the padding, and the zeros at both its ends are put back. Without a source
 * the shift cancels the centre, up to rounding. */
EW_CLONES static void update_padded(const ew_grid *grid, const ew_grid_step *step,
                                    ew_grid_span span, int32_t lines, const double *x,
                                    double *restrict y)
{
    const double *a = grid->neighbour;
    weights w = {step->scale * grid->op->stencil.centre + step->shift, step->scale * a[0],
                 step->scale * a[1], step->scale * a[2], step->floor};
    bool plain =
        a[0] == a[1] && a[0] == a[2] && fabs(w.centre) <= 2 * DBL_EPSILON * fabs(step->shift);
    ptrdiff_t count = (lines - 1) * grid->line_stride + span.end - span.begin + EW_GRID_ALIGN - 1;
    if (plain && w.floor > 0)
        update_run(grid, w, span.level, count, x, y, true, true);
    else if (plain)
        update_run(grid, w, span.level, count, x, y, true, false);
    else if (w.floor > 0)
        update_run(grid, w, span.level, count, x, y, false, true);
    else
        update_run(grid, w, span.level, count, x, y, false, false);
    for (ptrdiff_t line = 0; span.end == grid->width && line < lines; line++) {
        double *start = y + line * grid->line_stride - span.begin;
        start[grid->width] = start[grid->line_stride - 1] = 0;
    }
}

EW_CLONES static void combine(ew_grid_step step, int32_t count, const double *product,
                              const double *x, double *restrict y)
{
#pragma omp simd
    for (int32_t i = 0; i < count; i++) {
        double sum = (step.scale * product[i] + step.shift * x[i]) + step.sign * y[i];
        y[i] = (sum + step.floor) - step.floor;
    }
}

static void update_rows(const ew_grid *grid, const ew_grid_step *step, int32_t first, int32_t count,
                        const double *x, double *y)
{
    _Alignas(64) double product[EW_CHUNK];
    for (int32_t i = 0; !grid->local && i < count; i += EW_GRID_ALIGN)
        __builtin_prefetch(y + first + i, 1); /* from memory, while the product is made */
    ew_slices_product(&grid->slices, grid->op, x, first, count, product);
    combine(*step, count, product, x + first, y + first);
}

/* A stencil is symmetric, so its sign is -1. */
void ew_grid_update(const ew_grid *grid, const ew_grid_step *step, ew_grid_span span, int32_t lines,
                    const double *x, double *y)
{
    ptrdiff_t offset = ew_grid_offset(grid, span);
    if (grid->padded)
        update_padded(grid, step, span, lines, x + offset, y + offset);
    else
        update_rows(grid, step, (int32_t)offset, span.end - span.begin, x, y);
}
