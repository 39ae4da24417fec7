/* Gauss quadrature from the Lanczos recurrence (Golub and Meurant, "Matrices, moments and
 * quadrature", 2010). */
#include "diagonal/gauss.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "diagonal/ball.h"
#include "operator/clones.h"

static const double longest_step = 256; /* of a series, in norm: its sum can still be squared */

enum {
    MOST_SEARCHES = 8,
    TERMS_A_TEST = 4
};

/* log of the product of beta_k / d_k, where d_k are the pivots of z - T. In *slope, the sum of
 * 1 / (z - node). */
static double log_ratio(const ew_gauss *rule, int lane, double z, double *slope)
{
    double logarithm = 0, product = 1, beta = 0, ratio = 0, derivative = 0;
    *slope = 0;
    for (int k = 0; k < rule->length[lane]; k++) {
        double inverse = 1 / (z - rule->alpha[k].lane[lane] - beta * ratio);
        if (!(inverse > 0))
            return INFINITY;
        derivative = 1 + ratio * ratio * derivative;
        *slope += derivative * inverse;
        beta = rule->beta[k].lane[lane];
        ratio = beta * inverse;
        product *= (beta > 0 ? beta : EW_LEAST_BETA) * inverse;
        if (product < 1e-100 || product > 1e100) {
            logarithm += log(product);
            product = 1;
        }
    }
    return logarithm + log(product);
}

/* The remainder is the product of the beta_k^2 times a mean of divided differences of exp(sx), at
 * each node twice and at one eigenvalue. Such a difference is a convolution of exponentials, and so
 * at most exp(sz) / det(z - T)^2 for every z above the spectrum. */
ew_remainder ew_gauss_remainder(const ew_gauss *rule, int lane, double z)
{
    double ceiling = rule->ceiling.lane[lane];
    for (int searches = 1;; searches++) {
        double slope, log_weight = 2 * log_ratio(rule, lane, z, &slope);
        double better = ceiling + fmax(1, 2 * slope * (z - ceiling));
        if (searches == MOST_SEARCHES || fabs((better - z) * (2 * slope - 1)) < 0.5)
            return (ew_remainder){log_weight, z};
        z = better;
    }
}

/* The least diagonal entry of a lane's T, and Gershgorin's bounds on its spectrum. */
typedef struct {
    double diagonal, least, most;
} extent;

static extent extent_of(const ew_gauss *rule, int lane)
{
    double first = rule->alpha[0].lane[lane], before = 0;
    extent e = {first, first, first};
    for (int k = 0; k < rule->length[lane]; k++) {
        double alpha = rule->alpha[k].lane[lane];
        double after = k + 1 < rule->length[lane] ? rule->beta[k].lane[lane] : 0;
        e.diagonal = alpha < e.diagonal ? alpha : e.diagonal;
        e.least = alpha - before - after < e.least ? alpha - before - after : e.least;
        e.most = alpha + before + after > e.most ? alpha + before + after : e.most;
        before = after;
    }
    return e;
}

double ew_gauss_terms(const ew_gauss *rule)
{
    double width = 0;
    for (int l = 0; l < EW_PANEL; l++) {
        extent e = extent_of(rule, l);
        width = e.most - e.diagonal > width ? e.most - e.diagonal : width;
    }
    return width / 2;
}

/* Whether every entry of the term is negligible in the sum. */
static inline bool has_settled(const ew_lanes *term, const ew_lanes *sum, int steps)
{
    for (int k = steps - 1; k >= 0; k--) {
        bool open = false;
        for (int l = 0; l < EW_PANEL; l++)
            open |= term[k].lane[l] > DBL_EPSILON / 4 * sum[k].lane[l] + DBL_MIN;
        if (open)
            return false;
    }
    return true;
}

/* y = exp(h (T - shift)) y, where T - shift has no negative entry. */
EW_NARROW_CLONES static void advance(const ew_gauss *rule, const ew_lanes *shift, double h,
                                     ew_lanes *y)
{
    int steps = rule->steps;
    ew_lanes *term = memcpy(y + steps, y, (size_t)steps * sizeof *y);
    term[steps] = (ew_lanes){{0}};
    for (int order = 1; order % TERMS_A_TEST != 0 || !has_settled(term, y, steps); order++) {
        ew_lanes from_above = {{0}};
        double factor = h / order;
        for (int k = 0; k < steps; k++)
#pragma GCC unroll EW_QUADS
            for (int v = 0; v < EW_QUADS; v++) {
                ew_quad own = term[k].quad[v], beta = rule->beta[k].quad[v];
                ew_quad next = factor * ((rule->alpha[k].quad[v] - shift->quad[v]) * own +
                                         from_above.quad[v] + beta * term[k + 1].quad[v]);
                from_above.quad[v] = beta * own;
                term[k].quad[v] = next;
                y[k].quad[v] += next;
            }
    }
}

static ew_lanes squared_norms(const ew_lanes *y, int steps)
{
    ew_lanes squares = {{0}};
    for (int k = 0; k < steps; k++)
#pragma GCC unroll EW_QUADS
        for (int v = 0; v < EW_QUADS; v++)
            squares.quad[v] += y[k].quad[v] * y[k].quad[v];
    return squares;
}

