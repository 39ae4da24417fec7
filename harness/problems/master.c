/* The chemical master equation of X <-> Y -> Z in a closed vessel, p' = Ap. The exchange is
 * `stiffness` times as fast as the decay. No state is cut off, so A's columns sum to zero. */
#include "harness/problems/builders.h"
#include "harness/problems/rows.h"

/* Near this time a third of the molecules are of each kind. */
static const double DEFAULT_TIME = 0.8;

/* States are ordered by the number of molecules that have not decayed, and then by y. */
static int32_t state_row(int32_t x, int32_t y)
{
    return (int32_t)((int64_t)(x + y) * (x + y + 1) / 2) + y;
}

/* The flow of probability into and out of the state with x molecules of X and y of Y. */
static void add_balance(int32_t molecules, double stiffness, int32_t x, int32_t y, sparse_matrix *a)
{
    rows_begin(a);
    if (y > 0)
        rows_add(a, state_row(x + 1, y - 1), stiffness * (x + 1));
    rows_add(a, state_row(x, y), -(stiffness * (x + y) + y));
    if (x > 0)
        rows_add(a, state_row(x - 1, y + 1), stiffness * (y + 1));
    if (x + y < molecules)
        rows_add(a, state_row(x, y + 1), y + 1);
}

bool build_master(const problem_spec *spec, problem *built, expwalk_error *error)
{
    int32_t molecules = 0;
    double stiffness = 100;
    if (!spec_require(spec, "molecules", error) ||
        !spec_count(spec, "molecules", 1, 65000, &molecules, error) ||
        !spec_real(spec, "stiffness", 1e-12, 1e12, &stiffness, error))
        return false;
    double states = (molecules + 1.0) * (molecules + 2.0) / 2;
    if (!rows_reserve(&built->matrix, states, 4 * states, error) ||
        !rows_reserve_u(built, (int32_t)states, error))
        return false;
    for (int32_t left = 0; left <= molecules; left++)
        for (int32_t y = 0; y <= left; y++)
            add_balance(molecules, stiffness, left - y, y, &built->matrix);
    built->u[state_row(molecules, 0)] = 1;
    built->question.time = DEFAULT_TIME;
    built->question.target = EXPWALK_ENTRY;
    built->question.entry = state_row(molecules / 3, molecules / 3);
    return true;
}
