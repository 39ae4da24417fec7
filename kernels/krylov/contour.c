#include "krylov/contour.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define ROUNDINGS 16        /* units of rounding in a sum, apart from the norm of H */
#define MAX_LOG_SCALE 11000 /* keeps a long double finite, and still far beyond any double */
#define FAR_LEFT 200        /* a pole that has decayed by this exponent need not be enclosed */
#define TAIL 40             /* the exponent by which the integrand must have decayed */
#define AGREEMENT 1e-11     /* between two rules; the finer one then has twice the digits */

enum {
    MAX_NODES = 1 << 16
};

/* z = vertex + iy - curvature y^2 */
typedef struct {
    double vertex, curvature, spacing;
} parabola;

typedef struct {
    double magnitude, sensitivity;
    int nodes;
} tally;

/* Keeps each pole at least half as far left of the curve as it is of the vertex. */
static double flatten(const ew_polynomial *poles, parabola p, double s)
{
    for (int j = 0; poles->imaginary && j < poles->count; j++) {
        double depth = p.vertex - poles->real[j], height = poles->imaginary[j];
        if (2 * p.curvature * height * height > depth && s * depth < FAR_LEFT + 1 / p.curvature * s)
            p.curvature = depth / (2 * height * height);
    }
    return p.curvature;
}

/* Passes the saddle of the history's factor, where the integrand cancels least. */
static parabola choose_parabola(const ew_contour *c, double s)
{
    double rightmost = fmax(ew_rightmost(c->ritz), ew_rightmost(c->history)), gap = 2 / s;
    if (c->history->count > 0)
        gap = fmax(gap, ew_saddle(c->history, s) - rightmost);
    parabola p = {rightmost + gap, 1 / (4 * gap), 0.45 * sqrt(2 * gap / s)};
    p.curvature = flatten(c->history, p, s);
    p.curvature = flatten(c->ritz, p, s);
    return p;
}

/* Adds the nodes y = first, first + step, ... and their mirror images to `sum`. */
static void add_nodes(const ew_contour *c, parabola p, double s, double first, double step,
                      double *sum, tally *total)
{
    long double log_vertex = creall(ew_log_polynomial(c->history, p.vertex));
    for (int node = 0; total->nodes < MAX_NODES; node++, total->nodes++) {
        double y = first + node * step;
        double complex offset = I * y - p.curvature * y * y, z = p.vertex + offset;
        double complex log_q = (double complex)(ew_log_polynomial(c->history, z) - log_vertex);
        double complex weight = cexp(s * offset - log_q) * (1 + 2 * I * p.curvature * y);
        weight *= y == 0 ? 0.5 : 1;
        double inverse_norm = c->solve(c->context, z, c->x), squares = 0;
        for (int j = 0; j < c->size; j++) {
            double a = creal(c->x[j]), b = cimag(c->x[j]);
            sum[j] += creal(weight) * a - cimag(weight) * b;
            squares += a * a + b * b;
        }
        double size = cabs(weight) * sqrt(squares);
        total->magnitude += size;
        total->sensitivity += size * inverse_norm;
        bool faded = -s * creal(offset) > TAIL && size <= DBL_EPSILON / 64 * total->magnitude;
        if (faded || !isfinite(size))
            return;
    }
}

ew_integral ew_contour_integrate(const ew_contour *contour, double s, double norm)
{
    parabola p = choose_parabola(contour, s);
    double *y = contour->y, *between = y + contour->size, change;
    size_t bytes = (size_t)contour->size * sizeof *y;
    tally total = {0, 0, 0};
    add_nodes(contour, p, s, 0, p.spacing, memset(y, 0, bytes), &total);
    do {
        add_nodes(contour, p, s, p.spacing / 2, p.spacing, memset(between, 0, bytes), &total);
        p.spacing /= 2;
        change = 0;
        for (int j = 0; j < contour->size; j++) {
            change = fmax(change, fabs(y[j] - between[j]));
            y[j] += between[j];
        }
    } while (change > AGREEMENT * total.magnitude && total.nodes < MAX_NODES);
    /* A tridiagonal solve is a chain of divisions, and a triangular one has size^2 terms. */
    double row_work = contour->ritz->imaginary ? 20 + 1.2 * contour->size : 15;
    double work = total.nodes * (150 + row_work * contour->size + 2.5 * contour->history->count);
    if (total.nodes == MAX_NODES || !isfinite(total.magnitude + total.sensitivity)) {
        memset(y, 0, bytes);
        return (ew_integral){0, INFINITY, INFINITY, work};
    }
    long double log_scale =
        (long double)s * p.vertex - creall(ew_log_polynomial(contour->history, p.vertex));
    long double scale = expl(fminl(log_scale, MAX_LOG_SCALE)) * p.spacing / M_PI;
    double roundings = (ROUNDINGS + contour->history->count) * total.magnitude;
    return (ew_integral){scale, scale * total.magnitude,
                         scale * DBL_EPSILON * (roundings + norm * total.sensitivity), work};
}

long double ew_basis_rounding(const ew_polynomial *ritz, double s, double norm)
{
    return DBL_EPSILON * (ROUNDINGS + s * norm) * expl(fmin(s * ew_rightmost(ritz), MAX_LOG_SCALE));
}
