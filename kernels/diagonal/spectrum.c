/* The Collatz-Wielandt bound. Let M be tA with absolute values off the diagonal. For any positive
 * x, no eigenvalue of tA exceeds the greatest (Mx)_i / x_i. From x = 1 that is Gershgorin's bound,
 * which a hub makes far too high; it falls as x nears M's leading eigenvector. */
#include "diagonal/spectrum.h"

#include <float.h>
#include <math.h>

static const double least_gain = 0.25; /* in the ceiling, that is worth another sweep */
static const double least_x = 1e-150;

enum {
    MOST_SWEEPS = 200
};

typedef struct {
    const expwalk_operator *op;
    double t;
    const int32_t *rows;
    int32_t count;
} component;

/* Gives the rows signs along a breadth-first tree, and looks for an entry that disagrees. */
static bool cancels(component c, int32_t *sign, int32_t *queue)
{
    const expwalk_operator *op = c.op;
    if (!(c.t < 0 ? op->positive : op->negative))
        return false;
    for (int32_t r = 0; r < c.count; r++)
        sign[c.rows[r]] = r == 0;
    queue[0] = c.rows[0];
    for (int32_t done = 0, found = 1; done < found; done++)
        for (int32_t i = queue[done], k = op->row_start[i]; k < op->row_start[i + 1]; k++) {
            int32_t j = op->columns[k];
            double a = ew_entry_value(op, k);
            if (j == i || a == 0)
                continue;
            int32_t wanted = (a < 0) == (c.t < 0) ? sign[i] : -sign[i];
            if (sign[j] == -wanted)
                return true;
            if (!sign[j])
                queue[found++] = j;
            sign[j] = wanted;
        }
    return false;
}

/* (Mx)_i without its diagonal term, rounded upwards. */
static double off_diagonal(component c, int32_t i, const double *x, double *diagonal)
{
    const expwalk_operator *op = c.op;
    int32_t first = op->row_start[i], end = op->row_start[i + 1];
    double sum = 0;
    *diagonal = 0;
    for (int32_t k = first; k < end; k++) {
        double a = ew_entry_value(op, k);
        if (op->columns[k] == i)
            *diagonal = c.t * a;
        else if (a != 0)
            sum += fabs(c.t * a) * x[op->columns[k]];
    }
    return sum * (1 + DBL_EPSILON * (end - first + 2));
}

/* The bound that x gives. The next x is the geometric mean of x and a Jacobi step towards an
 * eigenvalue at `ceiling`; undamped, it would swing between a hub and its neighbours. */
static double sweep(component c, double ceiling, const double *x, double *next, double *lowest)
{
    double bound = -INFINITY;
    for (int32_t r = 0; r < c.count; r++) {
        int32_t i = c.rows[r];
        double diagonal, rate = off_diagonal(c, i, x, &diagonal) / x[i], gap = ceiling - diagonal;
        double ratio = diagonal + rate + DBL_EPSILON * fabs(diagonal);
        double moved = rate < gap ? x[i] * sqrt(rate / gap) : x[i];
        bound = ratio <= bound ? bound : isnan(ratio) ? INFINITY : ratio;
        *lowest = diagonal < *lowest ? diagonal : *lowest;
        next[i] = moved > least_x ? moved : least_x;
    }
    return bound;
}

ew_spectrum_bounds ew_bound_spectrum(const ew_job *job, const expwalk_operator *op,
                                     const int32_t *rows, int32_t count, void *scratch)
{
    component c = {op, job->question.time, rows, count};
    bool signs_cancel = cancels(c, scratch, (int32_t *)scratch + op->n);
    double *x[2] = {scratch, (double *)scratch + op->n}, lowest = 0;
    for (int32_t r = 0; r < count; r++)
        x[0][rows[r]] = 1;
    double ceiling = sweep(c, -INFINITY, x[0], x[1], &lowest);
    for (int done = 0; done < MOST_SWEEPS && count > 1 && isfinite(ceiling); done++) {
        double before = ceiling;
        ceiling = fmin(ceiling, sweep(c, ceiling, x[done % 2], x[1 - done % 2], &lowest));
        if ((done > 0 && before - ceiling < least_gain) || ew_job_interrupted(job))
            break;
    }
    return (ew_spectrum_bounds){ceiling, ceiling - 2 * lowest, signs_cancel};
}
