/* The usual table: one row for each value of `rows`, one column for each value of `columns`, and
 * published numbers to the right. */
#include "harness/common/folders.h"
#include "harness/report/table.h"

typedef struct {
    const view *shown;
    point_groups columns;
    point_list lines; /* of the published file, as points that have only axes */
    const char *note; /* its comments, which say where it comes from */
    word_list joined; /* its columns that are also row keys */
    word_list extra;  /* its other columns */
    bool chose;       /* some cell had several points */
} pivot;

/* A dash, like anything else that is no number, leaves the value out. */
static void read_line(pivot *layout, const char *line, word_list *names)
{
    word_list values = words_split(line, ",");
    if (line[0] == '#') {
        word_append(&layout->note, "%s", line + (*layout->note ? 1 : strspn(line, "# ")));
    } else if (!names->count) {
        *names = values;
    } else if (values.count) {
        report_point *point = pool_allocate(sizeof *point);
        for (size_t i = 0; i < names->count && i < values.count; i++)
            settings_set(&point->axes, names->items[i],
                         scalar_of_number(word_number(values.items[i])));
        LIST_ADD(layout->lines, point);
    }
}

/* results/published/NAME.csv, which has no quoting. */
static void read_published(pivot *layout, const char *name)
{
    expwalk_error ignored;
    const char *path = data_path(word_format("results/published/%s.csv", name), &ignored);
    FILE *file = path && is_plain_name(name) ? fopen(path, "re") : NULL;
    layout->note =
        file ? "" : word_format("The published numbers '%s' are not installed here.", name);
    if (!file)
        return;
    word_list names = {0};
    for (char line[1024]; fgets(line, sizeof line, file);)
        read_line(layout, word_unicode(word_part(line, strcspn(line, "\r\n"))), &names);
    fclose(file);
    FOR_EACH (column, names)
        if (words_have(layout->shown->rows, column))
            LIST_ADD(layout->joined, column);
        else
            LIST_ADD(layout->extra, column);
}

static void add_headings(table_row *head, const pivot *layout)
{
    const view *shown = layout->shown;
    add_key_headings(head, shown->rows);
    FOR_EACH (name, shown->show)
        FOR_EACH (column, layout->columns)
            add_result_heading(head, point_label(column.items[0], shown->columns), name);
    FOR_EACH (name, layout->extra)
        add_heading(head, word_format("paper: %s", name), "other hardware",
                    word_format("paper (other hardware): %s", name))
            ->mark = MARK_PUBLISHED;
}

static void add_row(table_row *row, pivot *layout, point_list group)
{
    const view *shown = layout->shown;
    point_list measured = {0}, lines = points_like(layout->lines, layout->joined, group.items[0]);
    FOR_EACH (point, group)
        if (point->record)
            LIST_ADD(measured, point);
    add_key_cells(row, shown->rows, group.items[0]);
    FOR_EACH (name, shown->show)
        FOR_EACH (column, layout->columns) {
            point_list points = points_like(measured, shown->columns, column.items[0]);
            add_result(row, fastest_point(points), name);
            layout->chose |= points.count > 1;
        }
    FOR_EACH (name, layout->extra)
        add_number(row, scalar_number(point_value(lines.count ? lines.items[0] : NULL, name)), 6)
            ->mark = MARK_PUBLISHED;
}

report_table *table_of_points(const view *shown)
{
    pivot layout = {shown, group_points(shown->points, shown->columns), .note = NULL};
    if (shown->given.published && *shown->given.published)
        read_published(&layout, shown->given.published);
    /* A published line that no point matches has a row of its own. */
    point_list points = {0};
    LIST_EXTEND(points, shown->points);
    FOR_EACH (line, layout.lines)
        if (!points_like(shown->points, layout.joined, line).count)
            LIST_ADD(points, line);
    report_table *table = table_new("");
    add_headings(table_head(table), &layout);
    FOR_EACH (group, group_points(points, shown->rows))
        add_row(table_add_row(table), &layout, group);
    if (layout.chose)
        LIST_ADD(table->notes,
                 "Where several points share a cell, it shows the fastest whose answer is right.");
    if (layout.note)
        LIST_ADD(table->notes, layout.note);
    return table;
}
