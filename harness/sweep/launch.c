#include "harness/sweep/launch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/common/memory.h"
#include "harness/sweep/arguments.h"
#include "harness/sweep/experiment.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/likwid.h"

#ifdef HAVE_MPI
#define BUILT_WITH_MPI true
#else
#define BUILT_WITH_MPI false
#endif

/* The outcome of a point that this machine or build cannot measure, else NULL. */
static json_t *hindrance(const launch_site *site, const launch_request *request,
                         const json_t *launcher, const json_t *command)
{
    const char *kernel = record_text(request->axes, "kernel");
    int ranks = point_count_of(request->axes, "ranks");
    double needed = (double)ranks * point_count_of(request->axes, "threads");
    double cores = grid_number(request->grid, "cores", site->cpus.cores);
    if (ranks == 1)
        cores = fmin(cores, site->cpus.cpu_count);
    if (needed > cores)
        return outcome_failed("not-run", "needs %.0f cores, and has %.0f", needed, cores);
    if (ranks > 1 && word_listed(kernel, "krylov, " PEER_NAMES))
        return outcome_failed("not-run", "%s runs on one rank", kernel);
    if (ranks > 1 && !BUILT_WITH_MPI)
        return outcome_failed("not-run", "this build has no MPI");
    if (ranks > 1 && !process_exists(words_at(launcher, 0)))
        return outcome_failed("not-run", "%s is not installed", words_at(launcher, 0));
    if (ranks > 1 && geteuid() == 0 && !record_at(request->grid, "values/launcher") &&
        !getenv("OMPI_ALLOW_RUN_AS_ROOT"))
        return outcome_failed("not-run", "Open MPI refuses to run as root");
    if (word_listed(kernel, PEER_NAMES) && !process_exists(words_at(command, 0)))
        return outcome_failed("not-run", "this build has no expwalk-%s", kernel);
    return NULL;
}

static bool has_blanks(const json_t *words)
{
    for (size_t i = 0; i < json_array_size(words); i++)
        if (strpbrk(words_at(words, i), " \t\n"))
            return true;
    return false;
}

/* N: counts within the CPUs that we are allowed, a core's first hardware thread first. */
static json_t *likwid_wrapper(const char *group, int threads)
{
    json_t *cpus = threads > 1 ? word_format("N:0-%d", threads - 1) : json_string("N:0");
    if (group)
        return json_pack("[ssossss]", "likwid-perfctr", "-C", cpus, "-g", group, "-O", "-m");
    return json_pack("[ssso]", "likwid-pin", "-q", "-c", cpus);
}

/* Why likwid cannot count `group` for the command, or pin it if that is NULL; NULL if it can. */
static const char *likwid_hindrance(launch_site *site, const char *group, const json_t *axes,
                                    const json_t *command)
{
    if (point_count_of(axes, "ranks") > 1)
        return "counters are read for one rank only";
    if (strcmp(words_at(command, 0), site->program) != 0)
        return "a peer has no marker regions";
    if (has_blanks(command))
        return "likwid would split a file's name at its blanks";
    const char *name = group ? group : "";
    if (!json_object_get(site->obstacles, name)) {
        json_t *wrapper = likwid_wrapper(group, site->cpus.cpu_count > 1 ? 2 : 1);
        /* `--version` opens no marker region, which -m takes for a failure. */
        if (group)
            json_array_remove(wrapper, json_array_size(wrapper) - 1);
        json_object_set_new(site->obstacles, name, likwid_obstacle(wrapper, site->program));
        json_decref(wrapper);
    }
    return json_string_value(json_object_get(site->obstacles, name));
}

/* likwid-pin takes a second to start, and one thread needs no help to stay on its core. */
static const char *choose_pin(launch_site *site, const launch_request *request,
                              const json_t *command)
{
    if (strcmp(request->pin, "none") == 0)
        return "none";
    if (point_count_of(request->axes, "ranks") > 1)
        return "launcher";
    bool wanted =
        strcmp(request->pin, "likwid") == 0 ||
        (strcmp(request->pin, "auto") == 0 && point_count_of(request->axes, "threads") > 1);
    return wanted && !likwid_hindrance(site, NULL, request->axes, command) ? "likwid" : "openmp";
}

