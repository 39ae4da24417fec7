/* The start of a sweep, and its own record. */
#include <math.h>

#include "harness/common/folders.h"
#include "harness/sweep/inputs.h"
#include "harness/sweep/likwid.h"
#include "harness/sweep/sweep.h"

static bool settle_builds(sweep *state, expwalk_error *error)
{
    const run_record *last = records_last_run(&state->journal.records);
    const char *field = last ? run_difference(last, &state->run) : NULL;
    if (!field || state->options->mix_builds)
        return true;
    if (state->options->rotate)
        return journal_rotate(&state->journal, error);
    return fail(error,
                "%s holds records of another build or machine (%s differs; its commit is %s). Use "
                "another folder, or --rotate to move them aside, or --mix-builds to add to them",
                state->journal.folder, field, last->build.commit);
}

bool sweep_open(sweep *state, const run_request *options, expwalk_error *error)
{
    *state = (sweep){.options = options, .site.program = program_path(error)};
    if (!state->site.program)
        return false;
    inputs_watch(&state->files, state->site.program);
    launch_find_cpus(&state->site.cpus);
    state->run = run_describe(&state->site.cpus);
    return journal_open(&state->journal, options->folder, options->wait, error) &&
           settle_builds(state, error);
}

/* The bandwidth takes seconds to measure, so an earlier run's on the same machine is taken over. */
static bool announce(sweep *state, expwalk_error *error)
{
    run_record *run = &state->run;
    const run_record *last = records_last_run(&state->journal.records);
    bool known = last && same_machine(last, run) && likwid_bandwidth_is_sound(last);
    run->bandwidth = known ? last->bandwidth : likwid_bandwidth(state->site.cpus.cores);
    run->topology = likwid_topology();
    run->run = (double)state->journal.records.runs.count + 1;
    return journal_append(&state->journal, run_line(run), false, error);
}

bool sweep_number(sweep *state, double *number, expwalk_error *error)
{
    bool announced = !isnan(state->run.run) || announce(state, error);
    *number = state->run.run;
    return announced;
}
