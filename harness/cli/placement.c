#include <omp.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/cli/solution.h"
#include "harness/cli/world.h"
#include "harness/common/folders.h"
#include "harness/common/memory.h"

#define SIBLINGS "/sys/devices/system/cpu/cpu%d/topology/thread_siblings_list"

/* Physical ones, whatever a container's quota says: each is known by its list of hardware threads.
 */
static int allowed_cores(void)
{
    cpu_set_t allowed;
    dictionary cores = {0};
    char line[SYSTEM_LINE];
    if (sched_getaffinity(0, sizeof allowed, &allowed))
        return 0;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, &allowed))
            dictionary_count(&cores,
                             word_format("%s", system_field(word_format(SIBLINGS, cpu), "", line)));
    return (int)cores.count;
}

/* Among more cores, each rank's OpenMP would choose the same first ones. It reads its variables
 * before main(), so the program starts again. */
void placement_bind(int threads, char **argv)
{
    if (threads < 2 || getenv("OMP_PLACES") || getenv("OMP_PROC_BIND") ||
        allowed_cores() != threads)
        return;
    const char *program = program_path(&(expwalk_error){0});
    if (program && !setenv("OMP_PLACES", "cores", 1) && !setenv("OMP_PROC_BIND", "close", 1))
        execv(program, argv);
}

static bool is_mpirun_task(pid_t process)
{
    FILE *file = fopen(word_format("/proc/%d/environ", process), "re");
    char *variable = NULL;
    size_t room = 0;
    bool found = false;
    while (file && !found && getdelim(&variable, &room, 0, file) > 0)
        found = word_starts(variable, "OMPI_COMM_WORLD_RANK=");
    free(variable);
    if (file)
        fclose(file);
    return found;
}

void placement_unbind(void)
{
    pid_t process = getpid();
    char line[SYSTEM_LINE];
    while (is_mpirun_task(process)) {
        const char *parent = system_field(word_format("/proc/%d/status", process), "PPid", line);
        process = (pid_t)strtol(parent, NULL, 10);
    }
    cpu_set_t allowed;
    if (!sched_getaffinity(process, sizeof allowed, &allowed))
        sched_setaffinity(0, sizeof allowed, &allowed);
}

/* The calling thread's CPUs, such as "0-3,8 ". */
static void print_affinity(FILE *stream)
{
    cpu_set_t set;
    const char *separator = "";
    if (sched_getaffinity(0, sizeof set, &set))
        CPU_ZERO(&set);
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        if (!CPU_ISSET(cpu, &set))
            continue;
        int first = cpu;
        while (cpu + 1 < CPU_SETSIZE && CPU_ISSET(cpu + 1, &set))
            cpu++;
        fprintf(stream, "%s%d", separator, first);
        if (cpu > first)
            fprintf(stream, "-%d", cpu);
        separator = ",";
    }
    fputc(' ', stream);
}

placement_list placement_describe(int threads)
{
    word_builder own;
    FILE *stream = word_begin(&own);
    char host[256] = "";
    fprintf(stream, "%s ", gethostname(host, sizeof host - 1) || !*host ? "unknown" : host);
#pragma omp parallel for ordered schedule(static, 1) num_threads(threads)
    for (int thread = 0; thread < threads; thread++) {
#pragma omp ordered
        print_affinity(stream);
    }
    placement_list placement = {0};
    FOR_EACH (line, words_split(world_gather(word_end(&own)), "\n")) {
        word_list words = words_split(line, " ");
        LIST_ADD(placement, (rank_placement){(double)placement.count,
                                             {words.items + 1, words.count - 1},
                                             words.items[0]});
    }
    return placement;
}
