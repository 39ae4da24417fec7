#include "harness/sweep/sweep.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "harness/common/folders.h"
#include "harness/sweep/arguments.h"
#include "harness/sweep/inputs.h"
#include "harness/sweep/progress.h"
#include "harness/sweep/summary.h"

#define DEFAULT_REPEATS 3

static const json_t *repeats_of(const sweep *state, const sweep_point *point)
{
    return json_object_get(state->journal.records.repeats, point->id);
}

/* Whether a failure of an earlier run may go differently now. */
static bool deserves_retry(const sweep *state, const sweep_point *point, const json_t *record)
{
    if (json_equal(record_at(record, "run"), record_at(state->run, "run")))
        return false;
    return state->options->retry || record_is(record, "outcome", "not-run") ||
           grid_number(point->grid, "timeout", INFINITY) > record_number(record, "timeout");
}

/* The first repeat that the records lack, or 0. A failure ends a point's repeats. */
static int next_repeat(const sweep *state, const sweep_point *point)
{
    bool measured[MAX_REPEATS + 2] = {false};
    size_t i;
    json_t *record;
    json_array_foreach (repeats_of(state, point), i, record)
        if (record_is(record, "outcome", "measured"))
            measured[(int)record_number(record, "repeat")] =
                strcmp(measurement_state(record), "unchecked") != 0 ||
                !deserves_retry(state, point, record);
        else if (!deserves_retry(state, point, record))
            return 0;
    int next = 1;
    while (measured[next])
        next++;
    bool wanted = next <= grid_number(point->grid, "repeats", DEFAULT_REPEATS);
    return wanted && point_selected(point, state->options) ? next : 0;
}

static size_t repeats_left(const sweep *state, const sweep_point *point)
{
    int next = next_repeat(state, point);
    return next ? (size_t)grid_number(point->grid, "repeats", DEFAULT_REPEATS) - next + 1 : 0;
}

static json_t *launch(sweep *state, const sweep_experiment *experiment, const sweep_point *point,
                      const char *vector)
{
    /* At quick size likwid-pin's second would be most of a measurement. */
    const char *pin = grid_text(point->grid, "pin", "auto");
    bool hurried = strcmp(pin, "auto") == 0 && strcmp(experiment->size, "quick") == 0;
    launch_request request = {.axes = point->axes,
                              .grid = point->grid,
                              .folder = experiment->folder,
                              .vector = vector,
                              .pin = hurried ? "openmp" : pin,
                              .counters = grid_text(point->grid, "counters", NULL),
                              .timeout = grid_number(point->grid, "timeout", 0)};
    return launch_point(&state->site, &request);
}

/* Completes `record` with the outcome and the check. */
static bool measure(sweep *state, const sweep_experiment *experiment, const sweep_point *point,
                    json_t *record, expwalk_error *error)
{
    if (!inputs_unchanged(state->files, error) || (record_is(point->axes, "target", "vector") &&
                                                   !folder_create(state->journal.scratch, error)))
        return false;
    /* Named for this process, as a killed sweep's last child may still be writing its own. */
    json_t *path = word_format("%s/x%ld.mtx", state->journal.scratch, (long)getpid());
    const char *vector = json_string_value(path);
    json_object_update_new(record, launch(state, experiment, point, vector));
    bool good = inputs_unchanged(state->files, error);
    json_t *result = record_at(record, "result");
    if (good && result && !word_listed(record_text(point->axes, "command"), "levels, mesh"))
        good = !json_object_set_new(record, "check",
                                    sweep_check(state, experiment, point, record, vector, error));
    result_trim(result, grid_text(point->grid, "keep", "all"));
    unlink(vector);
    json_decref(path);
    return good;
}

static bool repeats_old_news(const sweep *state, const sweep_point *point, const json_t *record)
{
    const json_t *repeats = repeats_of(state, point);
    const json_t *last = json_array_get(repeats, json_array_size(repeats) - 1);
    return record_is(record, "outcome", "not-run") && record_is(last, "outcome", "not-run") &&
           record_is(last, "reason", record_text(record, "reason"));
}

