/* A view's contest, for work-precision diagrams and performance profiles. */
#include <math.h>

#include "harness/report/contest.h"
#include "harness/report/figure.h"
#include "harness/report/gnuplot.h"

/* The work of a work-precision diagram. */
static const char *work_of(const view *shown)
{
    return shown->given.x ? shown->given.x : "seconds";
}

/* Why a point has no place in such a diagram, or NULL. A wrong answer has one. */
static const char *obstacle(const view *shown, const report_point *point)
{
    if (!point_is_sound(point) && point->state.code != STATE_WRONG)
        return point->state.name;
    if (*point->record->check.missing)
        return "not checked";
    if (isnan(point->relative_error) || measurement_scale(point->record) == 0)
        return point_is_sound(point) ? "without a relative error" : point->state.name;
    bool counted = scalar_number(point_value(point, work_of(shown))) > 0;
    return counted ? NULL : word_format("without %s", work_of(shown));
}

static double reference_error(const view *shown, const report_point *point)
{
    const answer_check *check = &point->record->check;
    const reference_record *reference =
        dictionary_get(shown->context->references, check->reference);
    return reference ? reference->result.error / measurement_scale(point->record) : NAN;
}

typedef struct {
    scalar_rows problems;
    dictionary drawn, left_out; /* counts by solver, and by obstacle */
} diagram;

static scalar_list precision_line(const view *shown, const report_point *point, size_t solver)
{
    double work = scalar_number(point_value(point, work_of(shown)));
    spread time = point_spread(point, work_of(shown));
    return ROW(real((double)solver + 1), real(work), real(fmin(work, time.low)),
               real(fmax(work, time.high)), real(fmin(point->relative_error, 1e300)),
               real(!point_is_sound(point)));
}

/* One index of $precision. Without a line there would be none. */
static void write_problem(FILE *out, const view *shown, const contest *all, contest_problem asked,
                          diagram *whole)
{
    scalar_rows lines = {0};
    double noise = NAN, tolerance = NAN;
    for (size_t s = 0; s < all->solvers.count; s++)
        for (size_t i = asked.first; i < asked.end; i++) {
            const report_point *point = all->solvers.items[s].entries.items[i];
            const char *why_not = point ? obstacle(shown, point) : state_of(STATE_NOT_RUN).name;
            if (!point || why_not) {
                dictionary_count(&whole->left_out, why_not);
                continue;
            }
            dictionary_count(&whole->drawn, point->solver);
            LIST_ADD(lines, precision_line(shown, point, s));
            double truth = measurement_scale(point->record);
            noise = fmax(noise, reference_error(shown, point));
            tolerance = request_tolerance(&point->record->point, truth) / truth;
        }
    write_lines(out, lines);
    fputs(lines.count ? "\n\n" : "0 NaN NaN NaN NaN 0\n\n\n", out);
    LIST_ADD(whole->problems,
             ROW(scalar_of_text(asked.name), scalar_of_number((double)lines.count), real(noise),
                 real(asked.end - asked.first == 1 ? tolerance : NAN)));
}

/* Returns how many points of each solver are drawn. */
static dictionary write_precision(FILE *out, const view *shown, const contest *all)
{
    diagram whole = {0};
    write_column_numbers(out, "PRECISION_", words_split("solver work low high error wrong", " "));
    fputs("$precision << END\n", out);
    FOR_EACH (each, all->problems)
        write_problem(out, shown, all, each, &whole);
    fputs("END\n", out);
    write_arrays(out, "problem", "name points noise tolerance", whole.problems);
    write_text_variable(out, "work_label", field_named(work_of(shown)).heading);
    write_footnote(out, "precision_footnote", whole.left_out);
    return whole.drawn;
}

static const char *profile_footnote(const contest *all)
{
    point_list unsolved = {0};
    word_list absent = {0};
    FOR_EACH (solver, all->solvers) {
        bool run = solver.not_run < all->instances.count;
        if (!run)
            LIST_ADD(absent, solver.name);
        FOR_EACH (entry, solver.entries)
            if (run && !(entry && point_is_sound(entry)))
                LIST_ADD(unsolved, entry);
    }
    const char *text = "";
    if (unsolved.count)
        word_append(&text, "Never solved: %s. ", states_counted(unsolved));
    if (absent.count)
        word_append(&text, "Not run: %s. ", words_join(absent, "; "));
    if (all->left_out)
        word_append(&text, "Instances left out, as no kernel ran: %zu.", all->left_out);
    return text;
}

/* Each solver's corners, from a ratio of 1 on. */
static void write_profile(FILE *out, const contest *all)
{
    write_column_numbers(out, "PROFILE_", words_split("ratio share", " "));
    fputs("$profile << END\n", out);
    FOR_EACH (solver, all->solvers) {
        scalar_rows lines = {0};
        for (double tau = 1, next = INFINITY; isfinite(tau); tau = next, next = INFINITY) {
            LIST_ADD(lines, ROW(real(tau), real(profile_at(&solver, tau))));
            FOR_EACH (ratio, solver.ratios)
                next = ratio > tau ? fmin(next, ratio) : next;
        }
        write_lines(out, lines);
        fputs("\n\n", out);
    }
    fprintf(out, "END\ninstances = %zu\n", all->instances.count);
    write_text_variable(out, "profile_footnote", profile_footnote(all));
}

void write_contest_data(FILE *out, const view *shown)
{
    contest all = contest_of(shown->points);
    dictionary drawn = write_precision(out, shown, &all);
    write_profile(out, &all);
    scalar_rows solvers = {0};
    FOR_EACH (solver, all.solvers) {
        const size_t *points = dictionary_get(drawn, solver.name);
        double look = view_look(shown, solver.name);
        LIST_ADD(solvers, ROW(scalar_of_text(solver.name),
                              scalar_of_number(look > 0 ? look : (double)solver.order + 1),
                              scalar_of_number(points ? (double)*points : 0),
                              scalar_of_number((double)(all.instances.count - solver.not_run))));
    }
    write_arrays(out, "solver", "name look points runs", solvers);
}
