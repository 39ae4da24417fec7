/* Choosing among points, and grouping them. */
#include "harness/report/fields.h"
#include "harness/report/points.h"
#include "harness/report/settings.h"

json_t *points_where(const json_t *points, const char *selector)
{
    json_t *selected = json_array(), *point;
    size_t i;
    json_array_foreach (points, i, point)
        if (selects(selector, point))
            json_array_append(selected, point);
    return selected;
}

json_t *sound_points(const json_t *points)
{
    return points_where(points, "state=converged");
}

json_t *fastest_point(const json_t *points)
{
    json_t *fastest = json_array_get(points, 0), *point;
    size_t i;
    json_array_foreach (points, i, point) {
        bool faster = record_at(point, "seconds") &&
                      !(record_number(fastest, "seconds") <= record_number(point, "seconds"));
        if (point_is_sound(point) && (faster || !point_is_sound(fastest)))
            fastest = point;
    }
    return fastest;
}

bool agree_on(const json_t *keys, const json_t *a, const json_t *b)
{
    for (size_t k = 0; k < json_array_size(keys); k++) {
        const json_t *left = json_object_get(a, word_at(keys, k));
        const json_t *right = json_object_get(b, word_at(keys, k));
        bool equal = json_is_number(left) && json_is_number(right)
                         ? json_number_value(left) == json_number_value(right)
                         : left == right || json_equal(left, right);
        if (!equal)
            return false;
    }
    return true;
}

/* For each key two numbers: 0 and the value, or else the order in which `seen` met it and 0. */
static json_t *sort_key(const json_t *point, const json_t *keys, json_t *seen)
{
    json_t *order = json_array();
    for (size_t k = 0; k < json_array_size(keys); k++) {
        const json_t *value = json_object_get(point, word_at(keys, k));
        json_t *id = canonical_text(value);
        json_t *rank = json_object_get(seen, json_string_value(id));
        if (!rank)
            rank = put(seen, json_string_value(id), json_real((double)json_object_size(seen) + 1));
        push(order, json_is_number(value) ? json_real(0) : json_incref(rank));
        push(order, json_real(json_number_value(value)));
        json_decref(id);
    }
    return order;
}

static int compare_orders(const json_t *a, const json_t *b)
{
    for (size_t i = 0; i < json_array_size(a); i++) {
        double left = json_number_value(json_array_get(a, i));
        double right = json_number_value(json_array_get(b, i));
        if (left != right)
            return left < right ? -1 : 1;
    }
    return 0;
}

/* The group with this order, made in its sorted place if it is new. */
static json_t *group_for(json_t *groups, json_t *order, json_t *point)
{
    size_t low = 0, high = json_array_size(groups);
    while (low < high) {
        size_t middle = (low + high) / 2;
        json_t *group = json_array_get(groups, middle);
        int side = compare_orders(order, json_object_get(group, "order"));
        if (side == 0)
            return group;
        if (side < 0)
            high = middle;
        else
            low = middle + 1;
    }
    json_array_insert_new(groups, low,
                          json_pack("{sO sO s[]}", "order", order, "key", point, "points"));
    return json_array_get(groups, low);
}

json_t *group_points(const json_t *points, const json_t *keys)
{
    json_t *groups = json_array(), *seen = json_object(), *point;
    size_t i;
    json_array_foreach (points, i, point) {
        json_t *order = sort_key(point, keys, seen);
        json_array_append(json_object_get(group_for(groups, order, point), "points"), point);
        json_decref(order);
    }
    json_decref(seen);
    return groups;
}

json_t *point_label(const json_t *point, const json_t *keys)
{
    json_t *label = json_string("");
    for (size_t k = 0; k < json_array_size(keys); k++) {
        field key = field_named(word_at(keys, k));
        const json_t *value = json_object_get(point, key.name);
        if (!value)
            continue;
        append(label, "%s", json_string_length(label) ? ", " : "");
        if (key.kind != FIELD_NAME)
            append(label, "%s = ", key.heading);
        append_value(label, value);
    }
    return label;
}
