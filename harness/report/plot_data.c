#include <ctype.h>
#include <math.h>
#include <string.h>

#include "harness/report/fields.h"
#include "harness/report/figure.h"
#include "harness/report/fit.h"
#include "harness/report/markup.h"
#include "harness/report/points.h"

#define LEVEL_COLUMNS                                                                              \
    "l samples difference mean mean_error variance mean_fine variance_fine kurtosis cost "         \
    "nanoseconds nanoseconds.low nanoseconds.high check"
#define TIME_COLUMNS "time value error"

enum {
    LABEL_START = 18, /* bytes */
    LABEL_END = 30,
    LONGEST_LABEL = LABEL_START + 3 + LABEL_END
};

/* An error is worth drawing even when it is large enough to make the point wrong. */
static bool can_draw(const view *shown, const json_t *point)
{
    return point_is_sound(point) || (strcmp(shown->y, "rms") == 0 && record_at(point, "rms"));
}

bool figure_has_points(const view *shown)
{
    for (size_t i = 0; i < json_array_size(shown->points); i++)
        if (can_draw(shown, json_array_get(shown->points, i)))
            return true;
    return false;
}

/* Copies of the points that the table's cells show, with "fastest" set on each row's winner. */
static json_t *cell_points(const view *shown)
{
    json_t *rows = group_points(shown->points, shown->rows), *points = json_array(), *row, *cell;
    size_t r, c;
    json_array_foreach (rows, r, row) {
        json_t *cells = group_points(record_at(row, "points"), shown->columns);
        json_array_foreach (cells, c, cell) {
            json_t *point = fastest_point(record_at(cell, "points"));
            put_number(push(points, json_copy(point)), "fastest",
                       point == fastest_point(record_at(row, "points")));
        }
        json_decref(cells);
    }
    json_decref(rows);
    return points;
}

/* Sets "x", "y", "low" and "high". An abscissa that is not always a number is replaced by its
 * position among the `ticks`, which are returned. */
static json_t *place_points(const view *shown, const json_t *points)
{
    json_t *keys = json_pack("[s]", shown->x), *groups = group_points(points, keys);
    json_t *ticks = json_array(), *group, *point;
    bool numeric = true;
    size_t g, i;
    json_array_foreach (points, i, point)
        numeric &= json_is_number(json_object_get(point, shown->x));
    json_array_foreach (groups, g, group) {
        if (!numeric)
            append_value(push(ticks, json_string("")),
                         json_object_get(record_at(group, "key"), shown->x));
        json_array_foreach (record_at(group, "points"), i, point) {
            double y = record_number(point, shown->y);
            put_number(point, "x", numeric ? record_number(point, shown->x) : (double)g + 1);
            put_number(point, "y", y);
            put_number(point, "low", fmin(y, point_time(point, shown->y, "low")));
            put_number(point, "high", fmax(y, point_time(point, shown->y, "high")));
        }
    }
    RELEASE(groups, keys);
    return ticks;
}

/* The start of the UTF-8 character that holds this byte. */
static const char *character_at(const char *byte)
{
    while ((*byte & 0xc0) == 0x80)
        byte--;
    return byte;
}

/* A long label loses its middle: its start names the method, and its end the file. */
static void write_label(FILE *out, const char *text)
{
    size_t length = strlen(text);
    json_t *label = length <= LONGEST_LABEL
                        ? json_string(text)
                        : json_sprintf("%.*s...%s", (int)(character_at(text + LABEL_START) - text),
                                       text, character_at(text + length - LABEL_END));
    write_gnuplot_text(out, json_string_value(label));
    json_decref(label);
}

static void write_value(FILE *out, const json_t *value)
{
    if (json_is_string(value))
        write_label(out, json_string_value(value));
    else if (json_is_number(value))
        fprintf(out, json_is_integer(value) ? "%.0f" : "%.9e", json_number_value(value));
    else if (json_is_boolean(value))
        fprintf(out, "%d", json_is_true(value));
    else
        fputs("NaN", out);
}

/* `array PREFIX_KEY`, for each of the keys, from the objects in `items`. */
static void write_arrays(FILE *out, const char *prefix, const json_t *items, const char *keys)
{
    json_t *names = split(keys, " ");
    size_t count = json_array_size(items);
    fprintf(out, "%ss = %zu\n", prefix, count);
    for (size_t k = 0; count && k < json_array_size(names); k++) {
        fprintf(out, "array %s_%s[%zu] = [", prefix, word_at(names, k), count);
        for (size_t i = 0; i < count; i++) {
            fputs(i ? ", " : "", out);
            write_value(out, json_object_get(json_array_get(items, i), word_at(names, k)));
        }
        fputs("]\n", out);
    }
    json_decref(names);
}

static void write_text_variable(FILE *out, const char *name, const char *text)
{
    fprintf(out, "%s = ", name);
    write_gnuplot_text(out, text);
    fputc('\n', out);
}

/* With no names, the item is itself an array of numbers. Texts never enter a data block. */
static void write_data_line(FILE *out, const json_t *item, const json_t *names)
{
    size_t count = json_array_size(json_array_size(names) ? names : item);
    for (size_t k = 0; k < count; k++) {
        const json_t *value = json_array_size(names) ? json_object_get(item, word_at(names, k))
                                                     : json_array_get(item, k);
        write_value(out, json_is_string(value) ? NULL : value);
        fputc(k + 1 < count ? ' ' : '\n', out);
    }
}

