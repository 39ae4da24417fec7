/* Tables of a contest: how each kernel did, who won each problem, and the performance profile. */
#include <float.h>
#include <math.h>

#include "harness/report/contest.h"
#include "harness/report/table.h"

static const char *tolerance_of(const report_point *point)
{
    const char *label = point_label(point, words_split("eps rtol", " "));
    return *label ? label : word_format("rtol = %s", numeral(point->record->point.options.rtol, 6));
}

static void note_instances(report_table *table, const view *shown, const contest *all)
{
    const experiment_record *experiment = shown->experiment;
    const char *note =
        word_format("Instances, each a problem at a tolerance: %zu.", all->instances.count);
    if (all->left_out)
        word_append(&note, " Left out, as they were not run for any kernel: %zu.", all->left_out);
    if (experiment->measured.count < experiment->points.count)
        word_append(&note, " Points that have no record: %zu.",
                    experiment->points.count - experiment->measured.count);
    LIST_ADD(table->notes, note);
}

static table_cell *add_count(table_row *row, size_t count, cell_mark unless_zero)
{
    table_cell *cell = add_number(row, (double)count, 9);
    cell->mark = count ? unless_zero : MARK_FAINT;
    return cell;
}

static void add_failures(table_row *row, const contest_solver *solver)
{
    add_count(row, solver->wrong, MARK_WRONG);
    add_count(row, solver->failures.count, MARK_BAD)->detail = states_counted(solver->failures);
    add_count(row, solver->not_run, MARK_OPEN);
}

static void add_worst_ratio(table_row *row, const contest_solver *solver)
{
    double worst = NAN;
    const report_point *at = NULL;
    for (size_t i = 0; i < solver->ratios.count; i++)
        if (isfinite(solver->ratios.items[i]) && !(solver->ratios.items[i] <= worst)) {
            worst = solver->ratios.items[i];
            at = solver->entries.items[i];
        }
    table_cell *cell = add_number(row, worst, 3);
    if (at && worst > 1)
        cell->detail =
            word_format("%s s behind on %s, %s", numeral(at->seconds.median * (1 - 1 / worst), 2),
                        at->problem_name, tolerance_of(at));
}

report_table *table_of_kernels(const view *shown)
{
    contest all = contest_of(shown->points);
    report_table *table =
        table_new("kernel|wins|right|wrong|other failures|not run|typical ratio|worst ratio");
    scalar_list *right = &table_head(table)->items[2]->exact;
    FOR_EACH (name, words_split("right,not checked", ","))
        LIST_ADD(*right, scalar_of_text(name));
    FOR_EACH (solver, all.solvers) {
        table_row *row = table_add_row(table);
        add_cell(row, "%s", solver.name)->mark = solver.wrong ? MARK_WRONG : MARK_NONE;
        add_count(row, solver.wins,
                  solver.wins == all.solvers.items[0].wins ? MARK_GOOD : MARK_NONE);
        table_cell *cell = add_count(row, solver.right, MARK_NONE);
        LIST_ADD(cell->exact, scalar_of_number((double)solver.waived));
        cell->detail = solver.waived ? word_format("%zu not checked", solver.waived) : "";
        add_failures(row, &solver);
        add_number(row, solver.typical_ratio, 3);
        add_worst_ratio(row, &solver);
    }
    note_instances(table, shown, &all);
    LIST_ADD(table->notes,
             "The least median time wins an instance; a wrong or failed answer never does. A ratio "
             "is a kernel's time over the winner's, and the typical one is their geometric mean on "
             "the instances that it solved.");
    return table;
}

const char *kernels_gist(const view *shown)
{
    contest all = contest_of(shown->points);
    const char *wins = "";
    point_list failures = {0};
    FOR_EACH (solver, all.solvers) {
        if (solver.wins)
            word_append(&wins, "%s%s (%zu)", *wins ? "; " : "", solver.name, solver.wins);
        LIST_EXTEND(failures, solver.failures);
    }
    const char *gist = word_format("wins on %zu instance%s: %s.", all.instances.count,
                                   all.instances.count == 1 ? "" : "s", *wins ? wins : "none");
    if (failures.count)
        word_append(&gist, " Failures: %s.", states_counted(failures));
    return gist;
}

/* The solver with the least finite ratio on an instance, other than `rival`; or NULL. */
static const contest_solver *fastest_on(const contest *all, size_t i, const contest_solver *rival)
{
    const contest_solver *fastest = NULL;
    for (size_t s = 0; s < all->solvers.count; s++) {
        const contest_solver *solver = &all->solvers.items[s];
        if (solver != rival &&
            solver->ratios.items[i] < (fastest ? fastest->ratios.items[i] : INFINITY))
            fastest = solver;
    }
    return fastest;
}

