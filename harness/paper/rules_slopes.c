/* What all rules share, and the claims that are about a slope: 1, 2, 4 and 6. */
#include "harness/paper/rules.h"

verdict judge_range(estimate found, double least, double most)
{
    if (found.low >= least && found.high <= most)
        return HOLDS;
    return found.high < least || found.low > most ? FAILS : UNDECIDED;
}

verdict both(verdict a, verdict b)
{
    return a > b ? a : b;
}

void note_estimate(claim_evidence *evidence, estimate found)
{
    note(evidence, "%s (%s to %s)", numeral(found.value, 3), numeral(found.low, 3),
         numeral(found.high, 3));
}

/* The slope with two standard errors on either side. */
static verdict judge_slope(claim_evidence *evidence, const char *what, line_fit fit, double least,
                           double most)
{
    note(evidence, "%s ", what);
    if (fit.count < 3)
        return undecided(evidence, "has only %d of the 3 points for a fit", fit.count);
    estimate slope = {fit.slope - 2 * fit.error, fit.slope, fit.slope + 2 * fit.error};
    note_estimate(evidence, slope);
    return judge_range(slope, least, most);
}

verdict judge_decay(claim_evidence *evidence)
{
    verdict found = HOLDS;
    FOR_EACH (point, evidence->points) {
        level_list levels = point->levels;
        note(evidence, "%s%s: ", point == evidence->points.items[0] ? "" : "; ", point->spec);
        if (!point_is_sound(point)) {
            found = both(found, undecided(evidence, "%s", point->state.name));
            continue;
        }
        found = both(found, judge_slope(evidence, "mean", fit_level_means(levels), -2.3, -1.7));
        found = both(found,
                     judge_slope(evidence, ", variance", fit_level_variances(levels), -2.3, -1.7));
    }
    return found;
}

verdict judge_sample_cost(claim_evidence *evidence)
{
    const report_point *point = fastest_point(evidence->points);
    level_list levels = point->levels;
    if (!point_is_sound(point))
        return undecided(evidence, "%s", point->state.name);
    size_t timed = 0;
    FOR_EACH (level, levels)
        timed += level.seconds >= SHORTEST_TIMING;
    if (timed < 8 || timed < levels.count)
        return undecided(evidence, "%zu of %zu levels ran long enough", timed, levels.count);
    verdict flat = judge_slope(evidence, "coarse slope", fit_level_times(levels, false), -0.5, 0.5);
    return both(flat,
                judge_slope(evidence, ", fine slope", fit_level_times(levels, true), 0.75, 1.25));
}

/* Over the sound points on the most cores that gave any. */
static line_fit fit_sound(claim_evidence *evidence, const char *x, const char *y, double least_y)
{
    point_groups groups = group_points(sound_points(evidence->points), words_split("cores", " "));
    fit_samples samples = {0};
    FOR_EACH (point, groups.count ? groups.items[groups.count - 1] : (point_list){0})
        LIST_ADD(samples, (fit_sample){point_number(point, x), point_number(point, y)});
    return fit_power(samples, least_y);
}

static verdict judge_span(claim_evidence *evidence, const char *x, line_fit fit, bool enough,
                          double least, double most)
{
    if (!fit.count)
        return undecided(evidence, "no run was right and long enough");
    note(evidence, "%d points, %s from %s to %s: ", fit.count, x, numeral(fit.least_x, 3),
         numeral(fit.most_x, 3));
    verdict found = judge_slope(evidence, "slope", fit, least, most);
    return enough ? found : undecided(evidence, "; too few or too small to judge");
}

verdict judge_complexity(claim_evidence *evidence)
{
    line_fit fit = fit_sound(evidence, "eps", "solve_seconds", SHORTEST_TIMING);
    bool classical = is_by(evidence->points.items[0], "mc");
    double claimed = classical ? -2.5 : -2;
    bool enough = fit.count >= 4 && fit.most_x >= 7.99 * fit.least_x;
    verdict found = judge_span(evidence, "ε", fit, enough, claimed - 0.25, claimed + 0.25);
    line_fit levels = fit_sound(evidence, "last_level", "solve_seconds", SHORTEST_TIMING);
    if (found == FAILS && classical && levels.most_x - levels.least_x < 1)
        return undecided(evidence, "; no ε was small enough to need a finer level");
    return found;
}

verdict judge_size_dependence(claim_evidence *evidence)
{
    line_fit fit = fit_sound(evidence, "n", "seconds", 0);
    bool krylov = is_by(evidence->points.items[0], "krylov");
    bool enough = fit.most_x >= 20 * fit.least_x && fit.most_x >= 5e5;
    verdict found =
        judge_span(evidence, "n", fit, enough, krylov ? 0.75 : -0.33, krylov ? 1.5 : 0.33);
    if (found == FAILS && fit_sound(evidence, "n", "seconds", SHORTEST_TIMING).count < fit.count)
        return undecided(evidence, "; the shortest runs are mostly fixed costs");
    return found;
}
