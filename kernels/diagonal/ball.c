#include "diagonal/ball.h"

#include <math.h>
#include <stdlib.h>

#include "operator/clones.h"

/* Long sums are taken in runs, whose totals are added with compensation. Otherwise the equal terms
 * of a hub or a clique, which round alike, would lose digits in proportion to their number. */
enum {
    RUN = 16
};

typedef struct {
    ew_lanes rounded, lost;
} long_sum;

#define INLINE static inline __attribute__((always_inline))

INLINE void add_run(long_sum *sum, const ew_lanes *run)
{
#pragma GCC unroll EW_QUADS
    for (int v = 0; v < EW_QUADS; v++) {
        ew_quad term = run->quad[v] - sum->lost.quad[v], next = sum->rounded.quad[v] + term;
        sum->lost.quad[v] = (next - sum->rounded.quad[v]) - term;
        sum->rounded.quad[v] = next;
    }
}

double ew_ball_bytes(const expwalk_operator *op, int32_t most_rows)
{
    return sizeof(int32_t) * ((double)op->n + (double)op->entries + 2.0 * most_rows) +
           2.0 * sizeof(ew_lanes) * most_rows;
}

expwalk_code ew_ball_open(ew_ball *ball, const expwalk_operator *op, double t, int32_t most_rows,
                          expwalk_error *error)
{
    size_t places = (size_t)most_rows + 2;
    *ball = (ew_ball){op,
                      t,
                      ew_allocate_zeroed((size_t)op->n, sizeof(int32_t), error),
                      ew_allocate(places, sizeof(int32_t), error),
                      ew_allocate(places, sizeof(int32_t), error),
                      ew_allocate((size_t)op->entries, sizeof(int32_t), error),
                      .now = ew_allocate(places, sizeof(ew_lanes), error),
                      .before = ew_allocate(places, sizeof(ew_lanes), error)};
    return ball->place && ball->rows && ball->start && ball->columns && ball->now && ball->before
               ? EXPWALK_OK
               : EXPWALK_EMEMORY;
}

void ew_ball_close(ew_ball *ball)
{
    free(ball->place);
    free(ball->rows);
    free(ball->start);
    free(ball->columns);
    free(ball->now);
    free(ball->before);
}

void ew_ball_seed(ew_ball *ball, const int32_t *seeds, int count)
{
    for (int32_t p = 1; p < ball->end; p++)
        ball->place[ball->rows[p]] = 0;
    ball->expanded = 1;
    ball->end = count + 1;
    ball->start[1] = 0;
    ball->now[0] = ball->norm = ball->inverse = ball->inverse_before = (ew_lanes){{0}};
    for (int l = 0; l < count; l++) {
        ball->rows[l + 1] = seeds[l];
        ball->place[seeds[l]] = l + 1;
        ball->now[l + 1] = ball->before[l + 1] = (ew_lanes){{0}};
        ball->now[l + 1].lane[l] = ball->inverse.lane[l] = 1;
    }
    ball->before[0] = ball->now[0];
}

void ew_ball_drop(ew_ball *ball, int lane)
{
    ball->now[lane + 1].lane[lane] = 0;
}

/* Expands the outermost layer. A stored 0 leads to place 0, where the vectors are 0. */
static void grow(ew_ball *ball)
{
    const expwalk_operator *op = ball->op;
    int32_t *place = ball->place, *rows = ball->rows, layer_end = ball->end, end = ball->end;
    int32_t *columns = ball->columns + ball->start[ball->expanded];
    for (int32_t p = ball->expanded; p < layer_end; p++) {
        for (int32_t k = op->row_start[rows[p]], last = op->row_start[rows[p] + 1]; k < last; k++) {
            if (op->values && op->values[k] == 0) {
                *columns++ = 0;
                continue;
            }
            int32_t j = op->columns[k], known = place[j];
            rows[end] = j;
            *columns++ = place[j] = known ? known : end;
            end += !known;
        }
        ball->start[p + 1] = (int32_t)(columns - ball->columns);
    }
    for (int32_t p = layer_end; p < end; p++) {
        __builtin_prefetch(op->columns + op->row_start[rows[p]]);
        ball->now[p] = ball->before[p] = (ew_lanes){{0}};
    }
    ball->expanded = layer_end;
    ball->end = end;
}

INLINE ew_lanes gather(const ew_lanes *x, const int32_t *columns, const double *values,
                       int32_t first, int32_t end)
{
    ew_lanes sum = {{0}};
    for (int32_t k = first; k < end; k++)
#pragma GCC unroll EW_QUADS
        for (int v = 0; v < EW_QUADS; v++)
            sum.quad[v] += values ? values[k] * x[columns[k]].quad[v] : x[columns[k]].quad[v];
    return sum;
}

INLINE const double *values_of(const ew_ball *ball, int32_t p, bool weighted)
{
    return weighted ? ball->op->values + ball->op->row_start[ball->rows[p]] : NULL;
}