static void write_column_numbers(FILE *out, const char *prefix, const json_t *names)
{
    for (size_t k = 0; k < json_array_size(names); k++) {
        fputs(prefix, out);
        for (const char *at = word_at(names, k); *at; at++)
            fputc(isalnum((unsigned char)*at) ? toupper((unsigned char)*at) : '_', out);
        fprintf(out, " = %zu\n", k + 1);
    }
}

/* A data block with one index for each curve: its points, or the items of their array `list`. */
static void write_block(FILE *out, const char *block, const json_t *curves, const char *list,
                        const char *prefix, const char *columns)
{
    json_t *names = split(columns, " "), *curve, *point;
    size_t c, p;
    write_column_numbers(out, prefix, names);
    fprintf(out, "$%s << END\n", block);
    json_array_foreach (curves, c, curve) {
        json_array_foreach (record_at(curve, "points"), p, point) {
            const json_t *items = list ? record_at(point, list) : NULL;
            fputs(list && p ? "\n" : "", out);
            for (size_t i = 0; i == 0 || i < json_array_size(items); i++)
                write_data_line(out, list ? json_array_get(items, i) : point, names);
        }
        fputs("\n\n", out);
    }
    fputs("END\n", out);
    json_decref(names);
}

/* A curve has its first point's fields, and its own. Its style follows its name across panels. */
static void add_curve(json_t *curves, const view *shown, const json_t *group, json_t *styles)
{
    json_t *curve = push(curves, json_copy(record_at(group, "key")));
    json_t *name = put(curve, "name", point_label(curve, shown->curves));
    if (!json_object_get(styles, json_string_value(name)))
        put(styles, json_string_value(name), json_integer((int)json_object_size(styles) + 1));
    json_object_set(curve, "style", json_object_get(styles, json_string_value(name)));
    json_t *points = json_object_get(group, "points");
    json_object_set(curve, "points", points);
    bool timed = field_named(shown->y).kind == FIELD_TIME;
    line_fit fit = fit_power(points, shown->x, shown->y, timed ? SHORTEST_TIMING : 0);
    put_number(curve, "slope", fit.count > 2 ? fit.slope : NAN);
}

static void write_curves(FILE *out, const view *shown, const json_t *points)
{
    json_t *panels = group_points(points, shown->panels), *curves = json_array();
    json_t *styles = json_object(), *columns = json_string("x y low high fastest"), *panel, *group;
    size_t p, c;
    json_array_foreach (panels, p, panel) {
        json_t *groups = group_points(record_at(panel, "points"), shown->curves);
        put(panel, "name", point_label(record_at(panel, "key"), shown->panels));
        put(panel, "first", json_integer((int)json_array_size(curves) + 1));
        json_array_foreach (groups, c, group)
            add_curve(curves, shown, group, styles);
        put(panel, "last", json_integer((int)json_array_size(curves)));
        json_decref(groups);
    }
    for (const field *known = report_fields; known->name; known++)
        append(columns, " %s", known->name);
    write_arrays(out, "panel", panels, "name first last");
    write_arrays(out, "curve", curves,
                 "name style slope method kernel walker mean_slope variance_slope cost_slope");
    write_block(out, "points", curves, NULL, "", json_string_value(columns));
    write_block(out, "levels", curves, "by_level", "LEVEL_", LEVEL_COLUMNS);
    write_block(out, "series", curves, "by_time", "SERIES_", TIME_COLUMNS);
    write_block(out, "segments", curves, "segments", "", "");
    RELEASE(columns, styles, curves, panels);
}

/* "Not drawn: 2 wrong, 3 not-run", so that a figure hides no failure when it travels alone. */
static json_t *footnote_for(const json_t *left_out)
{
    json_t *keys = json_pack("[s]", "state"), *groups = group_points(left_out, keys), *group;
    json_t *footnote = json_string("");
    size_t i;
    json_array_foreach (groups, i, group)
        append(footnote, "%s %zu %s",
               i ? "," : "Points not drawn:", json_array_size(record_at(group, "points")),
               record_text(group, "key/state"));
    RELEASE(groups, keys);
    return footnote;
}

void write_plot_data(FILE *out, const view *shown)
{
    json_t *cells = cell_points(shown), *drawn = json_array(), *left_out = json_array(), *item;
    size_t i;
    json_array_foreach (cells, i, item)
        json_array_append(can_draw(shown, item) ? drawn : left_out, item);
    json_t *footnote = footnote_for(left_out), *names = place_points(shown, drawn);
    json_t *ticks = json_array();
    json_array_foreach (names, i, item)
        push(ticks, json_pack("{sO}", "name", item));
    write_text_variable(out, "x_label", field_named(shown->x).heading);
    write_text_variable(out, "y_label", field_named(shown->y).heading);
    write_text_variable(out, "footnote", json_string_value(footnote));
    write_arrays(out, "tick", ticks, "name");
    write_curves(out, shown, drawn);
    RELEASE(ticks, names, footnote, left_out, drawn, cells);
}
