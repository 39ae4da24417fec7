#include "harness/sweep/machine.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "harness/common/build.h"
#include "harness/common/memory.h"

/* The lowest hardware thread of the core that `cpu` belongs to. */
static int core_of(int cpu)
{
    char path[SYSTEM_LINE], line[SYSTEM_LINE];
    snprintf(path, sizeof path, "/sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", cpu);
    const char *siblings = system_field(path, "", line);
    return *siblings ? (int)strtol(siblings, NULL, 10) : cpu;
}

static double cpu_quota(void)
{
    char line[SYSTEM_LINE], *rest;
    double quota = strtod(system_field("/sys/fs/cgroup/cpu.max", "", line), &rest);
    return quota > 0 ? fmax(1, floor(quota / strtod(rest, NULL))) : INFINITY;
}

/* With OMP_PROC_BIND set, OpenMP has narrowed this thread to the first of its places. */
static void find_allowed(cpu_set_t *allowed)
{
    CPU_ZERO(allowed);
    sched_getaffinity(0, sizeof *allowed, allowed);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int cpus[CPU_SETSIZE], count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            continue;
        omp_get_place_proc_ids(place, cpus);
        for (int i = 0; i < count; i++)
            CPU_SET(cpus[i], allowed);
    }
    /* Children inherit this, and would otherwise crowd on to that one place. */
    sched_setaffinity(0, sizeof *allowed, allowed);
}

void machine_find_cpus(machine_cpus *found)
{
    cpu_set_t allowed, cores;
    find_allowed(&allowed);
    CPU_ZERO(&cores);
    found->cpu_count = 0;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        int core = CPU_ISSET(cpu, &allowed) ? core_of(cpu) : -1;
        if (core >= 0 && !CPU_ISSET(core, &cores)) {
            CPU_SET(core, &cores);
            CPU_CLR(cpu, &allowed);
            found->cpus[found->cpu_count++] = cpu;
        }
    }
    found->cores = (int)fmax(1, fmin(found->cpu_count, cpu_quota()));
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, &allowed))
            found->cpus[found->cpu_count++] = cpu;
}

void machine_confine(const machine_cpus *found, int count)
{
    cpu_set_t allowed;
    CPU_ZERO(&allowed);
    for (int i = 0; i < count && i < found->cpu_count; i++)
        CPU_SET(found->cpus[i], &allowed);
    sched_setaffinity(0, sizeof allowed, &allowed);
}

run_record run_describe(const machine_cpus *cpus)
{
    char date[32], line[SYSTEM_LINE];
    struct tm utc;
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &utc));
    struct utsname system;
    uname(&system);
    const char *processor = word_last_line(system_field("/proc/cpuinfo", "model name", line));
    run_record run = run_blank();
    run.date = word_format("%s", date);
    run.build = (run_build){expwalk_version(),   this_build.commit, this_build.code,
                            this_build.compiler, this_build.flags,  {0}};
    word_list libraries = words_split(this_build.libraries, " =");
    for (size_t i = 0; i + 1 < libraries.count; i += 2)
        settings_set(&run.build.libraries, libraries.items[i],
                     scalar_of_text(libraries.items[i + 1]));
    run.machine = (run_machine){.processor = word_unicode(*processor ? processor : system.machine),
                                .isa = expwalk_isa(),
                                .system = word_format("%s %.*s %s", system.sysname,
                                                      (int)strspn(system.release, "0123456789."),
                                                      system.release, system.machine),
                                .cores = cpus->cores,
                                .memory_bytes = (double)sysconf(_SC_PHYS_PAGES) *
                                                (double)sysconf(_SC_PAGESIZE)};
    return run;
}
