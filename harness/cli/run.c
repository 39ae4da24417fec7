/* expwalk run: measure experiments into a folder of records. */
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "harness/cli/commands.h"
#include "harness/sweep/arguments.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/sweep.h"

static const char usage[] =
    "usage: expwalk run EXPERIMENT... --out DIR [OPTION...]\n\n"
    "Measures each point of each experiment, checks its answer and appends to DIR/records.jsonl.\n"
    "The same command resumes. EXPERIMENT is an INI file, or an installed one such as table-7.\n\n"
    "  --out DIR          the folder of records\n"
    "  --size NAME        quick (default), standard or paper\n"
    "  --dry-run          list the points, and measure nothing\n"
    "  --only KEY=V,V     measure only the points with such a value; KEY is an axis or grid\n"
    "  --skip KEY=V,V     leave such points out\n"
    "  --repeats N        measurements of each point\n"
    "  --timeout S        kill a measurement after S seconds\n"
    "  --pin HOW          auto, likwid, openmp or none\n"
    "  --counters GROUP   record a likwid counter group\n"
    "  --launcher WORDS   start ranks with these, such as 'srun -n {ranks} -c {threads}'\n"
    "  --cores N          how many cores the launcher can use\n"
    "  --retry            measure again what crashed, timed out, was refused, did not fit or\n"
    "                     could not be checked\n"
    "  --mix-builds       add to records of another build or machine\n"
    "  --rotate           move such records aside to records.N.jsonl\n"
    "  --wait             wait for another sweep in DIR to end\n"
    "  --strict           exit 1 if a point is wrong, unchecked, crashed or refused\n";

typedef struct {
    sweep_options sweep;
    experiment_context context;
    int dry_run, strict, help;
    json_t *names;
} run_request;

static bool take_value(const char *name, const char *value, run_request *request,
                       expwalk_error *error)
{
    if (strcmp(name, "out") == 0) {
        request->sweep.folder = value;
        return *value || fail(error, "--out needs a folder");
    }
    if (strcmp(name, "size") == 0) {
        request->context.size = value;
        return word_listed(value, SIZE_NAMES) ||
               fail(error, "unknown size '%s'; the sizes are " SIZE_NAMES, value);
    }
    if (word_listed(name, "only, skip")) {
        words_add(strcmp(name, "only") == 0 ? request->sweep.only : request->sweep.skip, "%s",
                  value);
        return filter_check(value, error);
    }
    json_t *values = key_values(key_find(name), value, request->context.cores, error);
    return !json_object_set_new(request->context.overrides, name, values) ||
           fail(error, "--%s: %s", name, error->message);
}

static bool parse(int argc, char **argv, run_request *request, expwalk_error *error)
{
    const struct option options[] = {{"out", required_argument, NULL, 'v'},
                                     {"size", required_argument, NULL, 'v'},
                                     {"only", required_argument, NULL, 'v'},
                                     {"skip", required_argument, NULL, 'v'},
                                     {"repeats", required_argument, NULL, 'v'},
                                     {"timeout", required_argument, NULL, 'v'},
                                     {"pin", required_argument, NULL, 'v'},
                                     {"counters", required_argument, NULL, 'v'},
                                     {"launcher", required_argument, NULL, 'v'},
                                     {"cores", required_argument, NULL, 'v'},
                                     {"dry-run", no_argument, &request->dry_run, 1},
                                     {"strict", no_argument, &request->strict, 1},
                                     {"retry", no_argument, &request->sweep.retry, 1},
                                     {"mix-builds", no_argument, &request->sweep.mix_builds, 1},
                                     {"rotate", no_argument, &request->sweep.rotate, 1},
                                     {"wait", no_argument, &request->sweep.wait, 1},
                                     {"help", no_argument, NULL, 'h'},
                                     {0}};
    for (int found, index = 0; (found = getopt_long(argc, argv, "-:h", options, &index)) != -1;) {
        if (found == '?' || found == ':')
            return fail(error,
                        found == ':' ? "%s needs a value"
                                     : "unknown option %s; --help lists the options",
                        argv[optind - 1]);
        if (found == 'v' && !take_value(options[index].name, optarg, request, error))
            return false;
        if (found == 1)
            words_add(request->names, "%s", optarg);
        request->help |= found == 'h';
    }
    for (; optind < argc; optind++)
        words_add(request->names, "%s", argv[optind]);
    if (request->help)
        return true;
    if (request->sweep.rotate && request->sweep.mix_builds)
        return fail(error, "--rotate and --mix-builds contradict each other");
    if (!json_array_size(request->names))
        return fail(error, "run needs an experiment: an INI file, or a name such as table-7");
    return request->sweep.folder || request->dry_run ||
           fail(error, "run needs --out DIR, or --dry-run");
}

