#include "harness/report/selectors.h"

#include <math.h>
#include <stdlib.h>

/* `term` is a key, and then the values that it may have. */
static bool meets(const report_point *point, word_list term)
{
    for (size_t k = 1; k < term.count; k++) {
        scalar value = point_value(point, term.items[0]);
        if (scalar_is_number(value) ? word_number(term.items[k]) == value.number
                                    : word_is(term.items[k], scalar_text(value)))
            return true;
    }
    return false;
}

point_list points_where(point_list points, const char *selector)
{
    FOR_EACH (term, words_split(selector, " \t")) {
        word_list words = words_split(term, "=,");
        point_list met = {0};
        FOR_EACH (point, points)
            if (meets(point, words))
                LIST_ADD(met, point);
        points = met;
    }
    return points;
}

point_list sound_points(point_list points)
{
    point_list sound = {0};
    FOR_EACH (point, points)
        if (point_is_sound(point))
            LIST_ADD(sound, point);
    return sound;
}

point_list points_like(point_list points, word_list keys, const report_point *model)
{
    point_list alike = {0};
    FOR_EACH (point, points) {
        bool same = true;
        FOR_EACH (key, keys)
            same = same && scalars_equal(point_value(point, key), point_value(model, key));
        if (same)
            LIST_ADD(alike, point);
    }
    return alike;
}

word_list axes_of(point_list points, bool differing)
{
    dictionary given = {0};
    FOR_EACH (point, points)
        FOR_EACH (axis, point->settings)
            dictionary_set(&given, axis.key, NULL);
    word_list axes = {0};
    FOR_EACH (axis, given) {
        point_list alike = points_like(points, (word_list){&axis.key, 1}, points.items[0]);
        if ((alike.count < points.count) == differing)
            LIST_ADD(axes, axis.key);
    }
    return axes;
}

report_point *fastest_point(point_list points)
{
    report_point *fastest = points.count ? points.items[0] : NULL;
    FOR_EACH (point, sound_points(points))
        if (!fastest || !point_is_sound(fastest) ||
            (point->seconds.count && !(fastest->seconds.median <= point->seconds.median)))
            fastest = point;
    return fastest;
}

/* For each key two numbers: 0 and the value, or else the order in which it was first met and 0. */
typedef struct {
    number_list order;
    size_t index;
} sort_key;

static int compare_orders(const sort_key *a, const sort_key *b)
{
    for (size_t i = 0; i < a->order.count; i++)
        if (a->order.items[i] != b->order.items[i])
            return a->order.items[i] < b->order.items[i] ? -1 : 1;
    return 0;
}

static int compare_stably(const void *left, const void *right)
{
    const sort_key *a = left, *b = right;
    int side = compare_orders(a, b);
    return side ? side : (a->index > b->index) - (a->index < b->index);
}

point_groups group_points(point_list points, word_list keys)
{
    sort_key *sorted = pool_allocate(points.count * sizeof *sorted);
    dictionary ranks[VALUE_INTEGER] = {{0}};
    double met = 0;
    for (size_t i = 0; i < points.count; i++) {
        sorted[i].index = i;
        FOR_EACH (key, keys) {
            scalar value = point_value(points.items[i], key);
            double *rank =
                scalar_is_number(value)
                    ? NULL
                    : dictionary_make(&ranks[value.type], scalar_text(value), sizeof *rank);
            if (rank && *rank == 0)
                *rank = ++met;
            LIST_ADD(sorted[i].order, rank ? *rank : 0);
            LIST_ADD(sorted[i].order, rank ? 0 : value.number);
        }
    }
    qsort(sorted, points.count, sizeof *sorted, compare_stably);
    point_groups groups = {0};
    for (size_t i = 0; i < points.count; i++) {
        if (i == 0 || compare_orders(&sorted[i - 1], &sorted[i]))
            LIST_ADD(groups, (point_list){0});
        LIST_ADD(groups.items[groups.count - 1], points.items[sorted[i].index]);
    }
    return groups;
}

bool ratio_parse(const char *text, ratio_request *ratio)
{
    const char *slash = strstr(text, " / ");
    if (!slash)
        return false;
    const char *under = slash + strlen(" / "), *bound = under + strcspn(under, "<>");
    double target = *bound && bound[1] == '=' ? word_number(bound + 2) : NAN;
    *ratio = (ratio_request){word_part(text, slash - text), word_part(under, bound - under),
                             *bound == '>' ? target : NAN, *bound == '<' ? target : NAN};
    return !*bound || !isnan(target);
}
