/* A mesh of linear tetrahedra with groups of boundary triangles. */
#ifndef HARNESS_MESH_H
#define HARNESS_MESH_H

#include "harness/common/fail.h"

typedef struct {
    int64_t tag; /* its number in the file */
    double x[3];
} mesh_node;

/* Corners are indices of nodes, from 0. */
typedef struct {
    int32_t corner[4];
} mesh_tetrahedron;

/* A triangle of several groups is listed once for each. */
typedef struct {
    int32_t corner[3];
    int64_t group;
} mesh_triangle;

typedef struct {
    int64_t tag;
    char name[256];
} mesh_group;

typedef struct {
    int32_t node_count, tetrahedron_count, triangle_count, group_count;
    mesh_node *nodes; /* in increasing order of tag */
    mesh_tetrahedron *tetrahedra;
    mesh_triangle *triangles;
    mesh_group *groups;           /* the physical surfaces that have names */
    bool has_ungrouped_triangles; /* in the file; they are not kept */
} tet_mesh;

/* Reads Gmsh's text formats, MSH 2.2 and 4.1. No tetrahedron of the result is flat.
 * Call mesh_free also on failure. */
bool mesh_read(const char *path, tet_mesh *mesh, expwalk_error *error);
void mesh_free(tet_mesh *mesh);

/* Puts tetrahedra that are near each other in space near each other in memory. */
bool mesh_order(tet_mesh *mesh, expwalk_error *error);

typedef struct {
    double volume;
    double gradient[4][3]; /* of the linear function that is 1 at a corner and 0 at the others */
} tet_shape;

/* False if the tetrahedron is flat to within rounding. */
bool mesh_shape(const tet_mesh *mesh, const mesh_tetrahedron *tetrahedron, tet_shape *shape);

static inline double dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

#endif
