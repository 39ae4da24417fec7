/* Ratios of times, each taken within one row of points, beside their targets. */
#include <math.h>

#include "harness/report/points.h"
#include "harness/report/settings.h"
#include "harness/report/table.h"

static void add_side(json_t *row, const view *shown, const json_t *point)
{
    json_t *keys = json_copy(shown->columns);
    push(keys, json_string("restart"));
    if (record_is(point, "method", "auto"))
        push(keys, json_string("chosen"));
    put(add_cell(row, " "), "text", point_label(point, keys));
    add_result(row, point, "seconds");
    json_decref(keys);
}

static void add_outcome(json_t *row, const json_t *ratio, double value)
{
    double least = record_number(ratio, "least"), most = record_number(ratio, "most");
    bool met = value >= least || value <= most;
    add_number(row, value, 3);
    if (isnan(least) && isnan(most)) {
        add_cell(row, "–");
        add_cell(row, "–");
        return;
    }
    add_cell(row, "at %s %s", isnan(least) ? "most" : "least",
             numeral_of(fmin(least, most), 6).text);
    if (isnan(value))
        mark_cell(add_cell(row, "no timing"), "open");
    else
        mark_cell(add_cell(row, "%s", met ? "met" : "missed"), met ? "good" : "bad");
}

static void add_ratio(json_t *table, const view *shown, const json_t *group, const json_t *ratio)
{
    json_t *overs = points_where(record_at(group, "points"), record_text(ratio, "over"));
    json_t *unders = points_where(record_at(group, "points"), record_text(ratio, "under"));
    const json_t *over = fastest_point(overs), *under = fastest_point(unders);
    if (ratio && over && under) {
        json_t *row = table_add_row(table);
        add_key_cells(row, shown->rows, record_at(group, "key"));
        add_side(row, shown, over);
        add_side(row, shown, under);
        double value = record_number(over, "seconds") / record_number(under, "seconds");
        add_outcome(row, ratio, point_is_sound(over) && point_is_sound(under) ? value : NAN);
    }
    RELEASE(unders, overs);
}

json_t *table_of_ratios(const view *shown)
{
    json_t *table = table_new(), *head = table_head(table), *group;
    add_key_headings(head, shown->rows);
    add_cell(head, "A");
    add_result_heading(head, "A", "seconds");
    add_cell(head, "B");
    add_result_heading(head, "B", "seconds");
    add_cell(head, "A / B");
    add_cell(head, "target");
    add_cell(head, "outcome");
    json_t *groups = group_points(shown->points, shown->rows);
    const json_t *texts = record_at(shown->settings, "ratio");
    size_t i;
    json_array_foreach (groups, i, group)
        for (size_t k = 0; k < json_array_size(texts); k++) {
            json_t *ratio = ratio_parse(word_at(texts, k));
            add_ratio(table, shown, group, ratio);
            json_decref(ratio);
        }
    json_decref(groups);
    return table;
}
