#include "chebyshev/grid.h"

#include "operator/product.h"

enum {
    NARROWEST = 15,   /* line that is worth padding */
    FEWEST_LEVELS = 8 /* for a band to be of any use */
};

static const _Alignas(64) double wall[EW_GRID_WIDEST + EW_GRID_ALIGN];

bool ew_grid_pads(const expwalk_operator *op)
{
    int32_t width = op->stencil.points[0];
    return op->kind == EW_STENCIL && width >= NARROWEST && width <= EW_GRID_WIDEST;
}

/* The lines of a flat box are its levels. A gap lies between levels, or
 * those of a power-of-two box would all compete for the same cache sets. */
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
                     .line_stride = stride,
                     .level_stride = stride * (lines + lines / 32) + EW_GRID_ALIGN,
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
    ew_grid grid = {.op = op, .width = EW_CHUNK, .line_stride = EW_CHUNK};
    int32_t band = bandwidth(op, threads);
    grid.local = band <= EW_CHUNK || band <= op->n / FEWEST_LEVELS;
    grid.lines = grid.local ? (band - 1) / EW_CHUNK + 1 : 1;
    grid.level_stride = grid.lines * grid.line_stride;
    grid.levels = (int32_t)((op->n - 1) / grid.level_stride + 1);
    return grid;
}

/* Inlined with constant flags, so that each combination gets a loop without tests. */
static inline __attribute__((always_inline)) void
update_line(const ew_grid *grid, const ew_grid_step *step, ew_grid_span span, const double *x,
            double *restrict y, bool isotropic, bool floored)
{
    const double *south = span.line > 0 ? x - grid->line_stride : wall;
    const double *north = span.line + 1 < grid->lines ? x + grid->line_stride : wall;
    const double *below = span.level > 0 ? x - grid->level_stride : wall;
    const double *above = span.level + 1 < grid->levels ? x + grid->level_stride : wall;
    double centre = step->scale * grid->op->stencil.centre + step->shift, floor = step->floor;
    double along = step->scale * grid->neighbour[0], across = step->scale * grid->neighbour[1];
    double up = step->scale * grid->neighbour[2];
    ptrdiff_t count = (span.end - span.begin + EW_GRID_ALIGN - 1) & -EW_GRID_ALIGN;
#pragma omp simd simdlen(8)
    for (ptrdiff_t i = 0; i < count; i++) {
        double own = centre * x[i] - y[i], on_line = x[i - 1] + x[i + 1];
        double on_level = south[i] + north[i], off_level = below[i] + above[i];
        double sum = isotropic ? own + along * ((on_line + on_level) + off_level)
                               : (own + along * on_line) + (across * on_level + up * off_level);
        y[i] = floored ? (sum + floor) - floor : sum;
    }
}

/* Whole cache lines are written, so the zeros at both ends of the padding are put back. */
EW_CLONES static void update_padded(const ew_grid *grid, const ew_grid_step *step,
                                    ew_grid_span span, const double *x, double *restrict y)
{
    if (step->floor > 0)
        update_line(grid, step, span, x, y, false, true);
    else if (grid->neighbour[0] == grid->neighbour[1] && grid->neighbour[0] == grid->neighbour[2])
        update_line(grid, step, span, x, y, true, false);
    else
        update_line(grid, step, span, x, y, false, false);
    if (span.end == grid->width)
        y[grid->width - span.begin] = y[grid->line_stride - 1 - span.begin] = 0;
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
void ew_grid_update(const ew_grid *grid, const ew_grid_step *step, ew_grid_span span,
                    const double *x, double *y)
{
    ptrdiff_t offset = ew_grid_offset(grid, span);
    if (grid->padded)
        update_padded(grid, step, span, x + offset, y + offset);
    else
        update_rows(grid, step, (int32_t)offset, span.end - span.begin, x, y);
}
