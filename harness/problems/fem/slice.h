/* A mesh cut by the plane z = 0, for drawing. */
#ifndef HARNESS_SLICE_H
#define HARNESS_SLICE_H

#include "harness/problems/fem/mesh.h"

/* Where the plane cuts one face of a tetrahedron. */
typedef struct {
    int32_t corner[3]; /* of the face, in increasing order */
    double end[2][2];
    bool on_boundary;
} slice_segment;

typedef struct {
    size_t count;
    slice_segment *segments; /* to be freed */
} mesh_slice;

/* The boundary comes first, then the inside from the origin outwards. */
bool slice_mesh(const tet_mesh *mesh, mesh_slice *slice, expwalk_error *error);

#endif
