/* Longer runs on more cores, planned by the library from a short one; see docs/scaling.md. */
#include "harness/paper/projection.h"

#include <math.h>

#include "harness/paper/paper.h"

static double tolerance_of(const report_point *point)
{
    const answer *result = &point->record->result;
    return fmax(result->eps, result->rtol * fabs(result->value));
}

static expwalk_level_cost level_cost(double variance, double cost, double seconds, double paths)
{
    return (expwalk_level_cost){variance, cost, seconds,
                                is_whole(paths, 1, 1e9) ? (int32_t)paths : 0};
}

/* What the point measured. Times are medians over its repeats. */
static expwalk_scenario scenario_of(const report_point *point)
{
    const answer *result = &point->record->result;
    const answer_check_cost *check = &result->bias_check;
    expwalk_level_cost *levels = pool_allocate(point->levels.count * sizeof *levels);
    for (size_t i = 0; i < point->levels.count; i++) {
        const point_level *level = &point->levels.items[i];
        levels[i] = level_cost(level->variance, level->cost, 1e-9 * level->nanoseconds,
                               result->levels.items[i].block_paths);
    }
    expwalk_scenario scenario = EXPWALK_SCENARIO_INIT;
    scenario.levels = levels;
    scenario.level_count = (int32_t)point->levels.count;
    scenario.times = (int32_t)answer_count(result);
    scenario.bias_check =
        level_cost(check->variance, check->cost, check->seconds, check->block_paths);
    scenario.first_difference = point->levels.count > 1 ? point->levels.items[1].mean : 0;
    scenario.setup_seconds = point_number(point, "setup_seconds");
    double between_rounds = point_number(point, "serial_seconds") - scenario.setup_seconds;
    scenario.round_seconds = fmax(between_rounds, 0) / result->rounds;
    return scenario;
}

/* If there can be no plan, it has no rounds. */
static expwalk_projection plan(expwalk_scenario scenario, double eps, paper_split split)
{
    expwalk_projection projection = EXPWALK_PROJECTION_INIT;
    scenario.eps = eps;
    scenario.ranks = split.ranks;
    scenario.threads = split.threads;
    expwalk_project(&scenario, &projection, NULL);
    return projection;
}

static bool can_plan_from(const report_point *point)
{
    const answer *result = &point->record->result;
    return word_listed(result->kernel, "mlmc, unbiased") &&
           word_listed(result->target, "mean, sum, entry, weights") && !(result->columns > 1) &&
           isnan(result->value_imag) && !result->log &&
           plan(scenario_of(point), tolerance_of(point), (paper_split){1, 1}).rounds > 0;
}

/* The shortest run on one core, so that the others test the plan; or NULL. */
static const report_point *basis_of(point_list points)
{
    const report_point *basis = NULL;
    FOR_EACH (point, points_where(sound_points(points), "cores=1"))
        if (can_plan_from(point) && (!basis || tolerance_of(point) > tolerance_of(basis)))
            basis = point;
    return basis;
}

static void add_pair(table_row *row, double planned, const report_point *run, const char *name)
{
    add_number(row, planned, 3);
    add_number(row, run ? point_number(run, name) : NAN, 3);
}

/* `run` is the measurement of the same, or NULL. */
static void add_plan(table_row *row, const report_point *basis, double eps, paper_split split,
                     const report_point *run)
{
    expwalk_scenario scenario = scenario_of(basis);
    expwalk_projection one = plan(scenario, eps, (paper_split){1, 1});
    expwalk_projection all = plan(scenario, eps, split);
    double cores = (double)split.ranks * split.threads, known = all.rounds ? 1 : NAN;
    add_number(row, eps, 3);
    add_number(row, cores, 6);
    add_number(row, split.ranks, 6);
    add_number(row, known * one.seconds / all.seconds / cores, 2);
    add_pair(row, known * all.seconds, run, "seconds");
    add_pair(row, known * all.rounds, run, "rounds");
    add_pair(row, known * (double)all.tasks, run, "tasks");
    add_pair(row, known * (double)all.message_bytes, run, "message_bytes");
    add_number(row, known * all.serial_seconds, 2);
    add_number(row, known * all.network_seconds, 2);
}

