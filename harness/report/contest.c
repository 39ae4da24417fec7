#include "harness/report/contest.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "harness/report/numerals.h"

#define SHORTEST_TIME 1e-9 /* a time of 0 would make every other ratio infinite */

/* Of one solver's points on an instance: a wrong one, which none may hide; else the fastest. */
static report_point *entry_among(point_list points, const char *solver)
{
    point_list run = {0};
    FOR_EACH (point, points) {
        if (!word_is(point->solver, solver) || point->state.code == STATE_NOT_RUN)
            continue;
        if (point->state.code == STATE_WRONG)
            return point;
        LIST_ADD(run, point);
    }
    return fastest_point(run);
}

static double time_of(const report_point *entry)
{
    bool solved = entry && point_is_sound(entry) && entry->seconds.count;
    return solved ? fmax(entry->seconds.median, SHORTEST_TIME) : INFINITY;
}

static void add_instance(contest *all, point_list points)
{
    point_list entries = {0};
    double best = INFINITY;
    bool run = false;
    FOR_EACH (solver, all->solvers) {
        report_point *entry = entry_among(points, solver.name);
        LIST_ADD(entries, entry);
        best = fmin(best, time_of(entry));
        run |= entry != NULL;
    }
    if (!run) {
        all->left_out++;
        return;
    }
    const char *name = points.items[0]->problem_name;
    if (!all->problems.count || !word_is(all->problems.items[all->problems.count - 1].name, name))
        LIST_ADD(all->problems, (contest_problem){name, all->instances.count, 0});
    LIST_ADD(all->instances, points.items[0]);
    all->problems.items[all->problems.count - 1].end = all->instances.count;
    for (size_t s = 0; s < entries.count; s++) {
        double time = time_of(entries.items[s]);
        LIST_ADD(all->solvers.items[s].entries, entries.items[s]);
        LIST_ADD(all->solvers.items[s].ratios, isinf(time) ? INFINITY : time / best);
    }
}

static void count_outcomes(contest_solver *solver)
{
    FOR_EACH (entry, solver->entries)
        if (!entry)
            solver->not_run++;
        else if (point_is_sound(entry) && *entry->record->check.missing)
            solver->waived++;
        else if (point_is_sound(entry))
            solver->right++;
        else if (entry->state.code == STATE_WRONG)
            solver->wrong++;
        else
            LIST_ADD(solver->failures, entry);
    double logs = 0, solved = 0;
    FOR_EACH (ratio, solver->ratios) {
        solver->wins += ratio == 1;
        solved += isfinite(ratio) ? 1 : 0;
        logs += isfinite(ratio) ? log(ratio) : 0;
    }
    solver->typical_ratio = solved > 0 ? exp(logs / solved) : NAN;
}

static int by_standing(const void *left, const void *right)
{
    const contest_solver *a = left, *b = right;
    const double leads[] = {
        (double)a->wins - (double)b->wins, profile_at(a, DBL_MAX) - profile_at(b, DBL_MAX),
        b->typical_ratio - a->typical_ratio, (double)b->order - (double)a->order};
    for (size_t i = 0; i < COUNT_OF(leads); i++)
        if (fabs(leads[i]) > 0)
            return leads[i] > 0 ? -1 : 1;
    return 0;
}

contest contest_of(point_list points)
{
    contest all = {0};
    points = points_where(points, "command=solve");
    FOR_EACH (own, group_points(points, words_split("solver", " ")))
        LIST_ADD(all.solvers, (contest_solver){own.items[0]->solver, .order = all.solvers.count});
    FOR_EACH (instance, group_points(points, words_split(INSTANCE_KEYS, " ")))
        add_instance(&all, instance);
    for (size_t s = 0; s < all.solvers.count; s++)
        count_outcomes(&all.solvers.items[s]);
    if (all.solvers.count)
        qsort(all.solvers.items, all.solvers.count, sizeof *all.solvers.items, by_standing);
    return all;
}

double profile_at(const contest_solver *solver, double tau)
{
    double within = 0;
    FOR_EACH (ratio, solver->ratios)
        within += ratio <= tau;
    return solver->ratios.count ? within / (double)solver->ratios.count : NAN;
}

const char *states_counted(point_list points)
{
    dictionary counts = {0};
    FOR_EACH (point, points)
        dictionary_count(&counts, (point ? point->state : state_of(STATE_NOT_RUN)).name);
    return counts_text(counts);
}

const char *wrong_solvers(point_list points)
{
    const char *text = "";
    FOR_EACH (own, group_points(points, words_split("solver", " "))) {
        size_t wrong = 0;
        FOR_EACH (point, own)
            wrong += point->state.code == STATE_WRONG;
        if (wrong)
            word_append(&text, "%s%s (%zu of %zu point%s)", *text ? "; " : "", own.items[0]->solver,
                        wrong, own.count, own.count == 1 ? "" : "s");
    }
    return text;
}
