#include "harness/report/view.h"

#include "harness/report/names.h"

/* Axes that make a good abscissa, the best first. */
#define NUMERIC_AXES "eps rtol l0 threads ranks time scaled-time times restart deflate samples"

static const char *view_of_key(const char *key)
{
    return word_part(key, strchr(key, '.') ? strcspn(key, ".") : 0);
}

word_list view_names(const experiment_record *experiment)
{
    word_list names = {0};
    LIST_ADD(names, "");
    FOR_EACH (given, experiment->report)
        if (!words_have(names, view_of_key(given.key)))
            LIST_ADD(names, view_of_key(given.key));
    return names;
}

static void read_keys(view *shown, const experiment_record *experiment, const char *name)
{
    FOR_EACH (given, experiment->report) {
        if (!word_is(view_of_key(given.key), name))
            continue;
        const char *dot = strchr(given.key, '.'), *key = dot ? dot + 1 : given.key;
        word_list lines = {0};
        FOR_EACH (line, given.values)
            LIST_ADD(lines, line.type == VALUE_TEXT ? line.text : "");
        view_set_key(&shown->given, key, lines);
        if (word_is(key, "ratio"))
            shown->ratios = lines;
    }
}

static const char *text_or(const char *text, const char *otherwise)
{
    return text ? text : otherwise;
}

static word_list names_or(const char *text, const char *otherwise)
{
    return words_split(text_or(text, otherwise), " \t,");
}

static const char *best_abscissa(word_list axes, point_list points)
{
    FOR_EACH (preferred, words_split(NUMERIC_AXES, " "))
        if (words_have(axes, preferred))
            return preferred;
    FOR_EACH (axis, axes)
        if (scalar_is_number(point_value(points.items[0], axis)))
            return axis;
    return "";
}

/* Methods side by side, and everything else that differs down the rows, the abscissa last. */
static void choose_rows(view *shown)
{
    word_list axes = axes_of(shown->points, true);
    const char *abscissa = best_abscissa(axes, shown->points);
    FOR_EACH (axis, axes) {
        bool in_method =
            word_listed(axis, "kernel, walker, stored") && words_have(shown->columns, "method");
        if (!in_method && !words_have(shown->columns, axis) && !word_is(axis, abscissa))
            LIST_ADD(shown->rows, axis);
    }
    if (*abscissa && !words_have(shown->columns, abscissa))
        LIST_ADD(shown->rows, abscissa);
    if (!shown->rows.count)
        LIST_ADD(shown->rows, "spec");
}

/* Points that are all of `levels` or all of `mesh` have no time to a tolerance to show. */
static view_keys keys_for_command(point_list points)
{
    if (points_where(points, "command=levels").count == points.count)
        return (view_keys){.table = "levels", .plot = "level-decay"};
    if (points_where(points, "command=mesh").count == points.count)
        return (view_keys){.show = "nodes tetrahedra variance", .plot = "mesh"};
    return (view_keys){0};
}

view view_open(const experiment_record *experiment, const char *name, const view_context *context)
{
    view shown = {experiment, context, .name = name};
    const view_keys *given = &shown.given;
    read_keys(&shown, experiment, name);
    shown.rows = names_or(given->rows, "");
    shown.columns = names_or(given->columns, "method");
    shown.curves = names_or(given->curves, "");
    shown.panels = names_or(given->panels, "");
    bool by_seed = words_have(shown.rows, "seed") || words_have(shown.columns, "seed");
    shown.points = points_where(named_points(experiment, !by_seed), text_or(given->only, ""));
    if (!experiment->report.count)
        shown.given = keys_for_command(shown.points);
    if (!shown.rows.count)
        choose_rows(&shown);
    shown.show = with_imaginary_parts(shown.points, names_or(given->show, "seconds"));
    shown.table = text_or(given->table, given->ratio ? "ratios" : "points");
    shown.plot = text_or(given->plot, *name ? "none" : "curves");
    shown.x = text_or(given->x, shown.rows.items[shown.rows.count - 1]);
    shown.y = text_or(given->y, shown.show.count ? shown.show.items[0] : "");
    /* One curve for each column and each value of the other row keys. */
    FOR_EACH (key, words_plus(shown.columns, shown.rows))
        if (!given->curves && !word_is(key, shown.x) && !words_have(shown.panels, key))
            LIST_ADD(shown.curves, key);
    return shown;
}

double view_look(const view *shown, const char *solver)
{
    const double *look = dictionary_get(shown->context->looks, solver);
    return look ? *look : 0;
}

const char *view_conditions(const view *shown)
{
    return shown->points.count ? point_label(shown->points.items[0], axes_of(shown->points, false))
                               : "";
}
