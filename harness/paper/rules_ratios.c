/* The claims that compare two times: 3, 5, 7, 8 and 9. */
#include <math.h>

#include "harness/paper/rules.h"

/* The least doubt in a ratio of times, however well the repeats agree; and without repeats. */
#define TIMING_DOUBT 1.05
#define SINGLE_RUN_DOUBT 1.25
#define SHORTEST_SCALING_RUN 0.25

enum {
    PAPER_THREADS = 12,
    PAPER_CORES = 720
};

static estimate scaled(estimate found, double factor)
{
    return (estimate){factor * found.low, factor * found.value, factor * found.high};
}

static estimate time_ratio(const report_point *over, const report_point *under)
{
    double value = over->seconds.median / under->seconds.median;
    double low = over->seconds.low / under->seconds.high;
    double high = over->seconds.high / under->seconds.low;
    bool repeated = over->runs > 1 && under->runs > 1;
    double doubt = repeated ? TIMING_DOUBT : SINGLE_RUN_DOUBT;
    return (estimate){fmin(low, value / doubt), value, fmax(high, value * doubt)};
}

/* Whether a point, which may be NULL, gives a usable time; if not, the evidence says why. */
static bool is_timed(claim_evidence *evidence, const report_point *point, double shortest)
{
    if (!point)
        note(evidence, "a point to compare is missing");
    else if (!point_is_sound(point))
        note(evidence, "%s: %s", point->method, point->state.name);
    else if (!(point->seconds.median >= shortest))
        note(evidence, "%s ran for only %s s", point->method, numeral(point->seconds.median, 2));
    else
        return true;
    return false;
}

/* The sound point of those selected with the largest `key`; else any selected; else NULL. */
static const report_point *largest(claim_evidence *evidence, const char *selector, const char *key)
{
    point_list selected = points_where(evidence->points, selector);
    const report_point *found = fastest_point(selected);
    FOR_EACH (point, sound_points(selected))
        if (point_number(point, key) > point_number(found, key))
            found = point;
    return found;
}

/* Those selected that have the same problem and cores as the point. */
static point_list rivals_of(claim_evidence *evidence, const report_point *point,
                            const char *selector)
{
    return points_like(points_where(evidence->points, selector), words_split("spec cores", " "),
                       point);
}

/* Whether the machine, and no limit of the experiment's, was too small for every run of each. */
static bool never_fit(point_list points)
{
    bool never = points.count;
    FOR_EACH (point, points)
        never &= point->state.code == STATE_NO_MEMORY && !point->record->point.options.max_bytes &&
                 !point->seconds.count;
    return never;
}

static void note_setting(claim_evidence *evidence, const report_point *point)
{
    note(evidence, "%s: ", point_label(point, words_split("spec eps cores", " ")));
}

verdict judge_coarsest_level(claim_evidence *evidence)
{
    double formula = point_number(largest(evidence, "l0=default", "seconds"), "first_level");
    const report_point *near = NULL, *best = fastest_point(evidence->points);
    const report_point *finest = largest(evidence, "", "first_level");
    FOR_EACH (point, evidence->points) {
        if (!is_timed(evidence, point, SHORTEST_TIMING))
            return UNDECIDED;
        if (fabs(point->first_level - formula) <= 1 &&
            (!near || near->seconds.median >= point->seconds.median))
            near = point;
    }
    if (!near || finest->first_level < formula + 3)
        return undecided(evidence, "the default l0, or one 3 above it, is missing");
    estimate loss = near == best ? (estimate){1, 1, 1} : time_ratio(near, best);
    estimate rise = time_ratio(finest, near);
    note(evidence, "formula %.0f, fastest %.0f; l0 = %.0f over the fastest ", formula,
         best->first_level, near->first_level);
    note_estimate(evidence, loss);
    note(evidence, "; l0 = %.0f over that ", finest->first_level);
    note_estimate(evidence, rise);
    return both(judge_range(loss, 0, 1.15), judge_range(rise, 1.25, INFINITY));
}

verdict judge_mlmc_gain(claim_evidence *evidence)
{
    const report_point *mlmc = largest(evidence, "kernel=mlmc", "seconds");
    const report_point *mc = fastest_point(rivals_of(evidence, mlmc, "kernel=mc"));
    if (!is_timed(evidence, mlmc, SHORTEST_TIMING) || !is_timed(evidence, mc, SHORTEST_TIMING))
        return UNDECIDED;
    estimate gain = time_ratio(mc, mlmc);
    note_setting(evidence, mlmc);
    note(evidence, "mc over mlmc ");
    note_estimate(evidence, gain);
    verdict found = judge_range(gain, 1.1, INFINITY);
    if (found == FAILS && !(point_number(mlmc, "eps") <= 4 * evidence->part->eps))
        return undecided(evidence, ", but far from the paper's ε");
    return found;
}

verdict judge_against_krylov(claim_evidence *evidence)
{
    const report_point *mlmc = largest(evidence, "kernel=mlmc", "cores");
    point_list rivals = rivals_of(evidence, mlmc, "kernel=krylov");
    const report_point *krylov = fastest_point(rivals);
    bool no_room = never_fit(rivals);
    if (!is_timed(evidence, mlmc, 0) || (!no_room && !is_timed(evidence, krylov, 0)))
        return UNDECIDED;
    note_setting(evidence, mlmc);
    verdict found = HOLDS;
    if (no_room) {
        note(evidence, "krylov does not fit in memory");
    } else {
        estimate time = time_ratio(mlmc, krylov);
        double memory = mlmc->megabytes / krylov->megabytes;
        note(evidence, "mlmc over krylov, in memory %s, in time ", numeral(memory, 3));
        note_estimate(evidence, time);
        time.low *= fmin(1, mlmc->cores / PAPER_THREADS);
        found =
            both(judge_range(time, 0, 1), judge_range((estimate){memory, memory, memory}, 0, 0.95));
    }
    if (!(point_number(mlmc, "n") >= evidence->part->n / 4))
        return undecided(evidence, "; far below the paper's size");
    if (!(point_number(mlmc, "eps") <= evidence->part->eps) && found == HOLDS)
        return undecided(evidence, "; ε is looser than the paper's");
    return found;
}

verdict judge_scaling(claim_evidence *evidence)
{
    const report_point *widest = largest(evidence, "kernel=mlmc", "cores");
    if (!is_timed(evidence, widest, SHORTEST_SCALING_RUN))
        return UNDECIDED;
    double cores = widest->cores;
    if (cores < 2 || !isfinite(widest->efficiency))
        return undecided(evidence, "it takes a run on one core and a run on several");
    estimate efficiency = scaled(time_ratio(widest, widest), widest->efficiency);
    note_setting(evidence, widest);
    note(evidence, "efficiency ");
    note_estimate(evidence, efficiency);
    verdict found = judge_range(efficiency, 0.8, INFINITY);
    bool ranks = widest->record->point.ranks > 1;
    if (found == HOLDS && cores < (ranks ? PAPER_CORES : PAPER_THREADS))
        return undecided(evidence, ", but too few cores to confirm");
    return found;
}

verdict judge_earlier_times(claim_evidence *evidence)
{
    const report_point *one = largest(evidence, "times=1", "seconds");
    const report_point *many = largest(evidence, "times=16", "seconds");
    if (!is_timed(evidence, one, SHORTEST_TIMING) || !is_timed(evidence, many, SHORTEST_TIMING))
        return UNDECIDED;
    estimate cost = time_ratio(many, one);
    note_setting(evidence, many);
    note(evidence, "16 times over one ");
    note_estimate(evidence, cost);
    return judge_range(cost, 0, 1.15);
}
