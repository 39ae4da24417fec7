#include "harness/report/table.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "harness/report/fields.h"
#include "harness/report/points.h"

json_t *table_new(void)
{
    return json_pack("{s[] s[] s[]}", "head", "rows", "notes");
}

json_t *table_head(const json_t *table)
{
    return json_object_get(table, "head");
}

json_t *table_add_row(json_t *table)
{
    return push(json_object_get(table, "rows"), json_array());
}

void table_add_note(json_t *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    push(json_object_get(table, "notes"), json_vsprintf(format, arguments));
    va_end(arguments);
}

json_t *add_cell(json_t *row, const char *format, ...)
{
    json_t *cell = push(row, json_object());
    va_list arguments;
    va_start(arguments, format);
    put(cell, "text", json_vsprintf(format, arguments));
    va_end(arguments);
    return cell;
}

void add_exact(json_t *cell, json_t *value)
{
    json_t *exact = json_object_get(cell, "exact");
    push(exact ? exact : put(cell, "exact", json_array()), value ? value : json_null());
}

json_t *add_number(json_t *row, double number, int digits)
{
    json_t *cell = add_cell(row, "%s", numeral_of(number, digits).text);
    add_exact(cell, json_real(number));
    return cell;
}

void mark_cell(json_t *cell, const char *mark)
{
    put(cell, "mark", json_string(mark));
}

void add_key_headings(json_t *row, const json_t *keys)
{
    for (size_t k = 0; k < json_array_size(keys); k++)
        add_cell(row, "%s", field_named(word_at(keys, k)).heading);
}

void add_key_cells(json_t *row, const json_t *keys, const json_t *point)
{
    for (size_t k = 0; k < json_array_size(keys); k++) {
        json_t *value = json_object_get(point, word_at(keys, k));
        bool blank = !value && strcmp(word_at(keys, k), "l0") != 0;
        json_t *cell = add_cell(row, "%s", blank ? "–" : "");
        if (!blank)
            append_value(json_object_get(cell, "text"), value);
        add_exact(cell, json_incref(value));
    }
}

json_t *add_result_heading(json_t *row, const char *label, const char *name)
{
    field result = field_named(name);
    json_t *cell = add_cell(row, "%s", *label ? label : result.heading);
    if (*label)
        put(cell, "detail", json_string(result.heading));
    const char *parts[] = {"", " low", " high", " best"};
    for (int i = 0; i < (result.kind == FIELD_TIME ? 4 : 1); i++)
        add_exact(cell, json_sprintf("%s%s%s%s", label, *label ? " " : "", name, parts[i]));
    add_exact(cell, json_sprintf("%s%sstate", label, *label ? " " : ""));
    return cell;
}

static json_t *spread_text(const json_t *point, const char *name)
{
    if (record_number(point, "runs") < 2)
        return json_string("one run");
    return json_sprintf("%s–%s, best %s", numeral_of(point_time(point, name, "low"), 3).text,
                        numeral_of(point_time(point, name, "high"), 3).text,
                        numeral_of(point_time(point, name, "best"), 3).text);
}

/* Puts the state in the value's place, and what was measured all the same into the detail. */
static void show_state(json_t *cell, const json_t *point, bool has_value)
{
    double failures = record_number(point, "failures"), runs = record_number(point, "runs");
    json_t *detail = json_string(has_value ? record_text(cell, "text") : "");
    if (failures < runs)
        append(detail, "%sin %.0f of %.0f runs", has_value ? "; " : "", failures, runs);
    put(cell, "detail", detail);
    bool not_run = record_is(point, "state", "not-run");
    put(cell, "text", json_string(not_run ? "not run" : record_text(point, "state")));
    mark_cell(cell, not_run ? "faint" : "bad");
}

json_t *add_result(json_t *row, const json_t *point, const char *name)
{
    field result = field_named(name);
    json_t *value = json_object_get(point, name);
    bool sound = point_is_sound(point);
    json_t *cell = add_cell(row, "%s",
                            json_is_string(value)
                                ? json_string_value(value)
                                : numeral_of(record_number(point, name), result.digits).text);
    if (result.kind == FIELD_TIME) {
        const char *parts[] = {"low", "high", "best"};
        add_exact(cell, sound ? json_incref(value) : NULL);
        for (int i = 0; i < 3; i++)
            add_exact(cell, sound ? json_real(point_time(point, name, parts[i])) : NULL);
        if (value)
            put(cell, "detail", spread_text(point, name));
    } else {
        add_exact(cell, json_incref(value));
    }
    add_exact(cell, json_incref(json_object_get(point, "state")));
    if (point && !sound)
        show_state(cell, point, value);
    return cell;
}
