/* The unknowns as levels of lines, such that a row of A reaches only its own level and the two
 * beside it; and one step of a three-term recurrence on one line.
 *
 * For a stencil the levels are planes, and the lines run along x. They are padded with zeros, so
 * that each starts a cache line and its ends need no test. Otherwise a level is as many
 * consecutive rows as the bandwidth, and a line is EW_CHUNK of them. */
#ifndef EW_GRID_H
#define EW_GRID_H

#include "operator/slices.h"

enum {
    EW_GRID_ALIGN = 8,    /* doubles in a cache line */
    EW_GRID_WIDEST = 4096 /* line */
};

typedef struct {
    const expwalk_operator *op;
    bool padded;
    bool local; /* if not, rows reach any level */
    /* Unknown place + width * (line + lines * level) is at
     * place + line_stride * line + level_stride * level. */
    int32_t width, lines, levels;
    int32_t run; /* whole lines that an update may take at once */
    ptrdiff_t line_stride, level_stride;
    double neighbour[3]; /* if padded: a_ij along a line, across lines, and across levels */
    ew_slices slices;    /* of stored rows, if the owner of the grid has made them */
} ew_grid;

/* y = scale Ax + shift x + sign y, rounded to a multiple of about 2^-53 floor. That keeps
 * subnormal numbers, which are slow, out of the vectors. */
typedef struct {
    double scale, shift, sign, floor;
} ew_grid_step;

/* Places begin to end - 1 of a line. */
typedef struct {
    int32_t level, line, begin, end;
} ew_grid_span;

bool ew_grid_pads(const expwalk_operator *op);
ew_grid ew_grid_of(const expwalk_operator *op, int threads);

static inline int64_t ew_grid_unknown(const ew_grid *grid, ew_grid_span span)
{
    return span.begin + grid->width * (span.line + (int64_t)grid->lines * span.level);
}

/* The whole line, which is empty past the last unknown. */
static inline ew_grid_span ew_grid_line(const ew_grid *grid, int32_t level, int32_t line)
{
    ew_grid_span span = {level, line, 0, grid->width};
    int64_t left = grid->op->n - ew_grid_unknown(grid, span);
    if (left < span.end)
        span.end = left > 0 ? (int32_t)left : 0;
    return span;
}

static inline ptrdiff_t ew_grid_offset(const ew_grid *grid, ew_grid_span span)
{
    return span.begin + grid->line_stride * span.line + grid->level_stride * span.level;
}

/* Updates the span on so many lines. The padding, and a line before and after x, must be zero. A
 * span begins at a multiple of EW_GRID_ALIGN, and ends at one or with its line. */
void ew_grid_update(const ew_grid *grid, const ew_grid_step *step, ew_grid_span span, int32_t lines,
                    const double *x, double *y);

#endif