static json_t *environment_for(const launch_site *site, const char *pin, int threads)
{
    json_t *changes =
        json_pack("[sssssss]", "OPENBLAS_NUM_THREADS=1", "OMP_DYNAMIC=false", "OMP_THREAD_LIMIT",
                  "OMP_PLACES", "OMP_PROC_BIND", "GOMP_CPU_AFFINITY", "KMP_AFFINITY");
    words_add(changes, "OMP_NUM_THREADS=%d", threads);
    if (word_listed(pin, "openmp, launcher"))
        words_add(changes, "OMP_PROC_BIND=close");
    if (strcmp(pin, "launcher") == 0)
        words_add(changes, "OMP_PLACES=cores");
    if (strcmp(pin, "openmp") != 0)
        return changes;
    json_t *places = json_array();
    for (int i = 0; i < threads; i++)
        words_add(places, "{%d}", site->cpus.cpus[i]);
    json_t *list = words_join(places, ",");
    words_add(changes, "OMP_PLACES=%s", json_string_value(list));
    json_decref(list);
    json_decref(places);
    return changes;
}

static json_t *execute(const launch_site *site, const launch_request *request, const json_t *words,
                       const char *pin, const char *group)
{
    json_t *changes = environment_for(site, pin, point_count_of(request->axes, "threads"));
    const char **argv = words_list(words), **environment = words_list(changes);
    process_request start = {.argv = argv, .environment = environment, .timeout = request->timeout};
    process_result process;
    expwalk_error error;
    launch_conditions conditions = {(double)memory_available(), group != NULL};
    json_t *fields = process_run(&start, &process, &error)
                         ? outcome_of(&process, request, conditions)
                         : outcome_failed("crashed", "%s", error.message);
    if (record_is(fields, "outcome", "measured")) {
        json_object_set_new(fields, "pin", json_string(pin));
        if (group)
            json_object_set_new(fields, "counters", likwid_counters(group, process.output));
    }
    process_result_free(&process);
    free(argv);
    free(environment);
    json_decref(changes);
    return fields;
}

/* `words` holds the launcher, if there is one. */
static json_t *wrap_and_execute(launch_site *site, const launch_request *request, json_t *words,
                                json_t *command)
{
    const char *group = request->counters;
    const char *missing = group ? likwid_hindrance(site, group, request->axes, command) : NULL;
    const char *counted = missing ? NULL : group;
    const char *pin = counted ? "likwid" : choose_pin(site, request, command);
    if (strcmp(pin, "likwid") == 0) {
        json_t *wrapper = likwid_wrapper(counted, point_count_of(request->axes, "threads"));
        json_array_extend(words, wrapper);
        json_decref(wrapper);
    }
    json_array_extend(words, command);
    json_t *fields = execute(site, request, words, pin, counted);
    if (missing)
        json_object_set_new(fields, "counters",
                            json_pack("{ss ss}", "group", group, "missing", missing));
    return fields;
}

json_t *launch_point(launch_site *site, const launch_request *request)
{
    json_t *words = point_launcher(request->axes, request->grid);
    json_t *command = point_arguments(request->axes, request->folder, request->vector);
    int folder_length = (int)(strrchr(site->program, '/') - site->program);
    json_array_set_new(
        command, 0,
        strcmp(words_at(command, 0), "expwalk") == 0
            ? word_format("%s", site->program)
            : word_format("%.*s/%s", folder_length, site->program, words_at(command, 0)));
    json_t *fields = hindrance(site, request, words, command);
    if (!fields)
        fields = wrap_and_execute(site, request, words, command);
    json_decref(words);
    json_decref(command);
    return fields;
}
