/* expwalk run: measure experiments into a folder of records. */
#include "harness/cli/commands.h"
#include "harness/cli/world.h"
#include "harness/report/view.h"
#include "harness/sweep/allocation.h"
#include "harness/sweep/command.h"
#include "harness/sweep/sweep.h"

typedef LIST(sweep_experiment) sweep_plan;

static bool check_options(const run_request *run, expwalk_error *error)
{
    if (run->rotate && run->mix_builds)
        return fail(error, "--rotate and --mix-builds contradict each other");
    return (run->folder && *run->folder) || run->dry_run ||
           fail(error, "run needs --out DIR, or --dry-run");
}

/* All are read before any is run, so that a slip in the last is not found hours later. */
static bool read_all(const harness_request *request, sweep_plan *plan, expwalk_error *error)
{
    machine_cpus cpus;
    launch_find_cpus(&cpus);
    experiment_context context = {request, cpus.cores, view_check_key};
    size_t points = 0, selected = 0;
    FOR_EACH (name, request->operands) {
        sweep_experiment read;
        if (!experiment_read(name, &context, &read, error) || !experiment_expand(&read, error) ||
            !experiment_select(&read, &request->run, error))
            return false;
        FOR_EACH (earlier, *plan)
            if (word_is(earlier.name, read.name))
                return fail(error, "two experiments are named %s", read.name);
        LIST_ADD(*plan, read);
        points += read.points.count;
        selected += experiment_selected(&read);
    }
    return selected || !points || fail(error, "--only and --skip leave no point to measure");
}

static void list_points(const sweep_experiment *experiment)
{
    FOR_EACH (point, experiment->points)
        if (point->selected)
            printf("%s%s%s\t%s\n", experiment->name, *point->grid->name ? "/" : "",
                   point->grid->name, point_command(point, experiment->folder));
    fflush(stdout);
    fprintf(stderr, "%s: %zu points at size %s\n", experiment->name,
            experiment_selected(experiment), experiment->size);
}

static int measure_all(const run_request *run, sweep_plan plan, expwalk_error *error)
{
    const allocation *here = allocation_here();
    if (here->job && !here->on_node)
        fprintf(stderr,
                "expwalk: points with one rank are measured here, and not on a node of job %s; "
                "`srun -n 1 expwalk run` measures them there\n",
                here->job);
    sweep state;
    bool good = sweep_open(&state, run, error);
    for (size_t i = 0; good && i < plan.count; i++)
        if (experiment_selected(&plan.items[i]))
            good = sweep_experiment_run(&state, &plan.items[i], error);
        else
            fprintf(stderr, "%s: no point to measure\n", plan.items[i].name);
    journal_close(&state.journal);
    if (!good)
        return EXIT_REFUSED;
    return (run->strict && state.troubles) || (run->must_run && state.idle) ? EXIT_NOT_MET
                                                                            : EXIT_DONE;
}

/* A sweep starts its own ranks, so of a launcher's tasks one is enough. */
static bool takes_the_sweep(void)
{
    launcher_task task = world_task();
    if (task.rank > 0)
        fprintf(stderr,
                "expwalk: task %d leaves the sweep to task 0; with EXPWALK_ALONE=1 each "
                "task runs its own\n",
                task.rank);
    else if (!task.alone)
        placement_unbind();
    return task.rank <= 0;
}

int command_run(const harness_request *request, expwalk_error *error)
{
    if (!takes_the_sweep())
        return EXIT_DONE;
    sweep_plan plan = {0};
    if (!check_options(&request->run, error) || !read_all(request, &plan, error))
        return EXIT_REFUSED;
    if (!request->run.dry_run)
        return measure_all(&request->run, plan, error);
    FOR_EACH (experiment, plan)
        list_points(&experiment);
    return EXIT_DONE;
}