INLINE ew_lanes row_product(const ew_ball *ball, int32_t p, bool weighted)
{
    const int32_t *columns = ball->columns + ball->start[p];
    const double *values = values_of(ball, p, weighted);
    int32_t count = ball->start[p + 1] - ball->start[p];
    if (count <= RUN)
        return gather(ball->now, columns, values, 0, count);
    long_sum sum = {0};
    for (int32_t first = 0, left = count; left > 0; first += RUN, left -= RUN) {
        ew_lanes run = gather(ball->now, columns, values, first, first + (left < RUN ? left : RUN));
        add_run(&sum, &run);
    }
    return sum.rounded;
}

/* before = scale A now - keep before, on the expanded rows. Returns its product with `now`. */
INLINE ew_lanes pull(const ew_ball *ball, const ew_lanes *scale, const ew_lanes *keep,
                     bool weighted)
{
    long_sum dot = {0};
    for (int32_t p = 1; p < ball->expanded;) {
        ew_lanes run = {{0}};
        for (int left = RUN; left > 0 && p < ball->expanded; left--, p++) {
            ew_lanes product = row_product(ball, p, weighted), *y = &ball->before[p];
#pragma GCC unroll EW_QUADS
            for (int v = 0; v < EW_QUADS; v++) {
                y->quad[v] = scale->quad[v] * product.quad[v] - keep->quad[v] * y->quad[v];
                run.quad[v] += y->quad[v] * ball->now[p].quad[v];
            }
        }
        add_run(&dot, &run);
    }
    return dot.rounded;
}

/* The same on the new layer, whose rows are known only as columns of the layer from `first`. Its
 * sums are compensated in `now`, which is 0 there before and after. */
INLINE void push(const ew_ball *ball, int32_t first, const ew_lanes *scale)
{
    for (int32_t p = first; p < ball->expanded && ball->expanded < ball->end; p++) {
        const double *values = values_of(ball, p, ball->op->values);
        for (int32_t k = ball->start[p]; k < ball->start[p + 1]; k++) {
            int32_t j = ball->columns[k];
            if (j < ball->expanded)
                continue;
            double a = values ? values[k - ball->start[p]] : 1;
#pragma GCC unroll EW_QUADS
            for (int v = 0; v < EW_QUADS; v++) {
                ew_quad sum = ball->before[j].quad[v];
                ew_quad term = scale->quad[v] * (a * ball->now[p].quad[v]) - ball->now[j].quad[v];
                ball->before[j].quad[v] = sum + term;
                ball->now[j].quad[v] = ((sum + term) - sum) - term;
            }
        }
    }
    for (int32_t p = ball->expanded; p < ball->end; p++)
        ball->now[p] = (ew_lanes){{0}};
}

/* before -= share now. Returns its squared norm. */
INLINE ew_lanes orthogonalise(const ew_ball *ball, const ew_lanes *share)
{
    long_sum squares = {0};
    for (int32_t p = 1; p < ball->end;) {
        ew_lanes run = {{0}};
        for (int left = RUN; left > 0 && p < ball->end; left--, p++)
#pragma GCC unroll EW_QUADS
            for (int v = 0; v < EW_QUADS; v++) {
                ew_quad y = ball->before[p].quad[v] - share->quad[v] * ball->now[p].quad[v];
                ball->before[p].quad[v] = y;
                run.quad[v] += y * y;
            }
        add_run(&squares, &run);
    }
    return squares.rounded;
}

/* Leaves the next vector in `before`, and its squared norm in *squares. */
EW_NARROW_CLONES static void recur(const ew_ball *shared, int32_t layer, ew_lanes *alpha,
                                   ew_lanes *squares)
{
    const ew_ball ball = *shared; /* which no store to a vector can then change */
    ew_lanes scale, keep, share;
#pragma GCC unroll EW_QUADS
    for (int v = 0; v < EW_QUADS; v++) {
        scale.quad[v] = ball.t * ball.inverse.quad[v];
        keep.quad[v] = ball.norm.quad[v] * ball.inverse_before.quad[v];
    }
    ew_lanes dot =
        ball.op->values ? pull(&ball, &scale, &keep, true) : pull(&ball, &scale, &keep, false);
    push(&ball, layer, &scale);
#pragma GCC unroll EW_QUADS
    for (int v = 0; v < EW_QUADS; v++) {
        alpha->quad[v] = dot.quad[v] * ball.inverse.quad[v];
        share.quad[v] = alpha->quad[v] * ball.inverse.quad[v];
    }
    *squares = orthogonalise(&ball, &share);
}

void ew_ball_step(ew_ball *ball, ew_lanes *alpha, ew_lanes *beta)
{
    int32_t layer = ball->expanded;
    grow(ball);
    recur(ball, layer, alpha, beta);
    ew_lanes *next = ball->before;
    ball->before = ball->now;
    ball->now = next;
    ball->inverse_before = ball->inverse;
    for (int l = 0; l < EW_PANEL; l++) {
        double norm = sqrt(beta->lane[l]);
        bool ended = !(norm >= EW_LEAST_BETA);
        ball->norm.lane[l] = beta->lane[l] = ended ? 0 : norm;
        ball->inverse.lane[l] = ended ? 0 : 1 / norm;
    }
}
