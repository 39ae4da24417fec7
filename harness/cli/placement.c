#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include "harness/cli/solution.h"
#include "harness/cli/world.h"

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