static size_t count_selected(const sweep_experiment *experiment, const sweep_options *options)
{
    size_t count = 0;
    for (size_t i = 0; i < experiment->point_count; i++)
        count += point_selected(&experiment->points[i], options);
    return count;
}

/* All are read before any is run, so that a slip in the last is not found hours later. */
static bool read_all(const run_request *request, sweep_experiment *experiments,
                     expwalk_error *error)
{
    size_t points = 0, selected = 0;
    for (size_t i = 0; i < json_array_size(request->names); i++) {
        if (!experiment_read(words_at(request->names, i), &request->context, &experiments[i],
                             error) ||
            !experiment_expand(&experiments[i], error))
            return false;
        for (size_t k = 0; k < i; k++)
            if (strcmp(experiments[k].name, experiments[i].name) == 0)
                return fail(error, "two experiments are named %s", experiments[i].name);
        points += experiments[i].point_count;
        selected += count_selected(&experiments[i], &request->sweep);
    }
    return selected || !points || fail(error, "--only and --skip leave no point to measure");
}

static void list_points(const sweep_experiment *experiment, const sweep_options *options)
{
    for (size_t i = 0; i < experiment->point_count; i++) {
        const sweep_point *point = &experiment->points[i];
        if (!point_selected(point, options))
            continue;
        const char *grid = record_text(point->grid, "name");
        json_t *command = point_command(point->axes, point->grid, experiment->folder);
        printf("%s%s%s\t%s\n", experiment->name, *grid ? "/" : "", grid,
               json_string_value(command));
        json_decref(command);
    }
    fflush(stdout);
    fprintf(stderr, "%s: %zu points at size %s\n", experiment->name,
            count_selected(experiment, options), experiment->size);
}

static int measure_all(const run_request *request, sweep_experiment *experiments,
                       expwalk_error *error)
{
    sweep state;
    bool good = sweep_open(&state, &request->sweep, error);
    for (size_t i = 0; good && i < json_array_size(request->names); i++)
        if (count_selected(&experiments[i], &request->sweep))
            good = sweep_experiment_run(&state, &experiments[i], error);
        else
            fprintf(stderr, "%s: no point to measure\n", experiments[i].name);
    sweep_close(&state);
    if (!good)
        return EXIT_REFUSED;
    return request->strict && state.troubles ? EXIT_NOT_MET : EXIT_DONE;
}

static int perform(const run_request *request, expwalk_error *error)
{
    size_t count = json_array_size(request->names);
    sweep_experiment *experiments = calloc(count, sizeof *experiments);
    bool good = experiments ? read_all(request, experiments, error) : fail_memory(error);
    int status = good ? EXIT_DONE : EXIT_REFUSED;
    if (good && !request->dry_run)
        status = measure_all(request, experiments, error);
    for (size_t i = 0; experiments && i < count; i++) {
        if (good && request->dry_run)
            list_points(&experiments[i], &request->sweep);
        experiment_free(&experiments[i]);
    }
    free(experiments);
    return status;
}

int command_run(int argc, char **argv, expwalk_error *error)
{
    words_never_fail();
    machine_cpus cpus;
    machine_find_cpus(&cpus);
    run_request request = {.sweep = {.only = json_array(), .skip = json_array()},
                           .context = {"quick", cpus.cores, json_object()},
                           .names = json_array()};
    int status = parse(argc, argv, &request, error) ? EXIT_DONE : EXIT_REFUSED;
    if (status == EXIT_DONE && request.help)
        fputs(usage, stdout);
    else if (status == EXIT_DONE)
        status = perform(&request, error);
    json_decref(request.sweep.only);
    json_decref(request.sweep.skip);
    json_decref(request.context.overrides);
    json_decref(request.names);
    return status;
}
