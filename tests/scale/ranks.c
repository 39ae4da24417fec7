/* On the first 2, 3, ... ranks, with threads that differ from rank to rank: the bits of one core,
 * and the rounds, tasks, bytes and exchanges that a projection plans. */
#include <math.h>
#include <mpi.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "tests/scale/cases.h"

static int rank, size, failures;
static double exchanges, joined_bytes;

/* MPI's profiling interface counts what is really sent. */
int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm)
{
    int bytes;
    MPI_Type_size(datatype, &bytes);
    exchanges++;
    joined_bytes += op == MPI_MIN || op == MPI_SUM ? 0 : count * bytes;
    return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

int MPI_Bcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm)
{
    exchanges++;
    return PMPI_Bcast(buffer, count, datatype, root, comm);
}

static void expect(bool holds, const char *what, int ranks)
{
    if (!holds)
        fprintf(stderr, "rank %d of %d: %s\n", rank, ranks, what);
    failures += !holds;
}

/* NULL on the ranks that take no part. */
static expwalk_result *solved_on(int ranks, const expwalk_operator *op,
                                 const expwalk_question *question, expwalk_options options)
{
    MPI_Comm part;
    MPI_Comm_split(MPI_COMM_WORLD, rank < ranks, 0, &part);
    options.communicator = &part;
    exchanges = joined_bytes = 0;
    expwalk_result *result = rank < ranks ? solved(op, question, &options) : NULL;
    MPI_Comm_free(&part);
    return result;
}

static bool are_equal(const double *a, const double *b, size_t count)
{
    return memcmp(a, b, count * sizeof *a) == 0;
}

static bool have_same_bits(const expwalk_result *a, const expwalk_result *b, size_t n)
{
    size_t times = (size_t)a->times;
    bool same = a->level_count == b->level_count && a->message_bytes == b->message_bytes &&
                are_equal(a->values, b->values, times) && are_equal(a->errors, b->errors, times) &&
                (!a->vector || are_equal(a->vector, b->vector, times * n));
    for (int32_t i = 0; same && i < a->level_count; i++) {
        const expwalk_level *x = expwalk_result_level(a, i), *y = expwalk_result_level(b, i);
        same = x->samples == y->samples && x->kurtosis == y->kurtosis && x->cost == y->cost;
    }
    return same;
}

static void check_bits(const char *name, const expwalk_operator *op, expwalk_target target,
                       int32_t times, expwalk_options options)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = target;
    question.times = times;
    expwalk_result *alone = solved(op, &question, &options);
    expect(alone->status == EXPWALK_CONVERGED && alone->tasks > 16, name, 1);
    for (int ranks = 2; ranks <= size; ranks++) {
        options.threads = 1 + (rank + ranks) % 3;
        expwalk_result *split = solved_on(ranks, op, &question, options);
        expect(!split || have_same_bits(alone, split, (size_t)expwalk_operator_rows(op)), name,
               ranks);
        expwalk_result_free(split);
    }
    expwalk_result_free(alone);
}

static bool is_near(double planned, double counted)
{
    return fabs(planned - counted) <= 0.15 * counted;
}

/* The plan is made from a run with a ninth of the samples. */
static void check_plan(const expwalk_operator *op)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = sampling_options("mlmc", EXPWALK_EVENT, 1.8e-3);
    expwalk_level_cost levels[EXPWALK_MAX_LEVEL + 1];
    expwalk_result *brief = solved(op, &question, &options);
    expwalk_scenario scenario = scenario_of(brief, levels);
    scenario.eps = options.eps /= 3;
    scenario.threads = options.threads = 2;
    scenario.latency = 1; /* so that the network's seconds count its hops */
    scenario.bytes_per_second = INFINITY;
    for (int ranks = 2; ranks <= size; ranks += 3) {
        expwalk_projection plan = EXPWALK_PROJECTION_INIT;
        scenario.ranks = ranks;
        expect(!expwalk_project(&scenario, &plan, NULL), "no plan", ranks);
        expwalk_result *run = solved_on(ranks, op, &question, options);
        if (!run)
            continue;
        double planned = plan.network_seconds / 2 / ceil(log2(ranks));
        if (rank == 0)
            printf("%d ranks, planned and counted: rounds %d %d, tasks %g %g, bytes %g %g\n", ranks,
                   plan.rounds, run->rounds, (double)plan.tasks, (double)run->tasks,
                   (double)plan.message_bytes, joined_bytes);
        expect(joined_bytes == (double)run->message_bytes, "other bytes were sent", ranks);
        expect(planned - 2 * plan.rounds == exchanges - 2 * run->rounds, "other exchanges", ranks);
        expect(plan.rounds - run->rounds <= 1 && run->rounds - plan.rounds <= 1, "rounds", ranks);
        expect(is_near((double)plan.tasks, (double)run->tasks), "tasks", ranks);
        expect(is_near((double)plan.message_bytes, joined_bytes), "bytes", ranks);
        expwalk_result_free(run);
    }
    expwalk_result_free(brief);
}

static void stop_soon(void *context, const expwalk_progress *progress)
{
    (void)progress;
    volatile sig_atomic_t *counts = context;
    counts[0] = ++counts[1] > 50;
}

/* One rank is interrupted amid a round of sorted starts, and all end alike. */
static void check_interruption(const expwalk_operator *op)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = sampling_options("taylor", EXPWALK_EVENT, 1e-9);
    expwalk_result *exact = solved(op, &question, &options);
    sig_atomic_t counts[2] = {0, 0};
    options = sampling_options("mlmc", EXPWALK_EVENT, 1e-5);
    options.progress = rank == 1 ? stop_soon : NULL;
    options.interrupt = options.context = counts;
    expwalk_result *cut = solved_on(size, op, &question, options);
    double first = cut ? cut->value : NAN;
    MPI_Bcast(&first, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    expect(cut && cut->status == EXPWALK_BUDGET && cut->value == first && cut->error < 1e-2 &&
               fabs(first - exact->value) < 4 * cut->error,
           "interrupted", size);
    expwalk_result_free(cut);
    expwalk_result_free(exact);
}

int main(void)
{
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    expwalk_operator *ring = ring_operator(), *box = box_operator();
    const expwalk_walker event = EXPWALK_EVENT, stepped = EXPWALK_STEPPED;
    check_bits("sorted starts", ring, EXPWALK_MEAN, 1, sampling_options("mlmc", event, 5e-4));
    check_bits("times", ring, EXPWALK_ENTRY, 5, sampling_options("unbiased", event, 1e-3));
    check_bits("stepped", ring, EXPWALK_MEAN, 2, sampling_options("mlmc", stepped, 2e-3));
    check_bits("leaps", box, EXPWALK_MEAN, 1, sampling_options("mc", event, 2e-3));
    check_bits("vectors", box, EXPWALK_VECTOR, 3, sampling_options("mlmc", event, 4));
    check_plan(box);
    check_interruption(ring);
    expwalk_operator_free(ring);
    expwalk_operator_free(box);
    MPI_Finalize();
    return failures > 0;
}
