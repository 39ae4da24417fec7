#include "harness/peers/peer.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "harness/cli/commands.h"
#include "harness/cli/solution.h"
#include "harness/cli/world.h"
#include "harness/common/memory.h"
#include "harness/request/command_line.h"

enum {
    EXIT_UNAVAILABLE = 3
};

typedef struct {
    harness_request request;
    problem asked;
    peer_task task;
    peer_outcome outcome;
    expwalk_result result;
    double values[EXPWALK_MAX_TIMES], errors[EXPWALK_MAX_TIMES];
    double load_seconds;
    placement_list placement;
    peer_code code;
} peer_run;

/* The part of the question that is no real exp(tB)v, or NULL. */
static const char *obstacle_in(const peer_run *run)
{
    const expwalk_question *question = &run->asked.question;
    if (run->asked.product.apply)
        return "a matrix that is known only by its product";
    if (run->asked.matrix.is_complex || question->is_complex || question->factor_imag != 0)
        return "complex numbers";
    if (target_is_of_matrix(question->target))
        return "a diagonal or a trace";
    if (question->logarithm)
        return "logarithms";
    if (question->columns > 1)
        return "several columns in u";
    return question->at && !run->code.any_times ? "a list of times" : NULL;
}

static bool accept_question(const peer_run *run, expwalk_error *error)
{
    const char *obstacle = obstacle_in(run);
    return !obstacle ||
           fail_as(error, FAILURE_UNAVAILABLE, "%s cannot take %s; the kernels auto and krylov can",
                   run->result.kernel, obstacle);
}

static bool prepare(peer_run *run, expwalk_error *error)
{
    if (run->request.each_entry)
        return fail(error, "a peer has no tolerance for each entry; use expwalk solve");
    double started = omp_get_wtime();
    if (!problem_load(&run->request.problem, &run->asked, error) || !accept_question(run, error) ||
        !problem_store(&run->asked, error) ||
        !peer_task_create(&run->asked, &run->request.options, &run->task, error))
        return false;
    run->load_seconds = omp_get_wtime() - started;
    run->result.times = run->asked.question.times;
    for (int32_t k = 0; k < run->result.times; k++) {
        run->values[k] = NAN;
        run->errors[k] = INFINITY;
    }
    return true;
}

bool peer_states_create(const peer_task *task, peer_outcome *outcome, expwalk_error *error)
{
    size_t count = (size_t)task->question->times * task->matrix.n;
    if (!memory_check(8 * (double)count, "the peer's answer", error))
        return false;
    outcome->states = expwalk_allocate(count, sizeof(double));
    if (!outcome->states)
        return fail_memory(error);
    for (size_t i = 0; i < count; i++)
        outcome->states[i] = NAN;
    return true;
}

/* Takes each time's number, and packs the states into x alone. Not counted in the peer's time. */
static bool collect(peer_run *run, expwalk_error *error)
{
    const expwalk_question *question = run->task.question;
    expwalk_result *result = &run->result;
    size_t rows = run->task.rows, stride = run->task.matrix.n;
    double *states = run->outcome.states;
    for (int32_t k = 0; k < result->times; k++) {
        memmove(states + k * rows, states + k * stride, rows * sizeof *states);
        if (isnan(result->values[k]))
            result->values[k] = peer_target_of(
                question, run->task.rows,
                peer_target_part(question, 0, run->task.rows, states + k * rows, NULL));
        result->value = result->values[k];
        result->error = result->errors[k];
        if (!isfinite(result->value) && result->status != EXPWALK_BUDGET) {
            describe_failure(error, EXPWALK_EOVERFLOW, "overflow: %s's answer is not finite",
                             result->kernel);
            return false;
        }
    }
    return true;
}

static bool publish_answer(peer_run *run, expwalk_error *error)
{
    expwalk_result *result = &run->result;
    double peak_bytes = run->outcome.peak_bytes;
    result->vector = isfinite(result->value) ? run->outcome.states : NULL;
    solution found = {.request = &run->request,
                      .asked = &run->asked,
                      .entries = run->asked.matrix.row_start[run->task.rows],
                      .result = result,
                      .load_seconds = run->load_seconds,
                      .peak_bytes = peak_bytes > 0 ? peak_bytes : (double)memory_peak(),
                      .placement = run->placement,
                      .outside = run->outcome.outside};
    found.proportional_bytes = fmax(found.peak_bytes, run->outcome.all_bytes);
    if (*result->message)
        fprintf(stderr, "expwalk-%s: %s\n", result->kernel, result->message);
    return solution_deliver(&found, error);
}

static void print_help(peer_code code)
{
    printf("usage: expwalk-%s PROBLEM [OPTION]...\n\n"
           "`expwalk solve` by another code, on one thread, for comparison. It takes the same\n"
           "options, and ignores those that tune a kernel. Exit status 3: not installed.\n",
           code.name);
    if (code.ranks)
        puts("Under mpirun or srun it distributes the rows over the ranks.");
}

static int answer_with(peer_run *run, expwalk_error *error)
{
    bool first = world_rank() == 0;
    if (run->request.help) {
        if (first)
            print_help(run->code);
        return EXIT_DONE;
    }
    run->task.options = &run->request.options;
    run->result.ranks = world_size();
    if (run->code.ranks)
        run->placement = placement_describe(1);
    if (world_agree(!first || prepare(run, error), error) &&
        run->code.solve(&run->task, &run->outcome, error) &&
        (!first || (collect(run, error) && publish_answer(run, error))))
        return run->result.status == EXPWALK_CONVERGED ? EXIT_DONE : EXIT_NOT_MET;
    return run->outcome.unavailable ? EXIT_UNAVAILABLE : EXIT_REFUSED;
}

int peer_main(int argc, char **argv, peer_code code)
{
    expwalk_error error = {0};
    peer_run run = {.result = {.kernel = code.name,
                               .isa = "",
                               .status = EXPWALK_UNRELIABLE,
                               .threads = 1,
                               .columns = 1},
                    .code = code};
    run.result.values = run.values;
    run.result.errors = run.errors;
    run.outcome.result = &run.result;
    int status = (!code.ranks || world_join(&error)) &&
                         request_parse(argc, argv, COMMAND_SOLVE, &run.request, &error)
                     ? answer_with(&run, &error)
                     : EXIT_REFUSED;
    bool first = world_rank() == 0;
    if (status >= EXIT_REFUSED && first && *error.message) {
        fprintf(stderr, "expwalk-%s: %s\n", code.name, error.message);
        if (run.request.json)
            answer_print_failure(&error);
    }
    free(run.outcome.states);
    peer_task_free(&run.task);
    problem_free(&run.asked);
    world_leave();
    /* Rank 0 alone speaks and fails: a launcher ends the job at the first rank that fails. */
    return first ? status : EXIT_DONE;
}
