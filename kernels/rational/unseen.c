/* The newest basis vector is q(Z) v_1, where q(z) is the product of (z - ritz_j) / h_{j+1,j}. A
 * mode of Z with the eigenvalue z is multiplied by q(z) on the way, so it can be no larger in v_1
 * than v_{m+1} / |q(z)|. That is a bound for a normal matrix in norm, and else an estimate. It is
 * also the residual of the full orthogonalisation method for the resolvent at that point. */
#include "rational/unseen.h"

/* Of neighbouring points at which q is sampled. */
static const double grid_ratio = 1.2;

/* How far to the right of the modes their band is sampled, to keep clear of the zeros of q. */
static const double margin = 2;

/* The logarithm of that limit on the mode's part in the number asked for. */
static double log_amplitude(const ew_projection *p, double complex eigenvalue)
{
    const ew_basis *basis = p->basis;
    if (ew_basis_is_invariant(basis) || eigenvalue == basis->lu->pole)
        return -INFINITY;
    double complex z = 1 / (basis->lu->pole - eigenvalue);
    double size = 0; /* one vector's may be small by chance */
    for (int j = p->m; j >= 0 && j > p->m - 3; j--)
        size = fmax(size, basis->sizes[j]);
    double sum = log(basis->start_norm) + log(size);
    for (int j = 0; j < p->m; j++)
        sum += log(*ew_basis_entry(basis, j + 1, j) / cabs(z - p->ritz[j]));
    return sum;
}

/* To the right of the Ritz values the limit falls, so its value at the left of an interval holds
 * for all of it. The intervals are short at both ends of the range. */
double ew_unseen_growth(const ew_projection *p, double from, double to, double time)
{
    double most = -INFINITY, left = from;
    while (left <= to) {
        double right = left + 1 + (grid_ratio - 1) * fmin(left - from, to - left);
        most = fmax(most, log_amplitude(p, left) + fmin(right, to) * time);
        left = right;
    }
    return exp(most);
}

double ew_unseen_oscillation(const ew_projection *p, double rate, double from, double to)
{
    double most = -INFINITY, frequency = from;
    while (from < to && frequency < to * grid_ratio) {
        most = fmax(most, log_amplitude(p, rate + margin + fmin(frequency, to) * I));
        frequency *= grid_ratio;
    }
    /* A mode that is only half found hides beside its Ritz value. */
    for (int j = 0; j < p->m; j++) {
        frequency = cimag(ew_projection_eigenvalue(p, j));
        if (from <= frequency && frequency <= to)
            most = fmax(most, log_amplitude(p, rate + margin + frequency * I));
    }
    return exp(most);
}

bool ew_seen_oscillation(const ew_projection *p, double rate, double from, double to)
{
    for (int j = 0; j < p->m; j++) {
        double complex eigenvalue = ew_projection_eigenvalue(p, j);
        double frequency = cimag(eigenvalue), doubt = 1e-10 * frequency; /* from rounding */
        if (from <= frequency && frequency <= to * grid_ratio && creal(eigenvalue) + doubt > rate)
            return true;
    }
    return false;
}
