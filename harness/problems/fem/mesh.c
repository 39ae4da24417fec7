#include "harness/problems/fem/mesh.h"

#include <math.h>
#include <stdlib.h>

/* Of the determinant to the cube of the edges' length; a regular tetrahedron has about 0.1. */
static const double FLAT = 1e-13;

void mesh_free(tet_mesh *mesh)
{
    free(mesh->nodes);
    free(mesh->tetrahedra);
    free(mesh->triangles);
    free(mesh->groups);
    *mesh = (tet_mesh){0};
}

static void cross3(const double a[3], const double b[3], double product[3])
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

bool mesh_shape(const tet_mesh *mesh, const mesh_tetrahedron *tetrahedron, tet_shape *shape)
{
    const double *apex = mesh->nodes[tetrahedron->corner[3]].x;
    double edge[3][3], squares = 0;
    for (int k = 0; k < 3; k++) {
        for (int axis = 0; axis < 3; axis++)
            edge[k][axis] = mesh->nodes[tetrahedron->corner[k]].x[axis] - apex[axis];
        squares += dot3(edge[k], edge[k]);
    }
    cross3(edge[1], edge[2], shape->gradient[0]);
    cross3(edge[2], edge[0], shape->gradient[1]);
    cross3(edge[0], edge[1], shape->gradient[2]);
    double determinant = dot3(edge[0], shape->gradient[0]), inverse = 1 / determinant;
    shape->volume = fabs(determinant) / 6;
    for (int axis = 0; axis < 3; axis++) {
        shape->gradient[3][axis] = 0;
        for (int k = 0; k < 3; k++) {
            shape->gradient[k][axis] *= inverse;
            shape->gradient[3][axis] -= shape->gradient[k][axis];
        }
    }
    return fabs(determinant) > FLAT * squares * sqrt(squares);
}
