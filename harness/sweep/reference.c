/* The independent answer to each question, computed once for a folder. */
#include <math.h>
#include <unistd.h>

#include "harness/sweep/check.h"
#include "harness/sweep/heat.h"
#include "harness/sweep/inputs.h"
#include "harness/sweep/sweep.h"

#define REFERENCE_KERNEL "krylov"
/* A reference has more digits to find than the point that it checks. */
#define TIMEOUT_FACTOR 4

/* Krylov, at least 100 times as accurate as the point where double precision allows. There are
 * few tolerances, so that points share references. Krylov's own answers are checked by the
 * restarted method at a length that they do not use, short enough to fit in memory. */
static setting_list reference_axes(const measurement *record)
{
    setting_list axes = {0};
    FOR_EACH (axis, record->point.given)
        if (option_find(axis.key)->uses & QUESTION &&
            (axis.value.type != VALUE_FLAG || axis.value.flag))
            LIST_ADD(axes, axis);
    const expwalk_options *asked = &record->point.options;
    double scale = request_scale(&record->point, answer_size(record->result));
    double relative =
        fmax(asked->eps > 0 ? asked->eps / scale : NAN, asked->rtol > 0 ? asked->rtol : NAN);
    settings_set(&axes, "kernel", scalar_of_text(REFERENCE_KERNEL));
    settings_set(&axes, "rtol", scalar_of_number(relative < 1e-8 ? 1e-12 : 1e-10));
    /* An entry may be 0. */
    if (record->point.problem.target == EXPWALK_DIAGONAL && asked->eps > 0)
        settings_set(&axes, "eps", scalar_of_number(asked->eps / 100));
    int restart = record->result.n > 2e7 ? 6 : 17;
    if (word_is(record->result.kernel, REFERENCE_KERNEL))
        settings_set(&axes, "restart", scalar_of_number(restart + (asked->restart == restart)));
    return axes;
}

/* The point's problem is run again, with these axes. */
static void run_kernel(sweep *state, sweep_point point, const char *folder, setting_list axes,
                       const char *vector, reference_record *reference)
{
    measuring_request given = point.request.measuring;
    double cores = fmin(state->site.cpus.cores, given.cores ? (double)given.cores : INFINITY);
    settings_set(&axes, "threads", scalar_of_number(cores));
    expwalk_error checked_before;
    point.request = request_new();
    point.request.measuring.pin = PIN_OPENMP;
    point.request.measuring.timeout = TIMEOUT_FACTOR * given.timeout;
    request_fill(&point.request, axes, &checked_before);
    measurement ran = launch_point(&state->site, &point, folder, vector);
    const answer *result = &ran.result;
    reference->method =
        word_format(REFERENCE_KERNEL "%s%s", *result->method ? ": " : "", result->method);
    reference->command = ran.command;
    if (result->status.code == STATE_CONVERGED)
        reference->result = *result;
    else
        reference->missing = word_format("the reference ended as %s: %s",
                                         result->original ? result->status.name : ran.outcome.name,
                                         result->original ? result->message : ran.reason);
}

/* A reference that failed is tried once in each sweep; a vector lasts for one experiment. */
static bool is_at_hand(const sweep *state, const reference_record *reference, const char *vector)
{
    if (reference && *reference->missing)
        return reference->run == state->run.run;
    return reference && (!vector || !access(vector, R_OK));
}

static bool check_against_computed(sweep *state, const sweep_point *point, const char *folder,
                                   measurement *record, const char *vector, expwalk_error *error)
{
    setting_list axes = reference_axes(record);
    reference_record fresh = reference_blank();
    fresh.id = reference_id(axes, point->inputs);
    const char *true_vector = request_wants_vector(&point->request)
                                  ? word_format("%s/%s.mtx", state->journal.scratch, fresh.id)
                                  : NULL;
    const reference_record *reference = dictionary_get(state->journal.records.references, fresh.id);
    if (!is_at_hand(state, reference, true_vector)) {
        reference = &fresh;
        if (!heat_reference(point, &fresh))
            run_kernel(state, *point, folder, axes, true_vector, &fresh);
        if (answer_count(&fresh.result) == 1)
            fresh.result.series.count = 0;
        if (!inputs_unchanged(state->files, error) || !sweep_number(state, &fresh.run, error) ||
            !journal_append(&state->journal, reference_line(&fresh), false, error))
            return false;
    }
    check_answer(record, reference, vector, true_vector);
    return true;
}

bool sweep_check(sweep *state, const sweep_point *point, const char *folder, measurement *record,
                 const char *vector, expwalk_error *error)
{
    const char *wanted = point->request.measuring.reference;
    if (record->check.wrong || !check_completeness(record, vector))
        return true;
    if (word_is(wanted, "auto"))
        return check_against_computed(state, point, folder, record, vector, error);
    reference_record given = reference_blank();
    double z[2];
    complex_parse(wanted, z);
    given.result.value = z[0];
    given.result.value_imag = z[1] != 0 ? z[1] : NAN;
    given.missing = word_is(wanted, "none") ? CHECK_WAIVED : "";
    check_answer(record, &given, NULL, NULL);
    return true;
}
