#include <math.h>

#include "harness/report/figure.h"
#include "harness/report/fit.h"
#include "harness/report/gnuplot.h"
#include "harness/report/names.h"
#include "harness/report/numerals.h"

/* An error is worth drawing even when it is large enough to make the point wrong. */
static bool can_draw(const view *shown, const report_point *point)
{
    return point_is_sound(point) || (word_is(shown->y, "rms") && isfinite(point->rms));
}

bool figure_has_points(const view *shown)
{
    FOR_EACH (point, shown->points)
        if (can_draw(shown, point))
            return true;
    return false;
}

/* A data block with one index for each curve: its points' levels or times, or else segments. */
static void write_items(FILE *out, const char *block, point_groups curves, const char *prefix,
                        const item_column *columns)
{
    word_list names = {0};
    while (columns && columns[names.count].name)
        LIST_ADD(names, columns[names.count].name);
    write_column_numbers(out, prefix, names);
    fprintf(out, "$%s << END\n", block);
    FOR_EACH (curve, curves) {
        FOR_EACH (point, curve) {
            fputs(point == curve.items[0] ? "" : "\n", out);
            write_lines(out,
                        columns ? point_items(point, columns) : point->record->result.segments);
        }
        fputs("\n\n", out);
    }
    fputs("END\n", out);
}

/* With ticks, the abscissa is a point's place among them. */
static scalar_list point_line(const view *shown, const report_point *point, scalar_list ticks,
                              word_list fields)
{
    scalar abscissa = point_value(point, shown->x);
    double x = scalar_number(abscissa), y = scalar_number(point_value(point, shown->y));
    for (size_t i = 0; i < ticks.count; i++)
        if (scalars_equal(abscissa, ticks.items[i]))
            x = (double)i + 1;
    spread time = point_spread(point, shown->y);
    scalar_list line = ROW(real(x), real(y), real(fmin(y, time.low)), real(fmax(y, time.high)),
                           real(point->fastest));
    FOR_EACH (name, fields)
        LIST_ADD(line, point_value(point, name));
    return line;
}

static void write_points(FILE *out, const view *shown, point_groups curves, scalar_list ticks)
{
    word_list fields = field_names();
    write_column_numbers(out, "", words_plus(words_split("x y low high fastest", " "), fields));
    fputs("$points << END\n", out);
    FOR_EACH (curve, curves) {
        scalar_rows lines = {0};
        FOR_EACH (point, curve)
            LIST_ADD(lines, point_line(shown, point, ticks, fields));
        write_lines(out, lines);
        fputs("\n\n", out);
    }
    fputs("END\n", out);
}

/* A curve has its first point's fields. Its style follows its name across panels. */
#define CURVE_KEYS                                                                                 \
    "name style look slope method kernel walker sampled mean_slope variance_slope cost_slope"
static scalar_list describe_curve(const view *shown, point_list curve, dictionary *styles)
{
    const report_point *first = curve.items[0];
    const char *name = point_label(first, shown->curves);
    double *style = dictionary_make(styles, name, sizeof *style);
    if (*style == 0)
        *style = (double)styles->count;
    fit_samples samples = {0};
    FOR_EACH (point, curve)
        LIST_ADD(samples, (fit_sample){scalar_number(point_value(point, shown->x)),
                                       scalar_number(point_value(point, shown->y))});
    line_fit fit =
        fit_power(samples, field_named(shown->y).kind == FIELD_TIME ? SHORTEST_TIMING : 0);
    return ROW(scalar_of_text(name), scalar_of_number(*style),
               scalar_of_number(view_look(shown, name)), real(fit.count > 2 ? fit.slope : NAN),
               scalar_of_text(first->method), point_value(first, "kernel"),
               point_value(first, "walker"), scalar_of_number(first->record->point.kernel.sampled),
               real(first->mean_slope), real(first->variance_slope), real(first->cost_slope));
}

/* Returns the curves, panel after panel. */
static point_groups write_panels(FILE *out, const view *shown, point_list points)
{
    point_groups curves = {0};
    scalar_rows panel_rows = {0}, curve_rows = {0};
    dictionary styles = {0};
    FOR_EACH (panel, group_points(points, shown->panels)) {
        double before = (double)curves.count;
        FOR_EACH (curve, group_points(panel, shown->curves)) {
            LIST_ADD(curves, curve);
            LIST_ADD(curve_rows, describe_curve(shown, curve, &styles));
        }
        LIST_ADD(panel_rows,
                 ROW(scalar_of_text(point_label(panel.items[0], shown->panels)),
                     scalar_of_number(before + 1), scalar_of_number((double)curves.count)));
    }
    write_arrays(out, "panel", "name first last", panel_rows);
    write_arrays(out, "curve", CURVE_KEYS, curve_rows);
    return curves;
}

/* Returns the values of an abscissa that is not always a number; else none. */
static scalar_list write_ticks(FILE *out, const view *shown, point_list points)
{
    bool numeric = true;
    FOR_EACH (point, points)
        numeric &= scalar_is_number(point_value(point, shown->x));
    scalar_list ticks = {0};
    scalar_rows names = {0};
    const char *key = shown->x;
    FOR_EACH (group, group_points(numeric ? (point_list){0} : points, (word_list){&key, 1})) {
        scalar tick = point_value(group.items[0], key);
        LIST_ADD(ticks, tick);
        LIST_ADD(names, ROW(scalar_of_text(scalar_numeral(tick))));
    }
    write_arrays(out, "tick", "name", names);
    return ticks;
}

/* Returns those of the table's cells that can be drawn. */
static point_list choose_points(FILE *out, const view *shown)
{
    point_list drawn = {0};
    dictionary left_out = {0};
    FOR_EACH (row, group_points(shown->points, shown->rows))
        FOR_EACH (cell, group_points(row, shown->columns)) {
            report_point *point = fastest_point(cell);
            point->fastest = point == fastest_point(row);
            if (can_draw(shown, point))
                LIST_ADD(drawn, point);
            else
                dictionary_count(&left_out, point->state.name);
        }
    write_footnote(out, "footnote", left_out);
    return drawn;
}

/* Every method that there is, as gnuplot's quoted words. */
static void write_methods(FILE *out, const view *shown)
{
    const char *methods = "";
    FOR_EACH (name, method_names(kernels_known(shown->experiment->kernels)))
        word_append(&methods, "'%s' ", name);
    write_text_variable(out, "methods", methods);
}

void write_plot_data(FILE *out, const view *shown)
{
    write_text_variable(out, "x_label", field_named(shown->x).heading);
    write_text_variable(out, "y_label", field_named(shown->y).heading);
    write_methods(out, shown);
    point_list drawn = choose_points(out, shown);
    scalar_list ticks = write_ticks(out, shown, drawn);
    point_groups curves = write_panels(out, shown, drawn);
    write_points(out, shown, curves, ticks);
    write_items(out, "levels", curves, "LEVEL_", level_columns);
    write_items(out, "series", curves, "SERIES_", series_columns);
    write_items(out, "segments", curves, "", NULL);
}
