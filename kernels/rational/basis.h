/* Arnoldi's process on Z = (pole * I - tA)^-1, from u: Z V_m = V_m H_m + h v_{m+1} e_m^T. */
#ifndef EW_RATIONAL_BASIS_H
#define EW_RATIONAL_BASIS_H

#include "krylov/vectors.h"
#include "rational/lu.h"

enum {
    EW_BASIS_MOST_STEPS = 128
};

typedef struct {
    ew_lu *lu;
    const double *u;
    int terms;  /* of the source, each of which adds an unknown after the n of x */
    int length; /* n + terms */
    int most_steps, steps;
    double start_norm, weights_norm;
    double source_unit, source_size; /* of those unknowns; the largest term's norm in that unit */
    int sweeps;                      /* of refinement */
    double noise;                    /* a relative disturbance of every entry, at every step */
    uint64_t random;
    double bytes; /* all that the kernel holds */
    double *scratch;
    double *scales;     /* NULL, or the unit in which the basis measures each entry */
    double *hessenberg; /* by columns of most_steps + 1 */
    double *vectors[EW_BASIS_MOST_STEPS + 1];
    /* w^T v_j and |w|^T |v_j|, for the target's weights w; 1 for a whole vector. */
    double targets[EW_BASIS_MOST_STEPS + 1], sizes[EW_BASIS_MOST_STEPS + 1];
} ew_basis;

static inline double *ew_basis_entry(const ew_basis *basis, int i, int j)
{
    return basis->hessenberg + (ptrdiff_t)j * (basis->most_steps + 1) + i;
}

/* Whether Z maps the basis into itself, so that no step can follow. */
static inline bool ew_basis_is_invariant(const ew_basis *basis)
{
    return basis->steps > 0 && *ew_basis_entry(basis, basis->steps, basis->steps - 1) == 0;
}

/* Free it even after a failure. */
expwalk_code ew_basis_open(ew_basis *basis, ew_lu *lu, const double *u);
void ew_basis_free(ew_basis *basis);

/* Allocates *array, unless that is done, and counts its bytes against max_bytes. */
expwalk_code ew_basis_provide(ew_basis *basis, double **array, size_t count);

/* How well the present factors solve. It overwrites the basis. */
void ew_basis_calibrate(ew_basis *basis, ew_refinement *rough, ew_refinement *fine);

/* For the target ENTRY: measures each entry in units of the largest that it becomes in some steps
 * of implicit Euler, whose length is 1 / distance. A small entry then counts as much as any. */
expwalk_code ew_basis_equilibrate(ew_basis *basis, double distance);

/* Begins anew, with the present factors. */
void ew_basis_start(ew_basis *basis, int sweeps, double noise);
expwalk_code ew_basis_step(ew_basis *basis);

/* The first n entries of V_m y. */
void ew_basis_combine(const ew_basis *basis, const double *y, double *x);

/* The 2-norm, free of overflow and underflow on the way. */
double ew_safe_norm(int count, const double *x);

#endif
