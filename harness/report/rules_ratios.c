/* The claims that compare two times: 3, 5, 7, 8 and 9. claims.c states each rule in words. */
#include <math.h>

#include "harness/report/claims.h"
#include "harness/report/fit.h"
#include "harness/report/points.h"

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

static estimate time_ratio(const json_t *over, const json_t *under)
{
    double value = record_number(over, "seconds") / record_number(under, "seconds");
    double low = point_time(over, "seconds", "low") / point_time(under, "seconds", "high");
    double high = point_time(over, "seconds", "high") / point_time(under, "seconds", "low");
    bool repeated = record_number(over, "runs") > 1 && record_number(under, "runs") > 1;
    double doubt = repeated ? TIMING_DOUBT : SINGLE_RUN_DOUBT;
    return (estimate){fmin(low, value / doubt), value, fmax(high, value * doubt)};
}

/* Whether a point, which may be NULL, gives a usable time; if not, the evidence says why. */
static bool is_timed(const hearing *heard, const json_t *point, double shortest)
{
    if (!point)
        append(heard->evidence, "a point to compare is missing");
    else if (!point_is_sound(point))
        append(heard->evidence, "%s: %s", record_text(point, "method"),
               record_text(point, "state"));
    else if (!(record_number(point, "seconds") >= shortest))
        append(heard->evidence, "%s ran for only %s s", record_text(point, "method"),
               numeral_of(record_number(point, "seconds"), 2).text);
    else
        return true;
    return false;
}

/* The sound point of those selected with the largest `key`; else any selected; else NULL. */
static const json_t *largest(const hearing *heard, const char *selector, const char *key)
{
    json_t *selected = points_where(heard->points, selector), *point;
    const json_t *found = fastest_point(selected);
    size_t i;
    json_array_foreach (selected, i, point)
        if (point_is_sound(point) && record_number(point, key) > record_number(found, key))
            found = point;
    json_decref(selected);
    return found;
}

/* A new array of another kernel's points that have the same problem and cores. */
static json_t *rivals_of(const hearing *heard, const json_t *point, const char *kernel)
{
    json_t *keys = split("spec cores", " "), *rivals = json_array(), *other;
    size_t i;
    json_array_foreach (heard->points, i, other)
        if (record_is(other, "kernel", kernel) && agree_on(keys, point, other))
            json_array_append(rivals, other);
    json_decref(keys);
    return rivals;
}

static const json_t *rival(const hearing *heard, const json_t *point, const char *kernel)
{
    json_t *rivals = rivals_of(heard, point, kernel);
    const json_t *found = fastest_point(rivals);
    json_decref(rivals);
    return found;
}

/* Whether the machine, and no limit of the experiment's, was too small for every run of the rival.
 */
static bool rival_never_fits(const hearing *heard, const json_t *point, const char *kernel)
{
    json_t *rivals = rivals_of(heard, point, kernel), *other;
    bool never = json_array_size(rivals);
    size_t i;
    json_array_foreach (rivals, i, other)
        never &= record_is(other, "state", "no-memory") && !record_at(other, "memory") &&
                 !record_at(other, "seconds");
    json_decref(rivals);
    return never;
}

static void append_setting(const hearing *heard, const json_t *point)
{
    json_t *keys = split("spec eps cores", " "), *label = point_label(point, keys);
    append(heard->evidence, "%s: ", json_string_value(label));
    RELEASE(label, keys);
}

verdict judge_coarsest_level(const hearing *heard)
{
    double formula = record_number(largest(heard, "l0=default", "seconds"), "first_level");
    const json_t *near = NULL, *best = fastest_point(heard->points);
    const json_t *finest = largest(heard, "", "first_level");
    json_t *point;
    size_t i;
    json_array_foreach (heard->points, i, point) {
        if (!is_timed(heard, point, SHORTEST_TIMING))
            return UNTOLD;
        if (fabs(record_number(point, "first_level") - formula) <= 1 &&
            !(record_number(near, "seconds") < record_number(point, "seconds")))
            near = point;
    }
    if (!near || record_number(finest, "first_level") < formula + 3)
        return untold(heard, "the default l0, or one 3 above it, is missing");
    estimate loss = near == best ? (estimate){1, 1, 1} : time_ratio(near, best);
    estimate rise = time_ratio(finest, near);
    append(heard->evidence, "formula %.0f, fastest %.0f; l0 = %.0f over the fastest ", formula,
           record_number(best, "first_level"), record_number(near, "first_level"));
    append_estimate(heard, loss);
    append(heard->evidence, "; l0 = %.0f over that ", record_number(finest, "first_level"));
    append_estimate(heard, rise);
    return both(judge_range(loss, 0, 1.15), judge_range(rise, 1.25, INFINITY));
}