static table_row *add_row(report_table *table, const view *shown, const report_point *basis)
{
    table_row *row = table_add_row(table);
    add_key_cells(row, shown->columns, basis);
    return row;
}

static bool asks_the_same(const report_point *a, const report_point *b)
{
    return word_is(a->spec, b->spec) && word_is(a->method, b->method) &&
           answer_count(&a->record->result) == answer_count(&b->record->result);
}

static void add_method(report_table *table, const view *shown, point_list points,
                       const report_point *basis)
{
    FOR_EACH (run, sound_points(points)) {
        const answer *result = &run->record->result;
        if (asks_the_same(run, basis) && is_whole(result->ranks, 1, 1e6) &&
            is_whole(result->threads, 1, 1e4))
            add_plan(add_row(table, shown, basis), basis, tolerance_of(run),
                     (paper_split){(int)result->ranks, (int)result->threads}, run);
    }
    const char *eps = shown->given.projected_eps;
    for (size_t i = 0; i < COUNT_OF(paper_splits); i++) {
        paper_split split = paper_splits[i];
        double weak = tolerance_of(basis) / sqrt(split.ranks * split.threads);
        add_plan(add_row(table, shown, basis), basis, eps ? word_number(eps) : weak, split, NULL);
    }
    LIST_ADD(table->notes,
             word_format("Planned for %s from its run on one core at ε = %s, which took %s s.",
                         point_label(basis, shown->columns), numeral(tolerance_of(basis), 3),
                         numeral(basis->seconds.median, 3)));
}

static void add_headings(table_row *head, const char *name, const char *details)
{
    FOR_EACH (detail, words_split(details, " "))
        add_heading(head, name, detail, word_format("%s %s", detail, name));
}

static report_table *empty_table(const view *shown)
{
    report_table *table = table_new("");
    table_row *head = table_head(table);
    add_key_headings(head, shown->columns);
    FOR_EACH (name, words_split("ε cores ranks", " "))
        add_cell(head, "%s", name);
    add_headings(head, "efficiency", "projected");
    add_headings(head, "time (s)", "projected measured");
    FOR_EACH (name, words_split("rounds|tasks|message bytes", "|"))
        add_headings(head, name, "planned counted");
    add_headings(head, "serial time (s)", "projected");
    add_headings(head, "network time (s)", "projected");
    const expwalk_scenario machine = EXPWALK_SCENARIO_INIT;
    LIST_ADD(table->notes,
             word_format(
                 "A projection, not a measurement, but for the measured and counted columns, which "
                 "check it. The library plans the rounds and deals the tasks as in a real run. "
                 "Measured on one core: each level's variance and time a sample, and the serial "
                 "time. Assumed: an exchange takes 2 ⌈log2 ranks⌉ × (%g µs + bytes / %g GB/s), "
                 "starting and joining threads %g µs, and merging a task %g µs; all cores are as "
                 "fast as that one, do not compete for memory, and are never disturbed. Loading "
                 "the matrix is not counted.",
                 1e6 * machine.latency, machine.bytes_per_second / 1e9,
                 1e6 * machine.barrier_seconds, 1e6 * machine.merge_seconds));
    return table;
}

report_table *paper_projection(const view *shown)
{
    report_table *table = empty_table(shown);
    FOR_EACH (group, group_points(shown->points, shown->columns)) {
        const report_point *basis = basis_of(group);
        if (basis)
            add_method(table, shown, group, basis);
        else
            LIST_ADD(table->notes,
                     word_format("No plan for %s: that needs the levels of mlmc or unbiased, from "
                                 "a run on one core that asks for one number.",
                                 point_label(group.items[0], shown->columns)));
    }
    return table->rows.count > 1 ? table : projection_bound(shown);
}
