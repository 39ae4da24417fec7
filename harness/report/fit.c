#include "harness/report/fit.h"

#include <math.h>

enum {
    DECAY_LEVELS = 5,
    FIRST_DECAY_LEVEL = 2,
    TIME_LEVELS = 3,
    RESOLVED_ERRORS = 4
};

line_fit fit_power(const json_t *items, const char *x, const char *y, double least_y)
{
    line_fit fit = {0, NAN, NAN, INFINITY, 0};
    double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
    for (size_t i = 0; i < json_array_size(items); i++) {
        double item_x = record_number(json_array_get(items, i), x);
        double item_y = record_number(json_array_get(items, i), y);
        if (!(item_x > 0 && item_y > 0 && item_y >= least_y))
            continue;
        fit.count++;
        fit.least_x = fmin(fit.least_x, item_x);
        fit.most_x = fmax(fit.most_x, item_x);
        double dx = log(item_x) - mean_x, dy = log(item_y) - mean_y;
        double weight = (fit.count - 1.0) / fit.count;
        mean_x += dx / fit.count;
        mean_y += dy / fit.count;
        xx += weight * dx * dx;
        xy += weight * dx * dy;
        yy += weight * dy * dy;
    }
    if (xx > 0)
        fit.slope = xy / xx;
    if (xx > 0 && fit.count > 2)
        fit.error = sqrt(fmax(0, yy - fit.slope * xy) / (fit.count - 2) / xx);
    return fit;
}

static line_fit fit_differences(const json_t *levels, const char *key, double least_errors)
{
    json_t *kept = json_array();
    for (size_t i = json_array_size(levels); i-- && json_array_size(kept) < DECAY_LEVELS;) {
        json_t *level = json_array_get(levels, i);
        double noise = least_errors * record_number(level, "mean_error");
        if (json_is_true(record_at(level, "difference")) &&
            record_number(level, "l") >= FIRST_DECAY_LEVEL &&
            record_number(level, "mean_size") >= noise)
            json_array_append(kept, level);
    }
    line_fit fit = fit_power(kept, "steps", key, 0);
    json_decref(kept);
    return fit;
}

line_fit fit_level_means(const json_t *levels)
{
    return fit_differences(levels, "mean_size", RESOLVED_ERRORS);
}

line_fit fit_level_variances(const json_t *levels)
{
    return fit_differences(levels, "variance", 0);
}

line_fit fit_level_times(const json_t *levels, bool finest)
{
    json_t *kept = json_array();
    size_t count = json_array_size(levels);
    for (size_t i = 0; i < count && i < TIME_LEVELS; i++)
        json_array_append(kept, json_array_get(levels, finest ? count - 1 - i : i));
    line_fit fit = fit_power(kept, "steps", "nanoseconds", 0);
    json_decref(kept);
    return fit;
}
