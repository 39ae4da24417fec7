/* Finite differences on the unit interval, square or cube with a zero boundary: diffusion,
 * advection-diffusion and waves. Each starts from a bump, and is read at one point. */
#include <math.h>

#include "harness/problems/builders.h"
#include "harness/problems/rows.h"

enum {
    MAX_DIMENSIONS = 3
};

/* The bump's centre and the point that is read have these coordinates on every axis. */
static const double BUMP_CENTRE = 0.3, BUMP_DEVIATION = 0.05, READ_AT = 0.7;

/* Point (i, j, k), counted from 0, is row i + side (j + side k). */
typedef struct {
    int32_t side, dimensions, points;
    int32_t stride[MAX_DIMENSIONS];
    double intervals; /* on each axis: 1 / h */
} unit_grid;

/* A row of a tridiagonal Toeplitz matrix. */
typedef struct {
    double before, centre, after;
} three_points;

static bool read_grid(const problem_spec *spec, unit_grid *grid, expwalk_error *error)
{
    static const int32_t longest_side[] = {0, 1000000000, 46340, 1290};
    *grid = (unit_grid){.dimensions = 2, .points = 1};
    if (!spec_require(spec, "side", error) ||
        !spec_count(spec, "dim", 1, MAX_DIMENSIONS, &grid->dimensions, error) ||
        !spec_count(spec, "side", 1, longest_side[grid->dimensions], &grid->side, error))
        return false;
    grid->intervals = grid->side + 1.0;
    for (int axis = 0; axis < grid->dimensions; axis++) {
        grid->stride[axis] = grid->points;
        grid->points *= grid->side;
    }
    return true;
}

static int32_t place_on(const unit_grid *grid, int axis, int32_t point)
{
    return point / grid->stride[axis] % grid->side;
}

static bool pose_question(const unit_grid *grid, double time, problem *built, expwalk_error *error)
{
    if (!rows_reserve_u(built, built->matrix.n, error))
        return false;
    for (int32_t point = 0; point < grid->points; point++) {
        double square = 0;
        for (int axis = 0; axis < grid->dimensions; axis++)
            square += pow((place_on(grid, axis, point) + 1) / grid->intervals - BUMP_CENTRE, 2);
        built->u[point] = exp(-square / (2 * BUMP_DEVIATION * BUMP_DEVIATION));
    }
    built->question.time = time;
    built->question.target = EXPWALK_ENTRY;
    for (int axis = 0; axis < grid->dimensions; axis++)
        built->question.entry +=
            (int32_t)(lround(READ_AT * grid->intervals) - 1) * grid->stride[axis];
    return true;
}

/* The Kronecker sum of one tridiagonal matrix for each axis. */
static bool sum_over_axes(const unit_grid *grid, three_points line, sparse_matrix *a,
                          expwalk_error *error)
{
    if (!rows_reserve(a, grid->points, (2.0 * grid->dimensions + 1) * grid->points, error))
        return false;
    for (int32_t point = 0; point < grid->points; point++) {
        rows_begin(a);
        for (int axis = grid->dimensions - 1; axis >= 0; axis--)
            if (place_on(grid, axis, point) > 0)
                rows_add(a, point - grid->stride[axis], line.before);
        rows_add(a, point, grid->dimensions * line.centre);
        for (int axis = 0; axis < grid->dimensions; axis++)
            if (place_on(grid, axis, point) + 1 < grid->side)
                rows_add(a, point + grid->stride[axis], line.after);
    }
    a->symmetric = line.before == line.after;
    return true;
}

bool build_laplace(const problem_spec *spec, problem *built, expwalk_error *error)
{
    unit_grid grid;
    if (!read_grid(spec, &grid, error))
        return false;
    double diffusion = grid.intervals * grid.intervals;
    three_points line = {diffusion, -2 * diffusion, diffusion};
    return sum_over_axes(&grid, line, &built->matrix, error) &&
           pose_question(&grid, 0.1, built, error);
}

/* Upwind differences are central ones with a further diffusion of h / 2. */
bool build_advection(const problem_spec *spec, problem *built, expwalk_error *error)
{
    unit_grid grid;
    double peclet = 1000, upwind = 0;
    if (!read_grid(spec, &grid, error) || !spec_real(spec, "peclet", 1e-6, 1e100, &peclet, error) ||
        !spec_real(spec, "upwind", 0, 1, &upwind, error))
        return false;
    double drift = grid.intervals / 2;
    double diffusion = grid.intervals * grid.intervals / peclet + upwind * drift;
    three_points line = {diffusion + drift, -2 * diffusion, diffusion - drift};
    return sum_over_axes(&grid, line, &built->matrix, error) &&
           pose_question(&grid, 0.4, built, error);
}

/* The edges along one axis are numbered as the points of a grid that is one longer on that axis. */
static int32_t edges_per_axis(const unit_grid *grid)
{
    return grid->points + grid->points / grid->side;
}

static void add_divergence(const unit_grid *grid, int32_t point, sparse_matrix *a)
{
    rows_begin(a);
    for (int axis = 0; axis < grid->dimensions; axis++) {
        int32_t stride = grid->stride[axis], first = grid->points + axis * edges_per_axis(grid);
        int32_t edge_before = first + point + point / (stride * grid->side) * stride;
        rows_add(a, edge_before, -grid->intervals);
        rows_add(a, edge_before + stride, grid->intervals);
    }
}

static void add_gradient(const unit_grid *grid, int axis, int32_t edge, sparse_matrix *a)
{
    int32_t stride = grid->stride[axis], place = edge / stride % (grid->side + 1);
    int32_t point_after = edge - edge / (stride * (grid->side + 1)) * stride;
    rows_begin(a);
    if (place > 0)
        rows_add(a, point_after - stride, -grid->intervals);
    if (place < grid->side)
        rows_add(a, point_after, grid->intervals);
}

/* w_tt = Laplacian w on a staggered grid: x holds w_t at the points, then grad w on the edges.
 * A = [0 div; grad 0] is skew-symmetric, and |x|^2 is the energy. */
bool build_wave(const problem_spec *spec, problem *built, expwalk_error *error)
{
    unit_grid grid;
    if (!read_grid(spec, &grid, error))
        return false;
    double pairs = (double)grid.dimensions * grid.points;
    if (!rows_reserve(&built->matrix, grid.points + pairs + pairs / grid.side, 4 * pairs, error))
        return false;
    for (int32_t point = 0; point < grid.points; point++)
        add_divergence(&grid, point, &built->matrix);
    for (int axis = 0; axis < grid.dimensions; axis++)
        for (int32_t edge = 0; edge < edges_per_axis(&grid); edge++)
            add_gradient(&grid, axis, edge, &built->matrix);
    return pose_question(&grid, 1, built, error);
}
