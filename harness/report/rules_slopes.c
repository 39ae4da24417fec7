/* The claims that are about a slope: 1, 2, 4 and 6. claims.c states each rule in words. */
#include "harness/report/claims.h"
#include "harness/report/fit.h"
#include "harness/report/points.h"

/* The slope with two standard errors on either side. */
static verdict judge_slope(const hearing *heard, const char *what, line_fit fit, double least,
                           double most)
{
    append(heard->evidence, "%s ", what);
    if (fit.count < 3)
        return untold(heard, "has only %d of the 3 points for a fit", fit.count);
    estimate slope = {fit.slope - 2 * fit.error, fit.slope, fit.slope + 2 * fit.error};
    append_estimate(heard, slope);
    return judge_range(slope, least, most);
}

verdict judge_decay(const hearing *heard)
{
    verdict found = HOLDS;
    json_t *point;
    size_t i;
    json_array_foreach (heard->points, i, point) {
        const json_t *levels = record_at(point, "by_level");
        append(heard->evidence, "%s%s: ", i ? "; " : "", record_text(point, "spec"));
        if (!point_is_sound(point)) {
            found = both(found, untold(heard, "%s", record_text(point, "state")));
            continue;
        }
        found = both(found, judge_slope(heard, "mean", fit_level_means(levels), -2.3, -1.7));
        found =
            both(found, judge_slope(heard, ", variance", fit_level_variances(levels), -2.3, -1.7));
    }
    return found;
}

verdict judge_sample_cost(const hearing *heard)
{
    const json_t *point = fastest_point(heard->points), *levels = record_at(point, "by_level");
    if (!point_is_sound(point))
        return untold(heard, "%s", record_text(point, "state"));
    int timed = fit_power(levels, "steps", "seconds", SHORTEST_TIMING).count;
    if (timed < 8 || (size_t)timed < json_array_size(levels))
        return untold(heard, "%d of %zu levels ran long enough", timed, json_array_size(levels));
    verdict flat = judge_slope(heard, "coarse slope", fit_level_times(levels, false), -0.5, 0.5);
    return both(flat,
                judge_slope(heard, ", fine slope", fit_level_times(levels, true), 0.75, 1.25));
}

/* Over the sound points on the most cores that gave any. */
static line_fit fit_sound(const hearing *heard, const char *x, const char *y, double least_y)
{
    json_t *sound = sound_points(heard->points), *keys = split("cores", " ");
    json_t *groups = group_points(sound, keys);
    const json_t *widest = json_array_get(groups, json_array_size(groups) - 1);
    line_fit fit = fit_power(record_at(widest, "points"), x, y, least_y);
    RELEASE(groups, keys, sound);
    return fit;
}

static verdict judge_span(const hearing *heard, const char *x, line_fit fit, bool enough,
                          double least, double most)
{
    if (!fit.count)
        return untold(heard, "no run was right and long enough");
    append(heard->evidence, "%d points, %s from %s to %s: ", fit.count, x,
           numeral_of(fit.least_x, 3).text, numeral_of(fit.most_x, 3).text);
    verdict found = judge_slope(heard, "slope", fit, least, most);
    return enough ? found : untold(heard, "; too few or too small to judge");
}

verdict judge_complexity(const hearing *heard)
{
    line_fit fit = fit_sound(heard, "eps", "solve_seconds", SHORTEST_TIMING);
    bool classical = record_is(json_array_get(heard->points, 0), "kernel", "mc");
    double claimed = classical ? -2.5 : -2;
    bool enough = fit.count >= 4 && fit.most_x >= 7.99 * fit.least_x;
    verdict found = judge_span(heard, "ε", fit, enough, claimed - 0.25, claimed + 0.25);
    line_fit levels = fit_sound(heard, "last_level", "solve_seconds", SHORTEST_TIMING);
    if (found == FAILS && classical && levels.most_x - levels.least_x < 1)
        return untold(heard, "; no ε was small enough to need a finer level");
    return found;
}

verdict judge_size_dependence(const hearing *heard)
{
    line_fit fit = fit_sound(heard, "n", "seconds", 0);
    bool krylov = record_is(json_array_get(heard->points, 0), "kernel", "krylov");
    bool enough = fit.most_x >= 20 * fit.least_x && fit.most_x >= 5e5;
    verdict found = judge_span(heard, "n", fit, enough, krylov ? 0.75 : -0.33, krylov ? 1.5 : 0.33);
    if (found == FAILS && fit_sound(heard, "n", "seconds", SHORTEST_TIMING).count < fit.count)
        return untold(heard, "; the shortest runs are mostly fixed costs");
    return found;
}
