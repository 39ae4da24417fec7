#include "harness/report/points.h"

#include <math.h>
#include <string.h>

#include "harness/report/fields.h"
#include "harness/report/fit.h"
#include "harness/sweep/check.h"
#include "harness/sweep/summary.h"

static void put_spread(json_t *object, const char *name, spread times, double scale)
{
    const char *endings[] = {"", ".low", ".high", ".best"};
    const double values[] = {times.median, times.low, times.high, times.best};
    for (int i = 0; i < 4; i++) {
        char key[64];
        snprintf(key, sizeof key, "%s%s", name, endings[i]);
        put_number(object, key, scale * values[i]);
    }
}

double point_time(const json_t *point, const char *name, const char *part)
{
    char key[64];
    snprintf(key, sizeof key, "%s.%s", name, part);
    return record_number(point, key);
}

bool point_is_sound(const json_t *point)
{
    return record_is(point, "state", "converged");
}

/* The problem with its parameters, as `expwalk solve` takes it. */
static json_t *spec_of(json_t *settings)
{
    json_t *spec = json_string(record_text(settings, "problem")), *value;
    const char *key;
    json_object_foreach (settings, key, value) {
        if (!strchr(key, '.'))
            continue;
        append(spec, "%c%s=", strchr(json_string_value(spec), ':') ? ',' : ':',
               field_named(key).heading);
        append_value(spec, value);
    }
    return spec;
}

static json_t *method_of(const json_t *point)
{
    const char *stored = json_is_true(record_at(point, "stored")) ? " on stored rows" : "";
    if (record_is(point, "command", "mesh"))
        return json_string("mesh");
    if (record_is(point, "command", "levels"))
        return json_sprintf("%s%s", record_text(point, "walker"), stored);
    if (record_is(point, "kernel", "mc") || record_is(point, "kernel", "mlmc"))
        return json_sprintf("%s %s%s", record_text(point, "kernel"), record_text(point, "walker"),
                            stored);
    return json_sprintf("%s%s", record_text(point, "kernel"), stored);
}

static json_t *point_from_settings(json_t *settings, const char *grid)
{
    json_t *point = json_pack("{ss ss ss ss si si si}", "grid", grid, "command", "solve", "kernel",
                              "auto", "walker", "event", "threads", 1, "ranks", 1, "times", 1);
    json_object_update(point, settings);
    json_object_set(point, "settings", settings);
    put(point, "spec", spec_of(settings));
    put(point, "method", method_of(point));
    double ranks = record_number(point, "ranks");
    put_number(point, "cores", ranks * record_number(point, "threads"));
    put(point, "parallel", json_string(ranks > 1 ? "ranks" : "threads"));
    return point;
}

/* Giles's check that the coarse path of a level has the mean of the fine path of the level
 * before: the gap, over three times its standard error. */
static double telescoping_check(const json_t *level, const json_t *before)
{
    double samples = record_number(level, "samples");
    double gap = record_number(level, "mean") - record_number(level, "mean_fine") +
                 record_number(before, "mean_fine");
    double noise = record_number(level, "mean_error") +
                   sqrt(record_number(level, "variance_fine") / samples) +
                   sqrt(record_number(before, "variance_fine") / record_number(before, "samples"));
    return fabs(gap) / (3 * noise);
}

static spread sample_seconds(const json_t *repeats, size_t index, double l)
{
    json_t *timings = json_array();
    for (size_t r = 0; r < json_array_size(repeats); r++) {
        json_t *level =
            json_array_get(record_at(json_array_get(repeats, r), "result/levels"), index);
        if (record_number(level, "l") == l)
            put_number(push(timings, json_object()), "each",
                       record_number(level, "seconds") / record_number(level, "samples"));
    }
    spread seconds = spread_at(timings, "each");
    json_decref(timings);
    return seconds;
}

static void add_levels(json_t *point, const json_t *record, const json_t *repeats)
{
    json_t *levels = put(point, "by_level", json_array()), *before = NULL, *recorded;
    double work = 0;
    size_t i;
    json_array_foreach (record_at(record, "result/levels"), i, recorded) {
        json_t *level = push(levels, json_copy(recorded));
        double l = record_number(level, "l"), samples = record_number(level, "samples");
        put_number(level, "steps", exp2(l));
        put_number(level, "mean_size", fabs(record_number(level, "mean")));
        put_number(level, "mean_error", sqrt(record_number(level, "variance") / samples));
        put_number(level, "check", telescoping_check(level, before));
        put_spread(level, "nanoseconds", sample_seconds(repeats, i, l), 1e9);
        work += samples * record_number(level, "cost");
        before = level;
    }
    if (!before)
        return;
    put_number(point, "work", work);
    if (record_is(point, "command", "solve"))
        put_number(point, "scaled_work",
                   work * pow(point_tolerance(point, record_number(point, "value")), 2));
    put_number(point, "first_level", record_number(json_array_get(levels, 0), "l"));
    put_number(point, "last_level", record_number(before, "l"));
    put_number(point, "mean_slope", fit_level_means(levels).slope);
    put_number(point, "variance_slope", fit_level_variances(levels).slope);
    put_number(point, "cost_slope", fit_level_times(levels, true).slope);
}