/* Of its instances, the solved one with the least tolerance; else the first. */
static size_t tightest_solved(const contest *all, contest_problem asked)
{
    size_t tightest = asked.first;
    double least = INFINITY;
    for (size_t i = asked.first; i < asked.end; i++) {
        const contest_solver *winner = fastest_on(all, i, NULL);
        const measurement *record = winner ? winner->entries.items[i]->record : NULL;
        double tolerance =
            record ? request_tolerance(&record->point, answer_size(record->result)) : NAN;
        if (tolerance < least) {
            least = tolerance;
            tightest = i;
        }
    }
    return tightest;
}

static void add_duel(table_row *row, const contest *all, size_t i)
{
    const contest_solver *winner = fastest_on(all, i, NULL), *second = fastest_on(all, i, winner);
    add_cell(row, "%s", tolerance_of(all->instances.items[i]));
    add_cell(row, "%s", winner ? winner->name : "none")->mark = winner ? MARK_GOOD : MARK_BAD;
    add_number(row, winner ? winner->entries.items[i]->seconds.median : NAN, 3);
    add_cell(row, "%s", second ? second->name : "–");
    table_cell *ratio = add_number(row, second ? second->ratios.items[i] : NAN, 3);
    if (winner && second &&
        second->entries.items[i]->seconds.low <= winner->entries.items[i]->seconds.high)
        ratio->detail = "intervals overlap";
}

/* The tolerances at which a solver won a problem, the loosest first. */
static word_list wins_on(const contest_solver *solver, contest_problem asked)
{
    word_list tolerances = {0};
    for (size_t i = asked.end; i-- > asked.first;)
        if (solver->ratios.items[i] == 1)
            LIST_ADD(tolerances, tolerance_of(solver->entries.items[i]));
    return tolerances;
}

static bool is_wrong_on(const contest_solver *solver, contest_problem asked)
{
    for (size_t i = asked.first; i < asked.end; i++)
        if (solver->entries.items[i] && solver->entries.items[i]->state.code == STATE_WRONG)
            return true;
    return false;
}

static void add_names(table_row *row, word_list names, cell_mark unless_empty)
{
    add_cell(row, "%s", names.count ? words_join(names, "; ") : "–")->mark =
        names.count ? unless_empty : MARK_NONE;
}

static void add_problem(table_row *row, const contest *all, contest_problem asked)
{
    size_t tightest = tightest_solved(all, asked);
    const contest_solver *winner = fastest_on(all, tightest, NULL);
    word_list others = {0}, wrong = {0};
    FOR_EACH (solver, all->solvers) {
        word_list wins = wins_on(&solver, asked);
        if (wins.count && winner && solver.order != winner->order)
            LIST_ADD(others, word_format("%s (%s)", solver.name, words_join(wins, ", ")));
        if (is_wrong_on(&solver, asked))
            LIST_ADD(wrong, solver.name);
    }
    add_cell(row, "%s", asked.name);
    add_duel(row, all, tightest);
    add_names(row, others, MARK_NONE);
    add_names(row, wrong, MARK_WRONG);
}

report_table *table_of_winners(const view *shown)
{
    contest all = contest_of(shown->points);
    report_table *table = table_new("problem|tightest tolerance solved|winner|time (s)|runner-up|"
                                    "its ratio|other winners|wrong");
    FOR_EACH (each, all.problems)
        add_problem(table_add_row(table), &all, each);
    return table;
}

report_table *table_of_profile(const view *shown)
{
    static const double taus[] = {1, 1.5, 2, 4, 10, 100, DBL_MAX};
    contest all = contest_of(shown->points);
    report_table *table = table_new("kernel");
    for (size_t k = 0; k + 1 < COUNT_OF(taus); k++)
        add_cell(table_head(table), "within %g", taus[k]);
    add_cell(table_head(table), "solved");
    FOR_EACH (solver, all.solvers) {
        table_row *row = table_add_row(table);
        add_cell(row, "%s", solver.name);
        for (size_t k = 0; k < COUNT_OF(taus); k++)
            add_number(row, profile_at(&solver, taus[k]), 2);
    }
    note_instances(table, shown, &all);
    LIST_ADD(table->notes, "The share of them that a kernel solved within that factor of the best "
                           "time. A wrong answer, a failure or a point not run is never solved.");
    return table;
}
