/* The heat equation on the cube [-delta, delta]^3, with nothing stored for each unknown. */
#include <math.h>
#include <stdlib.h>

#include "harness/problems/builders.h"

enum {
    MAX_INTERVALS = 1290 /* the largest even nx with fewer than 2^31 unknowns */
};

/* exp(-|x|^2) is the product of one factor for each axis. */
typedef struct {
    uint32_t points;
    double factor[];
} gaussian;

static double gaussian_at(void *context, int32_t i)
{
    const gaussian *u = context;
    uint32_t line = (uint32_t)i / u->points, x = (uint32_t)i % u->points;
    return u->factor[x] * u->factor[line % u->points] * u->factor[line / u->points];
}

bool build_heat(const problem_spec *spec, problem *built, expwalk_error *error)
{
    int32_t nx = 0;
    double delta = 4;
    if (!spec_require(spec, "nx", error) || !spec_count(spec, "nx", 2, MAX_INTERVALS, &nx, error) ||
        !spec_real(spec, "delta", 1e-100, 1e100, &delta, error))
        return false;
    if (nx % 2)
        return fail(error, "heat: nx must be even, so that a node lies at the origin, not %d", nx);
    int32_t points = nx - 1, middle = points / 2;
    double spacing = 2 * delta / nx, a = 1 / (spacing * spacing);
    gaussian *u = malloc(sizeof *u + points * sizeof *u->factor);
    if (!u)
        return fail_memory(error);
    u->points = points;
    for (int32_t i = 0; i < points; i++)
        u->factor[i] = exp(-pow((i - middle) * spacing, 2));

    built->matrix_free = true;
    built->stencil = (expwalk_stencil){.size = sizeof built->stencil,
                                       .points = {points, points, points},
                                       .centre = -6 * a,
                                       .neighbour = {a, a, a}};
    built->u_context = u;
    built->question.u = (expwalk_vector){.at = gaussian_at, .context = u, .bound = 1};
    built->question.target = EXPWALK_ENTRY;
    built->question.entry = middle + points * (middle + points * middle);
    return true;
}
