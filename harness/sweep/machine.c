#include "harness/sweep/machine.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "harness/common/build.h"
#include "harness/sweep/words.h"

enum {
    LINE_SIZE = 256
};

/* What follows `key` and any colon on the first line that starts with it, or "". */
static const char *read_field(const char *path, const char *key, char line[LINE_SIZE])
{
    FILE *file = fopen(path, "re");
    bool found = false;
    while (file && !found && fgets(line, LINE_SIZE, file))
        found = strncmp(line, key, strlen(key)) == 0;
    if (file)
        fclose(file);
    if (!found)
        return "";
    line[strcspn(line, "\n")] = 0;
    return line + strlen(key) + strspn(line + strlen(key), ": \t");
}

/* The lowest hardware thread of the core that `cpu` belongs to. */
static int core_of(int cpu)
{
    char path[LINE_SIZE], line[LINE_SIZE];
    snprintf(path, sizeof path, "/sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", cpu);
    const char *siblings = read_field(path, "", line);
    return *siblings ? (int)strtol(siblings, NULL, 10) : cpu;
}

static double cpu_quota(void)
{
    char line[LINE_SIZE], *rest;
    double quota = strtod(read_field("/sys/fs/cgroup/cpu.max", "", line), &rest);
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

static json_t *describe_libraries(void)
{
    json_t *libraries = json_object();
    char name[64], version[64];
    int length;
    for (const char *rest = this_build.libraries;
         sscanf(rest, " %63[^=]=%63s%n", name, version, &length) == 2; rest += length)
        json_object_set_new(libraries, name, json_string(version));
    return libraries;
}

json_t *run_describe(const machine_cpus *cpus)
{
    char date[32], line[LINE_SIZE];
    struct tm utc;
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &utc));
    struct utsname system;
    uname(&system);
    const char *processor = read_field("/proc/cpuinfo", "model name", line);
    int length = (int)strlen(processor);
    while (length && processor[length - 1] == ' ')
        length--;
    json_t *build =
        json_pack("{ss ss ss ss ss so}", "version", expwalk_version(), "commit", this_build.commit,
                  "code", this_build.code, "compiler", this_build.compiler, "flags",
                  this_build.flags, "libraries", describe_libraries());
    json_t *machine = json_pack(
        "{so si ss sI so}", "processor",
        length ? word_format("%.*s", length, processor) : json_string(system.machine), "cores",
        cpus->cores, "isa", expwalk_isa(), "memory_bytes",
        (json_int_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE), "system",
        word_format("%s %.*s %s", system.sysname, (int)strspn(system.release, "0123456789."),
                    system.release, system.machine));
    return json_pack("{si ss so so}", "run", 0, "date", date, "build", build, "machine", machine);
}

const char *run_difference(const json_t *a, const json_t *b)
{
    static const char *const fields[] = {"build/code",      "build/compiler",    "build/flags",
                                         "build/libraries", "machine/processor", "machine/isa"};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        if (!json_equal(record_at(a, fields[i]), record_at(b, fields[i])))
            return fields[i];
    return NULL;
}
