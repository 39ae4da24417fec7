#include "harness/report/view.h"

#include <string.h>

#include "harness/report/fields.h"
#include "harness/report/points.h"

/* Axes that make a good abscissa, the best first. */
#define NUMERIC_AXES "eps rtol l0 threads ranks time times restart deflate samples"

json_t *view_names(const json_t *experiment)
{
    json_t *names = json_pack("[s]", ""), *texts;
    const char *key;
    json_object_foreach (record_at(experiment, "report"), key, texts) {
        json_t *name = json_stringn(key, strchr(key, '.') ? strcspn(key, ".") : 0);
        if (!has_word(names, json_string_value(name)))
            json_array_append(names, name);
        json_decref(name);
    }
    return names;
}

/* Repeated lines are one text, except those of `ratio`. */
static json_t *settings_of(const json_t *experiment, const char *name)
{
    json_t *settings = json_object(), *texts;
    const char *key;
    json_object_foreach (record_at(experiment, "report"), key, texts) {
        const char *dot = strchr(key, '.'), *plain = dot ? dot + 1 : key;
        size_t length = dot ? (size_t)(dot - key) : 0;
        if (length != strlen(name) || strncmp(key, name, length) != 0)
            continue;
        json_t *text = put(settings, plain, json_string(""));
        for (size_t i = 0; i < json_array_size(texts); i++)
            append(text, "%s%s", i ? " " : "", word_at(texts, i));
        if (strcmp(plain, "ratio") == 0)
            json_object_set(settings, plain, texts);
    }
    return settings;
}

static const char *text_or(const json_t *settings, const char *key, const char *otherwise)
{
    return record_at(settings, key) ? record_text(settings, key) : otherwise;
}

static json_t *names_in(const json_t *settings, const char *key, const char *otherwise)
{
    return split(text_or(settings, key, otherwise), " \t,");
}

/* The axes that the INI file gave and that differ between the points, or else do not. */
static json_t *axes_of(const json_t *points, bool differing)
{
    json_t *given = json_object(), *axes = json_array(), *point, *value;
    size_t i;
    const char *key;
    json_array_foreach (points, i, point)
        json_object_update(given, record_at(point, "settings"));
    json_object_foreach (given, key, value) {
        json_t *keys = json_pack("[s]", key), *groups = group_points(points, keys);
        if ((json_array_size(groups) > 1) == differing)
            json_array_extend(axes, keys);
        json_decref(groups);
        json_decref(keys);
    }
    json_decref(given);
    return axes;
}

static const char *best_abscissa(const json_t *axes, const json_t *points)
{
    json_t *preferred = split(NUMERIC_AXES, " ");
    const char *best = NULL;
    for (size_t k = 0; !best && k < json_array_size(preferred); k++)
        for (size_t i = 0; i < json_array_size(axes); i++)
            if (strcmp(word_at(axes, i), word_at(preferred, k)) == 0)
                best = word_at(axes, i);
    for (size_t i = 0; !best && i < json_array_size(axes); i++)
        if (json_is_number(json_object_get(json_array_get(points, 0), word_at(axes, i))))
            best = word_at(axes, i);
    json_decref(preferred);
    return best;
}

/* Methods side by side, and everything else that differs down the rows, the abscissa last. */
static void choose_rows(view *shown)
{
    json_t *axes = axes_of(shown->points, true), *in_method = split("kernel walker stored", " ");
    const char *abscissa = best_abscissa(axes, shown->points);
    for (size_t i = 0; i < json_array_size(axes); i++) {
        const char *axis = word_at(axes, i);
        bool in_columns = has_word(shown->columns, axis) ||
                          (has_word(in_method, axis) && has_word(shown->columns, "method"));
        if (!in_columns && axis != abscissa)
            push(shown->rows, json_string(axis));
    }
    if (abscissa && !has_word(shown->columns, abscissa))
        push(shown->rows, json_string(abscissa));
    if (!json_array_size(shown->rows))
        push(shown->rows, json_string("spec"));
    RELEASE(in_method, axes);
}

/* One curve for each column and each value of the other row keys. */
static void choose_curves(view *shown)
{
    json_t *keys = json_copy(shown->columns);
    json_array_extend(keys, shown->rows);
    for (size_t i = 0; i < json_array_size(keys); i++)
        if (strcmp(word_at(keys, i), shown->x) != 0 && !has_word(shown->panels, word_at(keys, i)))
            json_array_append(shown->curves, json_array_get(keys, i));
    json_decref(keys);
}

/* Points that are all of `levels` or all of `mesh` have no time to a tolerance to show. */
static void choose_for_command(view *shown)
{
    json_t *levels = points_where(shown->points, "command=levels");
    json_t *meshes = points_where(shown->points, "command=mesh");
    size_t count = json_array_size(shown->points);
    const char *defaults = "{}";
    if (json_array_size(levels) == count)
        defaults = "{\"table\": \"levels\", \"plot\": \"level-decay\"}";
    else if (json_array_size(meshes) == count)
        defaults = "{\"show\": \"nodes tetrahedra variance\", \"plot\": \"mesh\"}";
    json_t *settings = json_loads(defaults, 0, NULL);
    json_object_update_missing(shown->settings, settings);
    RELEASE(settings, meshes, levels);
}

view view_open(const json_t *experiment, const char *name)
{
    json_t *settings = settings_of(experiment, name);
    view shown = {.settings = settings,
                  .rows = names_in(settings, "rows", ""),
                  .columns = names_in(settings, "columns", "method"),
                  .curves = names_in(settings, "curves", ""),
                  .panels = names_in(settings, "panels", "")};
    bool by_seed = has_word(shown.rows, "seed") || has_word(shown.columns, "seed");
    json_t *points = points_of(experiment, !by_seed);
    shown.points = points_where(points, record_text(settings, "only"));
    json_decref(points);
    if (!json_object_size(record_at(experiment, "report")))
        choose_for_command(&shown);
    if (!json_array_size(shown.rows))
        choose_rows(&shown);
    shown.show = names_in(settings, "show", "seconds");
    shown.table = text_or(settings, "table", record_at(settings, "ratio") ? "ratios" : "points");
    shown.plot = text_or(settings, "plot", *name ? "none" : "curves");
    shown.x = text_or(settings, "x", word_at(shown.rows, json_array_size(shown.rows) - 1));
    shown.y = text_or(settings, "y", word_at(shown.show, 0));
    if (!record_at(settings, "curves"))
        choose_curves(&shown);
    return shown;
}

void view_close(view *shown)
{
    RELEASE(shown->settings, shown->points, shown->rows, shown->columns, shown->show, shown->curves,
            shown->panels);
}

json_t *view_conditions(const view *shown)
{
    json_t *axes = axes_of(shown->points, false);
    json_t *conditions = point_label(json_array_get(shown->points, 0), axes);
    json_decref(axes);
    return conditions;
}