/* Takes a power of 2 out of each lane of y that has grown large. Notes the lanes with an entry so
 * small that underflow may have spoilt it. */
static void normalise(const ew_gauss *rule, ew_lanes *y, double *exponents, bool *faint)
{
    int steps = rule->steps;
    ew_lanes squares = squared_norms(y, steps);
    for (int l = 0; l < EW_PANEL; l++) {
        for (int k = 0; k < rule->length[l]; k++)
            faint[l] |= y[k].lane[l] < 1e-150;
        if (squares.lane[l] < 1e20)
            continue;
        int exponent = ilogb(squares.lane[l]) / 2;
        double factor = ldexp(1, -exponent);
        for (int k = 0; k < steps; k++)
            y[k].lane[l] *= factor;
        exponents[l] += exponent;
    }
}

/* The value is the squared norm of y = exp(sT/2) e_1. An entry of y that underflows on the way can
 * grow by no more than the ceiling allows. */
void ew_gauss_by_series(const ew_gauss *rule, const ew_job *job, const double *s, int32_t count,
                        ew_wide *values)
{
    ew_lanes *y = memset(rule->scratch, 0, (size_t)rule->steps * sizeof *y), shift, width;
    double exponents[EW_PANEL] = {0}, widest = 0, series = 0;
    bool faint[EW_PANEL] = {false};
    for (int l = 0; l < EW_PANEL; l++) {
        extent e = extent_of(rule, l);
        shift.lane[l] = e.diagonal;
        width.lane[l] = e.most - e.diagonal;
        widest = width.lane[l] > widest ? width.lane[l] : widest;
        y[0].lane[l] = 1;
    }
    for (int32_t k = 0; k < count; k++) {
        double span = (s[k] - (k ? s[k - 1] : 0)) / 2;
        int64_t parts = 1 + (int64_t)(span * widest / longest_step), part = 0;
        for (; part < parts && (part == 0 || !ew_job_interrupted(job)); part++) {
            if (series++ > 0)
                normalise(rule, y, exponents, faint);
            advance(rule, &shift, span / (double)parts, y);
        }
        series += part < parts ? INFINITY : 0;
        ew_lanes squares = squared_norms(y, rule->steps);
        for (int l = 0; l < EW_PANEL; l++) {
            long double taken = 2 * M_LN2l * exponents[l];
            double value = squares.lane[l], lost = 0;
            if (faint[l]) {
                double rate = fmin(width.lane[l], rule->ceiling.lane[l] + 1 - shift.lane[l]);
                lost = exp((s[k] * rate - (double)taken - log(value)) / 2 + log(1e20 * DBL_MIN));
            }
            values[l * count + k] = (ew_wide){value, value * (4 * DBL_EPSILON * series + lost),
                                              taken + (long double)s[k] * shift.lane[l]};
        }
    }
}

/* The nodes, from the largest, and the square roots of the weights (Golub and Welsch 1969). They
 * come from the Cholesky factor of T - shift, as LAPACK can keep one row of its singular vectors.
 */
static bool find_nodes(const ew_gauss *rule, int lane, double *nodes, double *roots, double *work)
{
    int m = rule->length[lane];
    extent e = extent_of(rule, lane);
    double shift = e.least - (e.most - e.least + fabs(e.least)) / 64 - 1, *below = work;
    for (int k = 0; k < m; k++) {
        nodes[k] = sqrt(rule->alpha[k].lane[lane] - shift - (k ? below[k - 1] * below[k - 1] : 0));
        below[k] = rule->beta[k].lane[lane] / nodes[k];
        roots[k] = k == 0;
    }
    if (LAPACKE_dbdsqr_work(LAPACK_COL_MAJOR, 'L', m, 0, 1, 0, nodes, below, NULL, 1, roots, 1,
                            NULL, 1, work + m))
        return false;
    for (int k = 0; k < m; k++)
        nodes[k] = nodes[k] * nodes[k] + shift;
    return true;
}

void ew_gauss_by_nodes(const ew_gauss *rule, const double *s, int32_t count, ew_wide *values)
{
    double *nodes = rule->scratch->lane, *roots = nodes + rule->steps;
    for (int l = 0; l < EW_PANEL; l++) {
        int m = rule->length[l];
        bool found = m > 0 && find_nodes(rule, l, nodes, roots, roots + m);
        double noise = DBL_EPSILON * (4 + m);            /* of a root */
        double drift = DBL_EPSILON * (16 + 2 * sqrt(m)); /* of a node, over their range */
        for (int32_t k = 0; k < count; k++) {
            ew_wide sum = {0, found ? 0 : INFINITY, found ? s[k] * (long double)nodes[0] : 0};
            for (int j = 0; found && j < m; j++) {
                double growth = exp(s[k] * (nodes[j] - nodes[0]));
                sum.value += roots[j] * roots[j] * growth;
                sum.error += noise * (2 * fabs(roots[j]) + noise) * growth;
            }
            if (found)
                sum.error += drift * s[k] * (nodes[0] - nodes[m - 1]) * sum.value;
            values[l * count + k] = sum;
        }
    }
}
