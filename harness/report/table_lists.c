/* Tables that list things as they are: levels, times, and the answers of all points. */
#include <string.h>

#include "harness/report/points.h"
#include "harness/report/table.h"

typedef struct {
    const char *key, *heading;
    int digits;
} list_column;

static const list_column level_columns[] = {
    {"l", "level", 3},
    {"samples", "samples", 6},
    {"mean", "mean", 4},
    {"mean_error", "its standard error", 2},
    {"variance", "variance", 4},
    {"kurtosis", "kurtosis", 3},
    {"cost", "counted cost", 3},
    {"nanoseconds", "ns a sample", 3},
    {"check", "telescoping check", 2},
    {NULL, NULL, 0},
};

static const list_column time_columns[] = {
    {"time", "t", 6}, {"value", "value", 7}, {"error", "estimated error", 2}, {NULL, NULL, 0}};

/* One row for each item of each point's array `list`; the state replaces those of a point that is
 * not sound. */
static json_t *table_of_items(const view *shown, const char *list, const list_column *columns)
{
    json_t *table = table_new(), *keys = json_copy(shown->columns), *point;
    json_array_extend(keys, shown->rows);
    add_key_headings(table_head(table), keys);
    for (const list_column *column = columns; column->key; column++)
        add_cell(table_head(table), "%s", column->heading);
    size_t i;
    json_array_foreach (shown->points, i, point) {
        const json_t *items = point_is_sound(point) ? record_at(point, list) : NULL;
        for (size_t k = 0; k == 0 || k < json_array_size(items); k++) {
            json_t *row = table_add_row(table);
            add_key_cells(row, keys, point);
            for (const list_column *column = columns; column->key; column++)
                if (column == columns && !point_is_sound(point))
                    mark_cell(add_cell(row, "%s", record_text(point, "state")), "bad");
                else
                    add_number(row, record_number(json_array_get(items, k), column->key),
                               column->digits);
        }
    }
    json_decref(keys);
    return table;
}

json_t *table_of_view(const view *shown)
{
    if (strcmp(shown->table, "none") == 0)
        return NULL;
    if (strcmp(shown->table, "levels") == 0)
        return table_of_items(shown, "by_level", level_columns);
    if (strcmp(shown->table, "series") == 0)
        return table_of_items(shown, "by_time", time_columns);
    if (strcmp(shown->table, "ratios") == 0)
        return table_of_ratios(shown);
    if (strcmp(shown->table, "projection") == 0)
        return table_of_projection(shown);
    return table_of_points(shown);
}

/* The point's axes in words. */
static void add_description(json_t *row, const json_t *point)
{
    json_t *keys = json_array(), *value;
    const char *key;
    json_object_foreach (record_at(point, "settings"), key, value)
        push(keys, json_string(key));
    put(add_cell(row, " "), "text", point_label(point, keys));
    json_decref(keys);
}

json_t *table_of_answers(const json_t *points)
{
    json_t *table = table_new(), *head = table_head(table), *point;
    json_t *keys = split("runs value error reference distance megabytes", " ");
    add_cell(head, "point");
    add_result_heading(head, "", "seconds");
    add_key_headings(head, keys);
    add_cell(head, "command");
    size_t i;
    json_array_foreach (points, i, point) {
        json_t *row = table_add_row(table);
        add_description(row, point);
        add_result(row, point, "seconds");
        add_key_cells(row, keys, point);
        add_cell(row, "%s", record_text(point, "repeat_command"));
    }
    json_decref(keys);
    return table;
}

json_t *table_of_troubles(const json_t *points)
{
    json_t *table = table_new(), *point;
    add_cell(table_head(table), "point");
    add_cell(table_head(table), "state");
    add_cell(table_head(table), "reason");
    size_t i;
    json_array_foreach (points, i, point) {
        bool sound = point_is_sound(point);
        if (record_is(point, "state", "not-run") || (sound && !record_at(point, "unchecked")))
            continue;
        json_t *row = table_add_row(table);
        add_description(row, point);
        mark_cell(add_cell(row, "%s", sound ? "unchecked" : record_text(point, "state")),
                  sound ? "open" : "bad");
        if (record_is(point, "state", "wrong") && !record_at(point, "flaw"))
            add_cell(row, "%s from the reference",
                     numeral_of(record_number(point, "distance"), 3).text);
        else
            add_cell(row, "%s", record_text(point, sound ? "unchecked" : "reason"));
    }
    return table;
}
