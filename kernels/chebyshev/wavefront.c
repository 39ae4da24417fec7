/* Temporal blocking by wavefronts (Wellein, Hager, Zeiser, Wittmann and Fehske, 2009; for stored
 * rows, Alappat, Hager, Schenk and Wellein, "Level-based blocking for sparse matrices", 2023).
 *
 * A step on one level needs the step before it on three. So a front moves up the levels, with each
 * step one level behind the last, and finds all but its first level in the cache. A stencil's
 * planes are too large for that, and are cut into tiles, which lean back one line a step.
 *
 * Each thread takes a slab of levels, which loses a level at both ends with each step. The wedges
 * that this leaves between the slabs are filled afterwards. */
#include "chebyshev/wavefront.h"

#include <stdlib.h>
#include <string.h>

#include "operator/product.h"

enum {
    TILE = 1 << 14,    /* unknowns: long enough for the hardware to prefetch */
    FLOOR_PERIOD = 16, /* steps; in between, too few numbers fall from the floor to matter */
    SLABS_A_THREAD = 4 /* at most: they even out unequal work */
};

static const double front_bytes = 16e6; /* of stored rows that the last cache is trusted to hold */

/* Step s of a pass covers levels low + s * slope to high - s * slope - 1. */
typedef struct {
    int32_t low, high, slope;
} slab;

typedef struct {
    int steps;
    ew_visitor *visit;
    const void *context;
    ew_grid_span focus;
} pass;

static int clamp(double x, int least, int most)
{
    return x < least ? least : x > most ? most : (int)x;
}

ew_wavefront ew_wavefront_plan(const expwalk_operator *op, int threads)
{
    threads = ew_product_threads(op, threads);
    ew_wavefront w = {.grid = ew_grid_of(op, threads)};
    const ew_grid *grid = &w.grid;
    w.threads = clamp(threads, 1, grid->levels);
    double depth = EW_WAVEFRONT_DEEPEST;
    if (!grid->padded) {
        double bytes = 16.0 * op->n + (op->kind == EW_SPARSE ? ew_operator_bytes(op) : 0);
        depth = grid->local ? front_bytes / (bytes / grid->levels) : 1;
    }
    int thickest = w.threads > 1 ? grid->levels / w.threads / 2 : EW_WAVEFRONT_DEEPEST;
    w.depth = clamp(depth, 1, clamp(thickest, 1, EW_WAVEFRONT_DEEPEST));
    w.depth -= w.depth > 1 && w.depth % 2;
    w.batch = w.depth > 1 ? w.depth : 2;
    w.tile = grid->padded ? clamp((double)TILE / (double)grid->line_stride, w.depth, TILE)
                          : grid->lines + w.depth;
    return w;
}

/* With the zeros before and after it, and an offset against cache conflicts. */
static size_t vector_length(const ew_grid *grid)
{
    return (size_t)(grid->level_stride * grid->levels + 2 * grid->line_stride + EW_GRID_ALIGN);
}

static size_t sum_count(const ew_wavefront *w)
{
    return (size_t)w->grid.levels * (size_t)w->batch * EW_WAVEFRONT_SUMS;
}

double ew_wavefront_bytes(const ew_wavefront *w)
{
    return (double)(2 * vector_length(&w->grid) * sizeof(double) + sum_count(w) * sizeof(ew_sum));
}

expwalk_code ew_wavefront_allocate(ew_wavefront *w, expwalk_error *error)
{
    size_t length = vector_length(&w->grid), stride = (size_t)w->grid.level_stride;
    w->sums = ew_allocate(sum_count(w), sizeof *w->sums, error);
    w->memory = w->sums ? ew_allocate(2 * length, sizeof(double), error) : NULL;
    if (!w->memory)
        return EXPWALK_EMEMORY;
    for (int i = 0; i < 2; i++) {
        size_t line = (size_t)w->grid.line_stride;
        w->p[i] = w->memory + i * length + line;
        memset(w->p[i] - line, 0, line * sizeof(double));
        memset(w->p[i] + stride * w->grid.levels, 0, line * sizeof(double));
#pragma omp parallel for num_threads(w->threads)
        for (int32_t level = 0; level < w->grid.levels; level++)
            memset(w->p[i] + level * stride, 0, stride * sizeof(double));
    }
    return EXPWALK_OK;
}

void ew_wavefront_free(ew_wavefront *w)
{
    ew_slices_free(&w->grid.slices);
    free(w->memory);
    free(w->sums);
}

/* A level's lines come in the same order at every step, and on one thread. */
static ew_sum *sums_of(const ew_wavefront *w, int32_t level, int32_t k)
{
    return w->sums + ((ptrdiff_t)level * w->batch + k % w->batch) * EW_WAVEFRONT_SUMS;
}

double ew_wavefront_total(const ew_wavefront *w, int32_t k, int which)
{
    ew_sum total = {0};
    for (int32_t level = 0; level < w->grid.levels; level++)
        total = ew_sum_plus(total, ew_sum_total(sums_of(w, level, k)[which], 0));
    return ew_sum_total(total, 0);
}

