/* The usual table: one row for each value of `rows`, one column for each value of `columns`, and
 * the paper's numbers to the right. */
#include "harness/report/points.h"
#include "harness/report/table.h"

typedef struct {
    const view *shown;
    json_t *columns;   /* groups of points */
    json_t *published; /* or NULL */
    json_t *joined;    /* the row keys that the published file has too */
    json_t *extra;     /* its other columns */
    bool chose;        /* some cell had several points */
} pivot;

static void add_headings(json_t *head, const pivot *layout)
{
    const view *shown = layout->shown;
    json_t *column;
    size_t c;
    add_key_headings(head, shown->rows);
    for (size_t s = 0; s < json_array_size(shown->show); s++)
        json_array_foreach (layout->columns, c, column) {
            json_t *label = point_label(record_at(column, "key"), shown->columns);
            add_result_heading(head, json_string_value(label), word_at(shown->show, s));
            json_decref(label);
        }
    for (c = 0; c < json_array_size(layout->extra); c++) {
        json_t *cell = add_cell(head, "paper: %s", word_at(layout->extra, c));
        put(cell, "detail", json_string("other hardware"));
        add_exact(cell, json_sprintf("paper (other hardware): %s", word_at(layout->extra, c)));
        mark_cell(cell, "paper");
    }
}

/* The items that have the same values for `keys` as `key` has. */
static json_t *those_like(const json_t *items, const json_t *keys, const json_t *key)
{
    json_t *alike = json_array(), *item;
    size_t i;
    json_array_foreach (items, i, item)
        if (agree_on(keys, item, key))
            json_array_append(alike, item);
    return alike;
}

static void add_published(json_t *row, const pivot *layout, const json_t *key)
{
    json_t *lines = those_like(record_at(layout->published, "rows"), layout->joined, key);
    for (size_t c = 0; c < json_array_size(layout->extra); c++) {
        double number = record_number(json_array_get(lines, 0), word_at(layout->extra, c));
        mark_cell(add_number(row, number, 6), "paper");
    }
    json_decref(lines);
}

static void add_row(json_t *row, pivot *layout, const json_t *group)
{
    const view *shown = layout->shown;
    json_t *column;
    size_t c;
    add_key_cells(row, shown->rows, record_at(group, "key"));
    for (size_t s = 0; s < json_array_size(shown->show); s++)
        json_array_foreach (layout->columns, c, column) {
            json_t *points =
                those_like(record_at(group, "points"), shown->columns, record_at(column, "key"));
            add_result(row, fastest_point(points), word_at(shown->show, s));
            layout->chose |= json_array_size(points) > 1;
            json_decref(points);
        }
    add_published(row, layout, record_at(group, "key"));
}

/* The points, and the published lines that no point matches, as groups by row. */
static json_t *rows_of(const pivot *layout)
{
    json_t *items = json_copy(layout->shown->points), *line;
    size_t i;
    json_array_foreach (record_at(layout->published, "rows"), i, line) {
        json_t *ours = those_like(layout->shown->points, layout->joined, line);
        if (!json_array_size(ours))
            json_array_append(items, line);
        json_decref(ours);
    }
    json_t *rows = group_points(items, layout->shown->rows);
    json_decref(items);
    return rows;
}

json_t *table_of_points(const view *shown)
{
    const char *source = record_text(shown->settings, "published");
    pivot layout = {shown,
                    group_points(shown->points, shown->columns),
                    published_read(source),
                    json_array(),
                    json_array(),
                    false};
    json_t *table = table_new(), *item;
    size_t i;
    json_array_foreach (record_at(layout.published, "names"), i, item)
        json_array_append(
            has_word(shown->rows, json_string_value(item)) ? layout.joined : layout.extra, item);
    add_headings(table_head(table), &layout);
    json_t *rows = rows_of(&layout);
    json_array_foreach (rows, i, item)
        add_row(table_add_row(table), &layout, item);
    if (layout.chose)
        table_add_note(table, "Where several points share a cell, it shows the fastest whose "
                              "answer is right.");
    if (layout.published)
        table_add_note(table, "%s", record_text(layout.published, "note"));
    else if (*source)
        table_add_note(table, "The published numbers '%s' are not installed here.", source);
    RELEASE(rows, layout.columns, layout.published, layout.joined, layout.extra);
    return table;
}
