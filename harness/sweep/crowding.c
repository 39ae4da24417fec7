/* Bipartite matching of threads to CPUs, by augmenting paths (Kuhn 1955). */
#include "harness/sweep/crowding.h"

#include <sched.h>
#include <stdlib.h>

/* For each CPU of a host, the CPUs allowed to the thread that has it; NULL while it is free. */
typedef struct {
    const cpu_set_t *holder[CPU_SETSIZE];
} host_cpus;

/* From a list such as "0-3,8". */
static const cpu_set_t *parse_cpus(const char *list)
{
    cpu_set_t *set = pool_allocate(sizeof *set);
    FOR_EACH (range, words_split(list, ",")) {
        char *rest;
        long first = strtol(range, &rest, 10);
        long last = *rest == '-' ? strtol(rest + 1, NULL, 10) : first;
        for (long cpu = first; rest > range && cpu >= 0 && cpu <= last && cpu < CPU_SETSIZE; cpu++)
            CPU_SET(cpu, set);
    }
    return set;
}

/* Gives a thread a free CPU, or one whose holder can move. */
// NOLINTNEXTLINE(misc-no-recursion): each call tries another CPU
static bool seat(host_cpus *host, const cpu_set_t *allowed, cpu_set_t *tried)
{
    for (int moving = 0; moving < 2; moving++)
        for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
            if (!CPU_ISSET(cpu, allowed) || CPU_ISSET(cpu, tried) || (host->holder[cpu] && !moving))
                continue;
            CPU_SET(cpu, tried);
            if (!host->holder[cpu] || seat(host, host->holder[cpu], tried)) {
                host->holder[cpu] = allowed;
                return true;
            }
        }
    return false;
}

bool is_crowded(placement_list placement)
{
    dictionary hosts = {0};
    FOR_EACH (rank, placement) {
        host_cpus *host = rank.host && *rank.host ? dictionary_make(&hosts, rank.host, sizeof *host)
                                                  : pool_allocate(sizeof *host);
        FOR_EACH (list, rank.cpus) {
            const cpu_set_t *allowed = parse_cpus(list);
            if (CPU_COUNT(allowed) && !seat(host, allowed, &(cpu_set_t){0}))
                return true;
        }
    }
    return false;
}