static ew_piece piece_of(const ew_wavefront *w, ew_grid_span span, int32_t k, ew_sum *sums)
{
    ptrdiff_t offset = ew_grid_offset(&w->grid, span);
    return (ew_piece){k,
                      (int32_t)ew_grid_unknown(&w->grid, span),
                      span.end - span.begin,
                      w->p[k % 2] + offset,
                      w->p[1 - k % 2] + offset,
                      sums};
}

void ew_wavefront_visit(ew_wavefront *w, ew_visitor *visit, const void *context)
{
    memset(w->sums, 0, sum_count(w) * sizeof *w->sums);
#pragma omp parallel for num_threads(w->threads)
    for (int32_t level = 0; level < w->grid.levels; level++)
        for (int32_t line = 0; line < w->grid.lines; line++) {
            ew_grid_span span = ew_grid_line(&w->grid, level, line);
            if (span.end == 0)
                break;
            ew_piece piece = piece_of(w, span, w->k, sums_of(w, level, w->k));
            visit(context, &piece);
        }
}

/* The part of a line that is at most `reach` products away from the focus. */
static ew_grid_span within(const ew_grid *grid, ew_grid_span span, ew_grid_span focus, int reach)
{
    reach -= abs(span.level - focus.level) + (grid->padded ? abs(span.line - focus.line) : 0);
    if (reach < 0)
        span.end = 0;
    else if (grid->padded) {
        span.begin = clamp(focus.begin - reach, 0, span.end) & -EW_GRID_ALIGN;
        span.end = clamp((focus.begin + reach + EW_GRID_ALIGN) & -EW_GRID_ALIGN, 0, span.end);
    }
    return span;
}

/* Makes p_k on a tile of a level. */
static void step_tile(const ew_wavefront *w, const pass *p, int32_t k, int32_t level, int32_t first)
{
    const ew_grid *grid = &w->grid;
    ew_grid_step step = w->step;
    if (k == 1) {
        step.scale /= 2;
        step.shift /= 2;
    }
    step.floor = k % FLOOR_PERIOD < 2 ? step.floor : 0;
    ew_sum *sums = sums_of(w, level, k);
    bool focused = w->horizon > 0 && grid->local, visits = k % 2 || !w->visits_odd;
    int32_t end = first + w->tile < grid->lines ? first + w->tile : grid->lines;
    for (int32_t line = first > 0 ? first : 0, lines; line < end; line += lines) {
        lines = focused ? 1 : end - line < grid->run ? end - line : grid->run;
        ew_grid_span span = ew_grid_line(grid, level, line);
        if (focused)
            span = within(grid, span, p->focus, w->horizon - k);
        if (span.end == 0)
            continue;
        ew_grid_update(grid, &step, span, lines, w->p[1 - k % 2], w->p[k % 2]);
        for (; visits && span.line < line + lines; span.line++) {
            ew_piece piece = piece_of(w, span, k, sums);
            p->visit(p->context, &piece);
        }
    }
}

static void sweep(const ew_wavefront *w, const pass *p, slab part)
{
    for (int32_t line = 0; line < w->grid.lines + p->steps - 1; line += w->tile)
        for (int32_t front = part.low; front < part.high + 2 * p->steps; front++)
            for (int s = 0; s < p->steps; s++) {
                int32_t level = front - s, lost = s * part.slope;
                if (level >= part.low + lost && level < part.high - lost && level >= 0 &&
                    level < w->grid.levels)
                    step_tile(w, p, w->k + 1 + s, level, line - s);
            }
}

static void sweep_in_slabs(const ew_wavefront *w, const pass *p)
{
    int64_t levels = w->grid.levels;
    int slabs = w->threads * clamp((double)levels / w->threads / 4 / w->depth, 1, SLABS_A_THREAD);
#pragma omp parallel num_threads(w->threads)
    {
#pragma omp for schedule(dynamic)
        for (int i = 0; i < slabs; i++)
            sweep(w, p,
                  (slab){(int32_t)(levels * i / slabs), (int32_t)(levels * (i + 1) / slabs), 1});
#pragma omp for schedule(dynamic) nowait
        for (int i = 0; i <= slabs; i++)
            sweep(w, p, (slab){(int32_t)(levels * i / slabs), (int32_t)(levels * i / slabs), -1});
    }
}

void ew_wavefront_advance(ew_wavefront *w, int steps, ew_visitor *visit, const void *context)
{
    int32_t line = w->focus / w->grid.width, lines = w->grid.lines;
    pass p = {0, visit, context, {line / lines, line % lines, w->focus % w->grid.width, 0}};
    memset(w->sums, 0, sum_count(w) * sizeof *w->sums);
    for (; steps > 0; steps -= p.steps) {
        p.steps = steps < w->depth ? steps : w->depth;
        ew_product_prepare(w->grid.op, w->p[w->k % 2]);
        if (w->threads > 1)
            sweep_in_slabs(w, &p);
        else
            sweep(w, &p, (slab){0, w->grid.levels, 0});
        w->k += p.steps;
    }
}
