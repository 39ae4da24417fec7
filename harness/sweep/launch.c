#include "harness/sweep/launch.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/common/memory.h"
#include "harness/sweep/allocation.h"
#include "harness/sweep/command.h"
#include "harness/sweep/likwid.h"
#include "harness/sweep/own_kernel.h"

#ifdef HAVE_MPI
#define BUILT_WITH_MPI true
#else
#define BUILT_WITH_MPI false
#endif

static const char *kernels_for(const harness_request *request)
{
    word_list names = {0};
    FOR_EACH (kernel, kernels_known(request->own_kernels))
        if (kernel.targets >> request->problem.target & 1)
            LIST_ADD(names, kernel.name);
    return words_join(names, ", ");
}

/* Without an affinity plug-in, Slurm leaves a job all the node's CPUs. */
void launch_find_cpus(machine_cpus *found)
{
    const allocation *here = allocation_here();
    machine_find_cpus(found);
    if (here->on_node)
        found->cores = (int)fmin(found->cores, here->node_cores.items[0]);
}

/* Why the point's threads cannot have a core each; NULL if they can. */
static const char *lack_of_cores(const launch_site *site, const harness_request *request)
{
    int ranks = request->ranks, threads = request->options.threads;
    bool by_job = ranks > 1 && !request->measuring.cores && allocation_here()->job;
    double needed = (double)ranks * threads, cores = site->cpus.cores;
    if (request->measuring.cores)
        cores = fmin(request->measuring.cores, ranks > 1 ? INFINITY : (double)site->cpus.cpu_count);
    else if (by_job)
        cores = allocation_ranks(1);
    if (needed > cores)
        return word_format("needs %.0f cores, and has %.0f", needed, cores);
    if (by_job && ranks > allocation_ranks(threads))
        return word_format("needs %d ranks of %d threads, and the job's nodes hold %d", ranks,
                           threads, allocation_ranks(threads));
    return NULL;
}

/* Why this machine or build cannot measure the point; NULL if it can. */
static const char *hindrance(const launch_site *site, const harness_request *request,
                             word_list launcher, const char *program)
{
    const kernel_description *kernel = &request->kernel;
    const char *lack = lack_of_cores(site, request);
    if (lack)
        return lack;
    /* A problem's own target is one number of x, as the mean is. */
    if (!(kernel->targets >> request->problem.target & 1))
        return word_format("%s does not answer this target; these kernels do: %s", kernel->name,
                           kernels_for(request));
    if (launcher.count && !kernel->ranks)
        return word_format("%s runs on one rank", kernel->name);
    if (launcher.count && !BUILT_WITH_MPI && (kernel->shipped || !kernel->words.count))
        return "this build has no MPI";
    if (launcher.count && !process_exists(launcher.items[0]))
        return word_format("%s is not installed", launcher.items[0]);
    if (launcher.count && geteuid() == 0 && !request->measuring.launcher.count &&
        word_is(launcher.items[0], "mpirun") && !getenv("OMPI_ALLOW_RUN_AS_ROOT"))
        return "Open MPI refuses to run as root";
    if ((kernel->shipped || kernel_is_wrapped(kernel)) && !process_exists(program))
        return word_format("this build has no %s", strrchr(program, '/') + 1);
    return NULL;
}

/* Counts `group`, or only pins if that is NULL. N: counts within the CPUs that we are allowed, a
 * core's first hardware thread first. */
static word_list likwid_wrapper(const char *group, int threads)
{
    word_list words = words_split(group ? "likwid-perfctr -C" : "likwid-pin -q -c", " ");
    LIST_ADD(words, threads > 1 ? word_format("N:0-%d", threads - 1) : "N:0");
    if (group) {
        LIST_ADD(words, "-g");
        LIST_ADD(words, group);
        LIST_EXTEND(words, words_split("-O -m", " "));
    }
    return words;
}

/* Why that wrapper cannot start the command; "" if it can. */
static const char *likwid_hindrance(launch_site *site, const char *group,
                                    const harness_request *request, word_list command)
{
    if (request->ranks > 1)
        return "counters are read for one rank only";
    if (*request->kernel.command)
        return "an outside kernel has no marker regions";
    if (strpbrk(words_join(command, ""), " \t\n"))
        return "likwid would split a file's name at its blanks";
    const char **obstacle = dictionary_make(&site->obstacles, group ? group : "", sizeof *obstacle);
    if (!*obstacle) {
        word_list wrapper = likwid_wrapper(group, site->cpus.cpu_count > 1 ? 2 : 1);
        wrapper.count -=
            group != NULL; /* `--version` opens no region, which -m takes for a fault */
        *obstacle = likwid_obstacle(wrapper, site->program);
    }
    return *obstacle;
}

