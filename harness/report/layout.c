#include "harness/report/layout.h"

#include <math.h>

#include "harness/report/names.h"

static const char precision_guide[] =
    "Each answer's distance from its reference, over the reference's size; down and to the left is "
    "better. A line joins a kernel's tolerances. In a grey band the distance may be the "
    "reference's own error. An error below 1e-16, or of 0, is drawn at 1e-16, and one above 10 at "
    "10.";

static const char profile_guide[] =
    "As Dolan and Moré (2002) define it. At 1 a curve gives the share of the instances that the "
    "kernel won, and at the far right the share that it solved; higher is better.";

static bool leaves_layout_open(const experiment_record *experiment)
{
    FOR_EACH (given, experiment->report)
        if (!strchr(given.key, '.') && !word_listed(given.key, "title, caption"))
            return false;
    return true;
}

/* Whether a work-precision diagram with this field as its work would show a right answer. */
static bool has_precision(point_list points, const char *work)
{
    FOR_EACH (point, sound_points(points))
        if (isfinite(point->relative_error) && point_number(point, work) > 0)
            return true;
    return false;
}

static view part_of(view whole, const char *part, const char *heading, const char *table,
                    const char *plot)
{
    whole.part = part;
    whole.heading = heading;
    whole.table = table;
    whole.plot = plot;
    return whole;
}

/* The view as curves of time, in a panel for each value of the other row keys. */
static view times_in_panels(view whole)
{
    whole.heading = word_format("Time against %s", field_named(whole.x).heading);
    whole.curves = whole.columns;
    whole.panels = (word_list){whole.rows.items, whole.rows.count - 1};
    return whole;
}

static view_list comparison_of(view whole)
{
    view precision = part_of(whole, NULL, "Error against time", "points", "work-precision");
    view products = part_of(whole, "products", "Error against products", "none", "work-precision");
    view profile = part_of(whole, "profile", "Performance profile", "profile", "profile");
    view times = times_in_panels(part_of(whole, "times", NULL, "none", "curves"));
    precision.guide = precision_guide;
    products.given.x = "products";
    profile.guide = profile_guide;
    bool checked = has_precision(whole.points, "seconds");
    view_list views = {0};
    LIST_ADD(views, part_of(whole, "kernels", "Who won, and who was wrong", "kernels", "none"));
    LIST_ADD(views, part_of(whole, "winners", "The winner of each problem", "winners", "none"));
    LIST_ADD(views, checked ? precision : times_in_panels(whole));
    if (has_precision(whole.points, "products"))
        LIST_ADD(views, products);
    LIST_ADD(views, profile);
    bool along_size =
        word_starts(whole.x, "problem.") || word_listed(whole.x, "threads, ranks, time");
    if (checked && along_size)
        LIST_ADD(views, times);
    return views;
}

view_list views_of(const experiment_record *experiment, const view_context *context)
{
    view_list views = {0};
    FOR_EACH (name, view_names(experiment)) {
        view shown = view_open(experiment, name, context);
        if (!*name && leaves_layout_open(experiment) && compared_points(shown.points).count)
            views = comparison_of(shown);
        else
            LIST_ADD(views, shown);
    }
    return views;
}
