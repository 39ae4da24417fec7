#include "tests/scale/cases.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    RING = 2000
};

static void succeed(expwalk_code code, const expwalk_error *error)
{
    if (code) {
        fprintf(stderr, "%s\n", error->message);
        abort();
    }
}

expwalk_operator *ring_operator(void)
{
    static int32_t row_start[RING + 1], columns[2 * RING];
    static double values[2 * RING];
    for (int32_t i = 0, k = 0; i < RING; row_start[++i] = k)
        for (int step = 1; step < RING; step += RING - 2, k++) {
            columns[k] = (i + step) % RING;
            values[k] = 0.25 + 0.5 * (i % 7) / 7;
        }
    expwalk_sparse sparse = {sizeof sparse, RING, row_start, columns, values, 0};
    expwalk_operator *op;
    expwalk_error error;
    succeed(expwalk_operator_sparse(&sparse, &op, &error), &error);
    return op;
}

expwalk_operator *box_operator(void)
{
    expwalk_stencil stencil = {sizeof stencil, {9, 9, 9}, -6, {1, 1, 1}};
    expwalk_operator *op;
    expwalk_error error;
    succeed(expwalk_operator_stencil(&stencil, &op, &error), &error);
    return op;
}

expwalk_options sampling_options(const char *kernel, expwalk_walker walker, double eps)
{
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = kernel;
    options.walker = walker;
    options.eps = eps;
    options.threads = 1;
    return options;
}

expwalk_result *solved(const expwalk_operator *op, const expwalk_question *question,
                       const expwalk_options *options)
{
    expwalk_result *result;
    expwalk_error error;
    succeed(expwalk_solve(op, question, options, &result, &error), &error);
    return result;
}

expwalk_scenario scenario_of(const expwalk_result *result, expwalk_level_cost *levels)
{
    expwalk_scenario scenario = EXPWALK_SCENARIO_INIT;
    for (int32_t i = 0; i < result->level_count; i++) {
        const expwalk_level *level = expwalk_result_level(result, i);
        levels[i] =
            (expwalk_level_cost){level->variance, level->cost,
                                 level->seconds / (double)level->samples, level->block_paths};
        if (i == 1)
            scenario.first_difference = level->mean;
    }
    scenario.levels = levels;
    scenario.level_count = result->level_count;
    scenario.times = result->times;
    scenario.bias_check = result->bias_check;
    return scenario;
}
