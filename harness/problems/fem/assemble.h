/* Linear finite elements with lumped mass for u_t = Laplacian(u) + beta . grad(u). */
#ifndef HARNESS_ASSEMBLE_H
#define HARNESS_ASSEMBLE_H

#include "harness/formats/matrix.h"
#include "harness/problems/fem/mesh.h"

typedef struct {
    tet_mesh mesh;
    double beta[3];
    double *fixed; /* each node's Dirichlet value; NaN where it has none */
    int32_t *row;  /* each node's unknown; -1 if it is fixed or in no tetrahedron */
    int32_t rows;
} fem_domain;

/* Gives x' = Ax + f for the unknowns, with f in `source`, which has a place for each. Time and
 * memory are linear in the mesh. Call matrix_free also on failure. */
bool fem_assemble(const fem_domain *domain, sparse_matrix *matrix, double *source,
                  expwalk_error *error);

#endif
