#include "harness/sweep/allocation.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>

#include "harness/common/process.h"

#define MPIRUN "mpirun -np {ranks} --map-by slot:PE={threads}"
#define SRUN "srun --mpi=pmix --ntasks={ranks} --cpus-per-task={threads} --hint=nomultithread"

enum {
    PATIENCE_SECONDS = 60,
    MAX_NODES = 1 << 20
};

/* All that one of Slurm's commands prints; "" if it fails. */
static const char *slurm_says(const char *command)
{
    process_request request = {words_argv(words_split(command, " ")), .timeout = PATIENCE_SECONDS};
    process_result result;
    if (!process_run(&request, &result, &(expwalk_error){0}))
        return "";
    const char *said = result.status ? "" : word_format("%s%s", result.output, result.errors);
    process_result_free(&result);
    return said;
}

/* A CPU of Slurm's is a core or a hardware thread, as the site has chosen. A job that asked for
 * fewer threads a core has only those counted. */
static int cpus_per_core(void)
{
    const char *nodes = getenv("SLURM_JOB_NODELIST"), *asked = getenv("SLURM_THREADS_PER_CORE");
    const char *command = word_format(
        "sinfo --all --noheader --Node --format=%%c,%%X,%%Y --nodes=%s", nodes ? nodes : "");
    word_list shape = words_split(slurm_says(command), ",\n");
    if (shape.count < 3)
        return 1;
    double cores = word_number(shape.items[1]) * word_number(shape.items[2]);
    double ratio = fmin(word_number(shape.items[0]) / cores, asked ? word_number(asked) : NAN);
    return is_whole(ratio, 1, 64) ? (int)ratio : 1;
}

/* `cpus` is a list such as "72(x2),36". */
static void add_nodes(allocation *found, const char *cpus)
{
    int per_core = cpus_per_core();
    FOR_EACH (group, words_split(cpus, ",")) {
        word_list numbers = words_split(group, "(x)");
        double count = numbers.count ? word_number(numbers.items[0]) : NAN;
        double nodes = numbers.count > 1 ? word_number(numbers.items[1]) : 1;
        if (!is_whole(count, 1, CPU_SETSIZE) || !is_whole(nodes, 1, MAX_NODES))
            continue;
        for (int i = 0; i < (int)nodes; i++)
            LIST_ADD(found->node_cores, ((int)count + per_core - 1) / per_core);
    }
}

/* A container inside a job has its variables, but not srun. Without PMIx srun cannot join Open
 * MPI's ranks, and mpirun finds the job's nodes by itself. */
static allocation find_allocation(void)
{
    allocation found = {.launcher = MPIRUN};
    const char *job = getenv("SLURM_JOB_ID"), *cpus = getenv("SLURM_JOB_CPUS_PER_NODE");
    if (job && cpus && process_exists("srun"))
        add_nodes(&found, cpus);
    if (!found.node_cores.count)
        return found;
    found.job = word_format("%s", job);
    found.on_node = getenv("SLURMD_NODENAME") != NULL;
    if (strstr(slurm_says("srun --mpi=list"), "pmix"))
        found.launcher = SRUN;
    return found;
}

const allocation *allocation_here(void)
{
    static allocation here;
    if (!here.launcher)
        here = find_allocation();
    return &here;
}

int allocation_ranks(int threads)
{
    int ranks = 0;
    FOR_EACH (cores, allocation_here()->node_cores)
        ranks += cores / threads;
    return ranks;
}

/* The controller changes a job's state before any process gets a signal. */
bool allocation_is_ending(void)
{
    const char *job = allocation_here()->job;
    if (!job)
        return false;
    const char *state = word_last_line(
        slurm_says(word_format("squeue --noheader --states=all --format=%%T --jobs=%s", job)));
    return word_listed(state, "COMPLETING, CANCELLED, TIMEOUT, PREEMPTED, NODE_FAIL, PENDING");
}