/* Over every repeat that claimed to have converged, the wrong ones above all. */
static double rms_over_tolerance(const json_t *repeats)
{
    double squares = 0, count = 0;
    for (size_t r = 0; r < json_array_size(repeats); r++) {
        const json_t *record = json_array_get(repeats, r);
        if (!record_is(record, "result/status", "converged"))
            continue;
        double tolerance =
            point_tolerance(record_at(record, "point"), record_number(record, "check/value"));
        double distance = record_number(record, "check/distance");
        squares += distance == 0 ? 0 : pow(distance / tolerance, 2);
        count++;
    }
    return sqrt(squares / count);
}

static void add_state(json_t *point, const point_summary *summary, const json_t *repeats)
{
    double failures = 0;
    for (size_t r = 0; r < json_array_size(repeats); r++)
        failures += strcmp(measurement_state(json_array_get(repeats, r)), "converged") != 0;
    put(point, "state", json_string(summary->state));
    put(point, "reason", json_string(measurement_reason(summary->record)));
    put_number(point, "failures", failures);
    put_number(point, "runs", (double)json_array_size(repeats));
    json_object_set(point, "flaw", record_at(summary->record, "check/flaw"));
    json_object_set(point, "unchecked", record_at(summary->record, "check/missing"));
    json_object_set(point, "repeat_command", record_at(summary->record, "command"));
}

static json_t *point_of(json_t *settings, const json_t *repeats)
{
    point_summary summary = summarise_point(repeats);
    const json_t *record = summary.record;
    json_t *point = point_from_settings(settings, record_text(record, "grid"));
    add_state(point, &summary, repeats);
    for (const field *known = report_fields; known->name; known++) {
        if (known->path && known->kind == FIELD_TIME)
            put_spread(point, known->name, spread_at(repeats, known->path), 1);
        else if (known->path)
            json_object_set(point, known->name, record_at(record, known->path));
    }
    put_spread(point, "seconds", summary.seconds, 1);
    put_number(point, "megabytes", spread_at(repeats, "result/peak_bytes").median / 1e6);
    put_number(point, "rms", rms_over_tolerance(repeats));
    add_levels(point, record, repeats);
    json_object_set(point, "by_time", record_at(record, "result/series"));
    json_object_set(point, "segments", record_at(record, "result/segments"));
    return point;
}

/* What a point asks and how, apart from its cores and its tolerance. */
static json_t *task_of(const json_t *point, bool with_tolerance)
{
    json_t *task = json_copy(record_at(point, "settings"));
    json_object_del(task, "threads");
    json_object_del(task, "ranks");
    if (!with_tolerance) {
        json_object_del(task, "eps");
        json_object_del(task, "rtol");
    }
    return task;
}

static const json_t *one_core_twin(const json_t *point, const json_t *singles, bool with_tolerance)
{
    json_t *task = task_of(point, with_tolerance), *twin = NULL;
    for (size_t i = 0; !twin && i < json_array_size(singles); i++) {
        json_t *other = task_of(json_array_get(singles, i), with_tolerance);
        if (json_equal(task, other))
            twin = json_array_get(singles, i);
        json_decref(other);
    }
    json_decref(task);
    return twin;
}

/* Against the same point on one core. If that has another tolerance, as in weak scaling, the
 * speed-up is that of the rate of counted work. */
static void add_speedup(json_t *point, const json_t *singles)
{
    double cores = record_number(point, "cores"), growth = 1;
    const json_t *twin = cores == 1 ? point : one_core_twin(point, singles, true);
    if (!twin) {
        twin = one_core_twin(point, singles, false);
        growth = record_number(point, "work") / record_number(twin, "work");
    }
    double speedup = growth * record_number(twin, "seconds") / record_number(point, "seconds");
    put_number(point, "speedup", speedup);
    put_number(point, "efficiency", speedup / cores);
}

static void add_speedups(const json_t *points)
{
    json_t *sound = sound_points(points), *singles = points_where(sound, "cores=1");
    for (size_t i = 0; i < json_array_size(sound); i++)
        add_speedup(json_array_get(sound, i), singles);
    RELEASE(singles, sound);
}

json_t *points_of(const json_t *experiment, bool pool_seeds)
{
    json_t *pools = json_object(), *points = json_array(), *repeats, *pool;
    size_t i;
    json_array_foreach (record_at(experiment, "measured"), i, repeats) {
        const json_t *first = json_array_get(repeats, 0);
        json_t *settings = json_object();
        json_object_update(settings, record_at(first, "point"));
        if (pool_seeds)
            json_object_del(settings, "seed");
        json_t *id = canonical_text(settings);
        append(id, "%s", record_text(first, "grid"));
        pool = json_object_get(pools, json_string_value(id));
        if (!pool)
            pool = put(pools, json_string_value(id),
                       json_pack("{sO s[]}", "settings", settings, "repeats"));
        json_array_extend(record_at(pool, "repeats"), repeats);
        json_decref(id);
        json_decref(settings);
    }
    const char *id;
    json_object_foreach (pools, id, pool)
        push(points, point_of(record_at(pool, "settings"), record_at(pool, "repeats")));
    json_decref(pools);
    add_speedups(points);
    return points;
}