static bool take_repeat(sweep *state, const sweep_experiment *experiment, const sweep_point *point,
                        int repeat, sweep_progress *progress, expwalk_error *error)
{
    progress_show(progress);
    size_t later = repeats_left(state, point) - 1;
    json_t *record = json_pack("{ss ss ss ss si sO so}", "experiment", experiment->name, "size",
                               experiment->size, "grid", record_text(point->grid, "name"), "id",
                               point->id, "repeat", repeat, "point", point->axes, "command",
                               point_command(point->axes, point->grid, experiment->folder));
    bool good = measure(state, experiment, point, record, error);
    if (good && !repeats_old_news(state, point, record)) {
        good = sweep_record(state, "measurement", json_incref(record), error);
        progress_remark(progress, record);
    }
    bool started = !record_is(record, "outcome", "not-run");
    progress->done += started;
    progress->total -= record_at(record, "result") ? 0 : later + !started;
    json_decref(record);
    return good;
}

/* Records what is asked, unless the folder already says the same. */
static bool declare(sweep *state, const sweep_experiment *experiment, expwalk_error *error)
{
    json_t *ids = json_array(), *value;
    for (size_t i = 0; i < experiment->point_count; i++)
        words_add(ids, "%s", experiment->points[i].id);
    json_t *fields = json_pack("{ss ss sO sO sO so}", "experiment", experiment->name, "size",
                               experiment->size, "title", experiment->title, "report",
                               experiment->report, "inputs", experiment->inputs, "points", ids);
    const json_t *earlier =
        records_experiment(&state->journal.records, experiment->name, experiment->size);
    bool same = true;
    const char *key;
    json_object_foreach (fields, key, value)
        same &= json_equal(value, json_object_get(earlier, key));
    bool good = same || sweep_record(state, "experiment", json_incref(fields), error);
    json_decref(fields);
    return good;
}

static void conclude(sweep *state, const sweep_experiment *experiment,
                     const sweep_progress *progress)
{
    json_t *tally = json_object();
    for (size_t i = 0; i < experiment->point_count; i++) {
        const sweep_point *point = &experiment->points[i];
        if (!repeats_of(state, point) || !point_selected(point, state->options))
            continue;
        point_summary summary = summarise_point(repeats_of(state, point));
        state->troubles += word_listed(summary.state, TROUBLED_STATES);
        const char *name = summary.sound && record_at(summary.record, "check/missing")
                               ? "converged but unchecked"
                               : summary.state;
        json_int_t count = json_integer_value(json_object_get(tally, name));
        json_object_set_new(tally, name, json_integer(count + 1));
    }
    progress_end(progress, tally);
    json_decref(tally);
}

bool sweep_experiment_run(sweep *state, sweep_experiment *experiment, expwalk_error *error)
{
    size_t total = 0;
    int most = 0;
    if (!inputs_identify(state->files, experiment, error) || !declare(state, experiment, error))
        return false;
    for (size_t i = 0; i < experiment->point_count; i++) {
        total += repeats_left(state, &experiment->points[i]);
        most = (int)fmax(most, grid_number(experiment->points[i].grid, "repeats", DEFAULT_REPEATS));
    }
    sweep_progress progress = progress_start(experiment->name, total);
    /* Interleaved, so that a slow spell of the machine falls on all points alike. */
    for (int repeat = 1; repeat <= most; repeat++)
        for (size_t i = 0; i < experiment->point_count; i++)
            if (next_repeat(state, &experiment->points[i]) == repeat &&
                !take_repeat(state, experiment, &experiment->points[i], repeat, &progress, error))
                return false;
    journal_clear_scratch(&state->journal);
    conclude(state, experiment, &progress);
    return true;
}
