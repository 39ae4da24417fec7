/* The independent answer to each question, computed once for a folder. */
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "harness/sweep/arguments.h"
#include "harness/sweep/check.h"
#include "harness/sweep/heat.h"
#include "harness/sweep/inputs.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/sweep.h"

/* A reference has more digits to find than the point that it checks. */
#define TIMEOUT_FACTOR 4

static json_t *question_of(const json_t *axes)
{
    json_t *question = json_object(), *value;
    const char *name;
    json_object_foreach ((json_t *)axes, name, value)
        if (key_find(name)->uses & KEY_QUESTION && !json_is_false(value))
            json_object_set(question, name, value);
    return question;
}

/* Krylov, at least 100 times as accurate as the point where double precision allows. There are
 * few tolerances, so that points share references. Krylov's own answers are checked by the
 * restarted method at a length that they do not use, short enough to fit in memory. */
static json_t *reference_axes(const json_t *record)
{
    const json_t *point = record_at(record, "point");
    double relative = record_number(point, "eps") / fabs(record_number(record, "result/value"));
    relative = fmax(relative, record_number(point, "rtol"));
    json_t *axes = question_of(point);
    json_object_set_new(axes, "kernel", json_string("krylov"));
    json_object_set_new(axes, "rtol", json_real(relative < 1e-8 ? 1e-12 : 1e-10));
    int restart = record_number(record, "result/n") > 2e7 ? 6 : 17;
    restart += record_number(point, "restart") == restart;
    if (record_is(record, "result/kernel", "krylov"))
        json_object_set_new(axes, "restart", json_integer(restart));
    return axes;
}

static json_t *run_krylov(sweep *state, const sweep_experiment *experiment,
                          const sweep_point *point, json_t *axes, const char *vector)
{
    double cores = fmin(state->site.cpus.cores, grid_number(point->grid, "cores", INFINITY));
    json_object_set_new(axes, "threads", json_integer((json_int_t)cores));
    launch_request request = {.axes = axes,
                              .folder = experiment->folder,
                              .vector = vector,
                              .pin = "openmp",
                              .timeout = TIMEOUT_FACTOR * grid_number(point->grid, "timeout", 0)};
    json_t *ran = launch_point(&state->site, &request), *result = record_at(ran, "result");
    json_t *fields = json_pack(
        "{ss++ so}", "method", "krylov", *record_text(result, "method") ? ": " : "",
        record_text(result, "method"), "command", point_command(axes, NULL, experiment->folder));
    if (record_is(result, "status", "converged"))
        json_object_update_new(
            fields, json_pack("{sO sO? sO*}", "value", record_at(result, "value"), "error",
                              record_at(result, "error"), "series", record_at(result, "series")));
    else
        json_object_set_new(
            fields, "missing",
            word_format("the reference ended as %s: %s",
                        result ? record_text(result, "status") : record_text(ran, "outcome"),
                        result ? record_text(result, "message") : record_text(ran, "reason")));
    json_decref(ran);
    return fields;
}

/* A reference that failed is tried once in each sweep; a vector lasts for one experiment. */
static bool is_at_hand(const sweep *state, const char *id, const char *vector)
{
    const json_t *reference = json_object_get(state->journal.records.references, id);
    if (record_at(reference, "missing"))
        return json_object_get(state->tried, id);
    return reference && (!vector || !access(vector, R_OK));
}

static bool compute(sweep *state, const sweep_experiment *experiment, const sweep_point *point,
                    json_t *axes, const char *id, const char *vector, expwalk_error *error)
{
    json_t *found = heat_reference(axes), *fields = json_pack("{ss}", "id", id);
    json_object_update_new(fields,
                           found ? found : run_krylov(state, experiment, point, axes, vector));
    if (answer_times(fields) == 1)
        json_object_del(fields, "series");
    json_object_set_new(state->tried, id, json_true());
    if (inputs_unchanged(state->files, error))
        return sweep_record(state, "reference", fields, error);
    json_decref(fields);
    return false;
}

static json_t *check_against_computed(sweep *state, const sweep_experiment *experiment,
                                      const sweep_point *point, const json_t *record,
                                      const char *vector, expwalk_error *error)
{
    json_t *axes = reference_axes(record), *check = NULL;
    char id[ID_SIZE];
    value_id(json_pack("[OO]", axes, point->inputs), id);
    json_t *path = record_is(axes, "target", "vector")
                       ? word_format("%s/%s.mtx", state->journal.scratch, id)
                       : NULL;
    const char *true_vector = json_string_value(path);
    if (is_at_hand(state, id, true_vector) ||
        compute(state, experiment, point, axes, id, true_vector, error))
        check = check_answer(record, json_object_get(state->journal.records.references, id), vector,
                             true_vector);
    json_decref(path);
    json_decref(axes);
    return check;
}

json_t *sweep_check(sweep *state, const sweep_experiment *experiment, const sweep_point *point,
                    const json_t *record, const char *vector, expwalk_error *error)
{
    json_t *given = grid_setting(point->grid, "reference");
    json_t *incomplete = check_completeness(record, vector);
    if (incomplete)
        return incomplete;
    if (strcmp(grid_text(point->grid, "reference", ""), "none") == 0)
        return json_pack("{ss}", "missing", CHECK_WAIVED);
    if (!json_is_number(given))
        return check_against_computed(state, experiment, point, record, vector, error);
    json_t *reference = json_pack("{sO}", "value", given);
    json_t *check = check_answer(record, reference, NULL, NULL);
    json_decref(reference);
    return check;
}
