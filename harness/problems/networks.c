/* The two random networks. Pick e depends on the seed and on e alone, whichever thread draws it. */
#include <Random123/philox.h>
#include <stdlib.h>

#include "harness/problems/builders.h"
#include "harness/problems/graph.h"

enum {
    MAX_NODES = INT32_MAX - 1,
    LOOK_AHEAD = 64
};

/* 128 random bits. The counter's second word keeps them apart from a kernel's with that seed. */
static philox2x64_ctr_t random_bits(uint64_t seed, int32_t pick)
{
    philox2x64_ctr_t counter = {{(uint64_t)pick, UINT64_MAX}};
    return philox2x64(counter, (philox2x64_key_t){{seed}});
}

/* Uniform on 0 ... count - 1. */
static uint32_t uniform_below(uint64_t bits, uint32_t count)
{
    return (uint32_t)(((bits >> 32) * count + ((bits & UINT32_MAX) * count >> 32)) >> 32);
}

static void pick_shortcuts(const graph_plan *plan, double p, uint64_t seed)
{
#pragma omp parallel for
    for (int32_t i = 0; i < plan->n; i++) {
        philox2x64_ctr_t bits = random_bits(seed, i);
        bool gains = (double)(bits.v[0] >> 11) * 0x1p-53 < p;
        plan->picks[i] = gains ? (int32_t)uniform_below(bits.v[1], plan->n) : i;
    }
}

bool build_smallworld(const problem_spec *spec, problem *built, expwalk_error *error)
{
    graph_plan plan = {.ring = 1, .picks_each = 1};
    double p = 0.1;
    uint64_t seed = 1;
    if (!spec_require(spec, "n", error) || !spec_count(spec, "n", 3, MAX_NODES, &plan.n, error) ||
        !spec_count(spec, "k", 0, (plan.n - 1) / 2, &plan.ring, error) ||
        !spec_real(spec, "p", 0, 1, &p, error) || !spec_seed(spec, &seed, error) ||
        !graph_reserve(&plan, p * plan.n, error))
        return false;
    pick_shortcuts(&plan, p, seed);
    bool done = graph_build(&plan, &built->matrix, error);
    free(plan.picks);
    return done;
}

/* Preferential attachment. The list of endpoints holds edge e's own node at 2e and its pick at
 * 2e + 1, so only the picks need storing. A pick that copies edge f's is first noted as ~f. */
static void pick_endpoints(const graph_plan *plan, uint64_t seed)
{
    int32_t edges = plan->n * plan->picks_each, *picks = plan->picks;
#pragma omp parallel for
    for (int32_t e = 0; e < edges; e++) {
        int32_t place = (int32_t)uniform_below(random_bits(seed, e).v[0], 2 * e + 1);
        int32_t choices[2] = {place / 2 / plan->picks_each, ~(place / 2)};
        picks[e] = choices[place % 2];
    }
    for (int32_t e = 0; e < edges; e++) {
        int32_t ahead = e + LOOK_AHEAD < edges ? picks[e + LOOK_AHEAD] : 0;
        __builtin_prefetch(picks + (ahead < 0 ? ~ahead : 0));
        picks[e] = picks[picks[e] < 0 ? ~picks[e] : e];
    }
}

/* At least 1. */
static int32_t largest_degree(const sparse_matrix *matrix)
{
    int32_t largest = 1;
    for (int32_t i = 0; i < matrix->n; i++) {
        int32_t degree = matrix->row_start[i + 1] - matrix->row_start[i];
        largest = degree > largest ? degree : largest;
    }
    return largest;
}

bool build_scalefree(const problem_spec *spec, problem *built, expwalk_error *error)
{
    graph_plan plan = {.picks_each = 2};
    uint64_t seed = 1;
    if (!spec_require(spec, "n", error) || !spec_count(spec, "n", 1, MAX_NODES, &plan.n, error) ||
        !spec_count(spec, "d", 1, MAX_NODES, &plan.picks_each, error) ||
        !spec_seed(spec, &seed, error) ||
        !graph_reserve(&plan, (double)plan.n * plan.picks_each, error))
        return false;
    pick_endpoints(&plan, seed);
    bool done = graph_build(&plan, &built->matrix, error);
    free(plan.picks);
    if (done)
        built->question.time = 1.0 / largest_degree(&built->matrix);
    return done;
}