verdict judge_mlmc_gain(const hearing *heard)
{
    const json_t *mlmc = largest(heard, "kernel=mlmc", "seconds"), *mc = rival(heard, mlmc, "mc");
    if (!is_timed(heard, mlmc, SHORTEST_TIMING) || !is_timed(heard, mc, SHORTEST_TIMING))
        return UNTOLD;
    estimate gain = time_ratio(mc, mlmc);
    append_setting(heard, mlmc);
    append(heard->evidence, "mc over mlmc ");
    append_estimate(heard, gain);
    verdict found = judge_range(gain, 1.1, INFINITY);
    if (found == FAILS && !(record_number(mlmc, "eps") <= 4 * heard->part->eps))
        return untold(heard, ", but far from the paper's ε");
    return found;
}

verdict judge_against_krylov(const hearing *heard)
{
    const json_t *mlmc = largest(heard, "kernel=mlmc", "cores");
    const json_t *krylov = rival(heard, mlmc, "krylov");
    bool no_room = rival_never_fits(heard, mlmc, "krylov");
    if (!is_timed(heard, mlmc, 0) || (!no_room && !is_timed(heard, krylov, 0)))
        return UNTOLD;
    append_setting(heard, mlmc);
    verdict found = HOLDS;
    if (no_room) {
        append(heard->evidence, "krylov does not fit in memory");
    } else {
        estimate time = time_ratio(mlmc, krylov);
        double memory = record_number(mlmc, "megabytes") / record_number(krylov, "megabytes");
        append(heard->evidence, "mlmc over krylov, in memory %s, in time ",
               numeral_of(memory, 3).text);
        append_estimate(heard, time);
        time.low *= fmin(1, record_number(mlmc, "cores") / PAPER_THREADS);
        found =
            both(judge_range(time, 0, 1), judge_range((estimate){memory, memory, memory}, 0, 0.95));
    }
    if (!(record_number(mlmc, "n") >= heard->part->n / 4))
        return untold(heard, "; far below the paper's size");
    if (!(record_number(mlmc, "eps") <= heard->part->eps) && found == HOLDS)
        return untold(heard, "; ε is looser than the paper's");
    return found;
}

verdict judge_scaling(const hearing *heard)
{
    const json_t *widest = largest(heard, "kernel=mlmc", "cores");
    if (!is_timed(heard, widest, SHORTEST_SCALING_RUN))
        return UNTOLD;
    double cores = record_number(widest, "cores");
    if (cores < 2 || !record_at(widest, "efficiency"))
        return untold(heard, "it takes a run on one core and a run on several");
    estimate efficiency = scaled(time_ratio(widest, widest), record_number(widest, "efficiency"));
    append_setting(heard, widest);
    append(heard->evidence, "efficiency ");
    append_estimate(heard, efficiency);
    verdict found = judge_range(efficiency, 0.8, INFINITY);
    bool ranks = record_is(widest, "parallel", "ranks");
    if (found == HOLDS && cores < (ranks ? PAPER_CORES : PAPER_THREADS))
        return untold(heard, ", but too few cores to confirm");
    return found;
}

verdict judge_earlier_times(const hearing *heard)
{
    const json_t *one = largest(heard, "times=1", "seconds");
    const json_t *many = largest(heard, "times=16", "seconds");
    if (!is_timed(heard, one, SHORTEST_TIMING) || !is_timed(heard, many, SHORTEST_TIMING))
        return UNTOLD;
    estimate cost = time_ratio(many, one);
    append_setting(heard, many);
    append(heard->evidence, "16 times over one ");
    append_estimate(heard, cost);
    return judge_range(cost, 0, 1.15);
}
