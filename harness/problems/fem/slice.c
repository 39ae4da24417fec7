#include "harness/problems/fem/slice.h"

#include <stdlib.h>
#include <string.h>

#include "harness/formats/row_sort.h"

/* A node in the plane counts as above it, so a cut face has exactly two cut edges. */
static bool is_below(const tet_mesh *mesh, int32_t node)
{
    return mesh->nodes[node].x[2] < 0;
}

static void cut_edges(const tet_mesh *mesh, slice_segment *segment)
{
    int ends = 0;
    for (int k = 0; k < 3; k++) {
        int32_t from = segment->corner[k], to = segment->corner[(k + 1) % 3];
        if (is_below(mesh, from) == is_below(mesh, to))
            continue;
        const double *a = mesh->nodes[from].x, *b = mesh->nodes[to].x;
        double share = a[2] / (a[2] - b[2]);
        for (int axis = 0; axis < 2; axis++)
            segment->end[ends][axis] = (1 - share) * a[axis] + share * b[axis];
        ends++;
    }
}

/* Counts the cut faces of every tetrahedron, and stores them unless `segments` is NULL. */
static size_t cut_faces(const tet_mesh *mesh, slice_segment *segments)
{
    size_t count = 0;
    for (int32_t e = 0; e < mesh->tetrahedron_count; e++)
        for (int face = 0; face < 4; face++) {
            slice_segment segment = {.on_boundary = true};
            int below = 0;
            for (int k = 0; k < 3; k++) {
                segment.corner[k] = mesh->tetrahedra[e].corner[(face + k) % 4];
                below += is_below(mesh, segment.corner[k]);
            }
            if (below == 0 || below == 3)
                continue;
            sort_row(segment.corner, NULL, 1, 3);
            cut_edges(mesh, &segment);
            if (segments)
                segments[count] = segment;
            count++;
        }
    return count;
}

static int compare_faces(const void *left, const void *right)
{
    const slice_segment *a = left, *b = right;
    return memcmp(a->corner, b->corner, sizeof a->corner);
}

static double remoteness(const slice_segment *segment)
{
    double x = segment->end[0][0] + segment->end[1][0], y = segment->end[0][1] + segment->end[1][1];
    return segment->on_boundary ? -1 : x * x + y * y;
}

static int compare_remoteness(const void *left, const void *right)
{
    double a = remoteness(left), b = remoteness(right);
    return a == b ? compare_faces(left, right) : (a > b) - (a < b);
}

static bool is_point(const slice_segment *segment)
{
    return segment->end[0][0] == segment->end[1][0] && segment->end[0][1] == segment->end[1][1];
}

bool slice_mesh(const tet_mesh *mesh, mesh_slice *slice, expwalk_error *error)
{
    size_t faces = cut_faces(mesh, NULL), kept = 0;
    slice_segment *segments = expwalk_allocate(faces, sizeof *segments);
    if (!segments)
        return fail_memory(error);
    cut_faces(mesh, segments);
    qsort(segments, faces, sizeof *segments, compare_faces);
    /* A face that two tetrahedra share is inside. */
    for (size_t k = 0; k < faces; k++) {
        if (kept && compare_faces(&segments[kept - 1], &segments[k]) == 0)
            segments[kept - 1].on_boundary = false;
        else if (!is_point(&segments[k]))
            segments[kept++] = segments[k];
    }
    qsort(segments, kept, sizeof *segments, compare_remoteness);
    *slice = (mesh_slice){kept, segments};
    return true;
}
