#include "harness/cli/placement.h"

#include <omp.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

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

static char *describe_threads(int threads)
{
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    if (!stream)
        return NULL;
#pragma omp parallel for ordered schedule(static, 1) num_threads(threads)
    for (int thread = 0; thread < threads; thread++) {
#pragma omp ordered
        print_affinity(stream);
    }
    fclose(stream);
    return text;
}

json_t *placement_describe(const world *ranks, int threads)
{
    char *own = describe_threads(threads), *all = world_gather(ranks, own ? own : ""), *rest = all;
    json_t *placement = all ? json_array() : NULL;
    for (int rank = 0; rest && rank < world_size(ranks); rank++) {
        char *line = strsep(&rest, "\n");
        json_t *cpus = json_array();
        for (const char *word; (word = strsep(&line, " "));)
            if (*word)
                json_array_append_new(cpus, json_string(word));
        json_array_append_new(placement, json_pack("{si so}", "rank", rank, "cpus", cpus));
    }
    free(own);
    free(all);
    return placement;
}
