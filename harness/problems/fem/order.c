/* Meshers leave tetrahedra in no useful order, and assembly then misses the cache at every one. */
#include <math.h>
#include <stdlib.h>

#include "harness/problems/fem/mesh.h"

enum {
    BITS = 6, /* of a cell's number along each axis */
    CELLS = 1 << 3 * BITS
};

/* Each node's cell in the bounding box, numbered along a Z-order curve. */
static void find_cells(const tet_mesh *mesh, int32_t *cells)
{
    for (int axis = 0; axis < 3; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (int32_t i = 0; i < mesh->node_count; i++) {
            low = fmin(low, mesh->nodes[i].x[axis]);
            high = fmax(high, mesh->nodes[i].x[axis]);
        }
        for (int32_t i = 0; i < mesh->node_count; i++) {
            double part = (mesh->nodes[i].x[axis] - low) / (high - low);
            int32_t place = (int32_t)fmin(part * (1 << BITS), (1 << BITS) - 1);
            for (int bit = 0; bit < BITS; bit++)
                cells[i] |= (place >> bit & 1) << (3 * bit + axis);
        }
    }
}

bool mesh_order(tet_mesh *mesh, expwalk_error *error)
{
    int32_t *cells = calloc((size_t)mesh->node_count, sizeof *cells);
    int32_t *next = calloc(CELLS + 1, sizeof *next);
    mesh_tetrahedron *sorted = expwalk_allocate((size_t)mesh->tetrahedron_count, sizeof *sorted);
    mesh_tetrahedron *unsorted = mesh->tetrahedra;
    bool fits = cells && next && sorted;
    if (fits) {
        find_cells(mesh, cells);
        for (int32_t e = 0; e < mesh->tetrahedron_count; e++)
            next[cells[unsorted[e].corner[0]] + 1]++;
        for (int32_t cell = 0; cell < CELLS; cell++)
            next[cell + 1] += next[cell];
        for (int32_t e = 0; e < mesh->tetrahedron_count; e++)
            sorted[next[cells[unsorted[e].corner[0]]]++] = unsorted[e];
        mesh->tetrahedra = sorted;
    }
    free(fits ? unsorted : sorted);
    free(cells);
    free(next);
    return fits || fail_memory(error);
}