/* likwid-pin takes a second to start, and one thread needs no help to stay on its core. */
static pin_method choose_pin(launch_site *site, const harness_request *request, word_list command)
{
    pin_method asked = request->measuring.pin;
    if (asked == PIN_NONE)
        return PIN_NONE;
    if (request->ranks > 1)
        return PIN_LAUNCHER;
    bool wanted = asked == PIN_LIKWID || (asked == PIN_AUTO && request->options.threads > 1);
    return wanted && !*likwid_hindrance(site, NULL, request, command) ? PIN_LIKWID : PIN_OPENMP;
}

/* Ranks get no places from here, as only each of them knows what the launcher has given it. */
static word_list environment_for(const launch_site *site, pin_method pin, int threads)
{
    word_list changes = words_split("OPENBLAS_NUM_THREADS=1 OMP_DYNAMIC=false OMP_THREAD_LIMIT "
                                    "OMP_PLACES OMP_PROC_BIND GOMP_CPU_AFFINITY KMP_AFFINITY "
                                    "EXPWALK_ALONE",
                                    " ");
    LIST_ADD(changes, word_format("OMP_NUM_THREADS=%d", threads));
    if (pin != PIN_OPENMP)
        return changes;
    word_list places = {0};
    for (int i = 0; i < threads; i++)
        LIST_ADD(places, word_format("{%d}", site->cpus.cpus[i]));
    LIST_ADD(changes, "OMP_PROC_BIND=close");
    LIST_ADD(changes, word_format("OMP_PLACES=%s", words_join(places, ",")));
    return changes;
}

static void execute(launch_site *site, word_list launcher, word_list command, measurement *record)
{
    static const char *const pin_names[] = {"auto", "likwid", "openmp", "none", "launcher"};
    const harness_request *request = &record->point;
    const char *group = request->measuring.counters;
    const char *missing = group ? likwid_hindrance(site, group, request, command) : "";
    const char *counted = *missing ? NULL : group;
    pin_method pin = counted ? PIN_LIKWID : choose_pin(site, request, command);
    int threads = request->options.threads;
    word_list wrapper = pin == PIN_LIKWID ? likwid_wrapper(counted, threads) : launcher;
    if (pin == PIN_LAUNCHER && !request->kernel.words.count)
        command = words_plus(command, words_split("--bind", " "));
    /* expwalk-outside holds its program to the timeout, without the time to write its inputs. */
    process_request start = {
        .argv = words_argv(words_plus(wrapper, command)),
        .environment = words_argv(environment_for(site, pin, threads)),
        .timeout = kernel_is_wrapped(&request->kernel) ? 0 : request->measuring.timeout};
    launch_conditions conditions = {(double)memory_available(), counted != NULL};
    process_result process;
    expwalk_error error;
    if (process_run(&start, &process, &error))
        outcome_judge(record, &process, conditions);
    else
        outcome_set(record, STATE_CRASHED, "%s", error.message);
    if (record->outcome.code == STATE_MEASURED)
        record->pin = pin_names[pin];
    if (record->outcome.code == STATE_MEASURED && counted)
        record->counters = likwid_counters(counted, process.output);
    if (*missing)
        record->counters = (counter_readings){.group = group, .missing = missing};
    process_result_free(&process);
}

measurement launch_point(launch_site *site, const sweep_point *point, const char *folder,
                         const char *vector)
{
    measurement record = measurement_blank();
    record.point = point->request;
    record.command = point_command(point, folder);
    if (point->unfetched) {
        bool for_now = point->unfetched->code == FAILURE_UNAVAILABLE;
        outcome_set(&record, for_now ? STATE_NOT_RUN : STATE_REFUSED, "%s",
                    point->unfetched->message);
        return record;
    }
    const kernel_description *kernel = &point->request.kernel;
    word_list command = point_arguments(point, folder, vector);
    int home = (int)(strrchr(site->program, '/') - site->program);
    if (!kernel->words.count)
        command.items[0] = site->program;
    else if (kernel->shipped || kernel_is_wrapped(kernel))
        command.items[0] = word_format("%.*s/%s", home, site->program, command.items[0]);
    const char *obstacle =
        hindrance(site, &point->request, point_launcher(point), command.items[0]);
    if (!obstacle)
        obstacle = own_kernel_hindrance(point, folder);
    if (obstacle)
        outcome_set(&record, STATE_NOT_RUN, "%s", obstacle);
    else
        execute(site, point_wrapper(point), command, &record);
    return record;
}
