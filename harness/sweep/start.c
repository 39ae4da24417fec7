/* The start and end of a sweep, and its own record. */
#include <stdlib.h>

#include "harness/common/folders.h"
#include "harness/sweep/inputs.h"
#include "harness/sweep/likwid.h"
#include "harness/sweep/sweep.h"

static const json_t *last_run(const sweep *state)
{
    const json_t *runs = state->journal.records.runs;
    return json_array_get(runs, json_array_size(runs) - 1);
}

static bool settle_builds(sweep *state, expwalk_error *error)
{
    const char *field = last_run(state) ? run_difference(last_run(state), state->run) : NULL;
    if (!field || state->options->mix_builds)
        return true;
    if (state->options->rotate)
        return journal_rotate(&state->journal, error);
    return fail(error,
                "%s holds records of another build or machine (%s differs; its commit is %s). Use "
                "another folder, or --rotate to move them aside, or --mix-builds to add to them",
                state->journal.folder, field, record_text(last_run(state), "build/commit"));
}

bool sweep_open(sweep *state, const sweep_options *options, expwalk_error *error)
{
    *state = (sweep){.options = options,
                     .site = {.program = program_path(error), .obstacles = json_object()},
                     .files = json_object(),
                     .tried = json_object()};
    if (!state->site.program)
        return false;
    inputs_watch(state->files, state->site.program);
    machine_find_cpus(&state->site.cpus);
    state->run = run_describe(&state->site.cpus);
    return journal_open(&state->journal, options->folder, options->wait, error) &&
           settle_builds(state, error);
}

void sweep_close(sweep *state)
{
    journal_close(&state->journal);
    free(state->site.program);
    json_decref(state->site.obstacles);
    json_decref(state->files);
    json_decref(state->run);
    json_decref(state->tried);
}

/* The bandwidth takes seconds to measure, so an earlier run's on the same machine is taken over. */
static bool announce(sweep *state, expwalk_error *error)
{
    const json_t *earlier = last_run(state);
    bool known = json_equal(record_at(earlier, "machine"), record_at(state->run, "machine")) &&
                 record_at(earlier, "bandwidth/bytes_per_second");
    json_t *bandwidth = known ? json_incref(record_at(earlier, "bandwidth"))
                              : likwid_bandwidth(state->site.cpus.cores);
    json_int_t number = (json_int_t)json_array_size(state->journal.records.runs) + 1;
    json_object_update_new(state->run, json_pack("{sI so so}", "run", number, "topology",
                                                 likwid_topology(), "bandwidth", bandwidth));
    state->announced = true;
    return journal_append(&state->journal, "run", json_incref(state->run), error);
}

bool sweep_record(sweep *state, const char *kind, json_t *fields, expwalk_error *error)
{
    if (!state->announced && !announce(state, error)) {
        json_decref(fields);
        return false;
    }
    json_t *record = json_pack("{sO}", "run", record_at(state->run, "run"));
    json_object_update_new(record, fields);
    return journal_append(&state->journal, kind, record, error);
}
