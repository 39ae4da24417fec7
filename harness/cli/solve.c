/* `expwalk solve` and `expwalk levels`. */
#include <omp.h>
#include <string.h>

#include "harness/cli/answer.h"
#include "harness/cli/commands.h"
#include "harness/cli/load.h"
#include "harness/cli/placement.h"
#include "harness/cli/watch.h"
#include "harness/common/memory.h"
#include "harness/common/output.h"
#include "harness/formats/vector.h"

static void print_help(option_use use)
{
    puts(use == FOR_SOLVE
             ? "usage: expwalk solve PROBLEM [OPTION]...\n\n"
               "A linear function of x(t), where x' = Ax + f(s) and x(0) = u."
             : "usage: expwalk levels PROBLEM [OPTION]...\n\n"
               "The mean, variance and cost of each level, at a fixed number of samples.");
    puts("PROBLEM is a Matrix Market file, an edge list, - for standard input, or one of\n"
         "smallworld:n=N, scalefree:n=N, heat:nx=N, convdiff:scale=S, convdiff:mesh=FILE.\n");
    options_print(stdout, use);
    puts("\nExit status: 0 converged; 1 stopped early or unreliable; 2 refused.");
}

/* Finds out before the work, not after it, that the answer has nowhere to go. */
static bool check_writable(const char *path, expwalk_error *error)
{
    output_file probe;
    if (!path || strcmp(path, "-") == 0 || strncmp(path, "/dev/", strlen("/dev/")) == 0)
        return true;
    bool opened = output_open(&probe, path, error);
    output_discard(&probe);
    return opened;
}

/* Before any clock runs: under likwid-pin, starting the team takes a tenth of a second. */
static void start_threads(int threads)
{
    if (threads)
        omp_set_num_threads(threads);
#pragma omp parallel
    {
#pragma omp barrier
    }
}

static bool compute(const command_line *line, option_use use, const world *ranks,
                    const loaded_problem *loaded, expwalk_result **result, expwalk_error *error)
{
    const expwalk_question *question = &loaded->common.question;
    expwalk_options options = line->options;
    options.communicator = world_communicator(ranks);
    if (!options.max_bytes)
        options.max_bytes = memory_available();
    watcher watch;
    watch_begin(&watch, world_rank(ranks) == 0, &options);
    expwalk_code code = use == FOR_SOLVE
                            ? expwalk_solve(loaded->op, question, &options, result, error)
                            : expwalk_levels(loaded->op, question, &options, line->levels,
                                             line->samples, result, error);
    watch_end(&watch);
    return code == EXPWALK_OK;
}

static bool deliver(const answer *given, expwalk_error *error)
{
    const expwalk_result *result = given->result;
    const char *output = given->line->output;
    vector_columns columns = {problem_rows(given->asked), result->times, result->vector};
    if (output && !vector_write(output, &columns, given->asked->matrix.labels, error))
        return false;
    if (!given->line->json)
        answer_print_table(given, output && strcmp(output, "-") == 0 ? stderr : stdout);
    else if (!answer_print_json(given, error))
        return false;
    fflush(stdout);
    if (*result->message)
        fprintf(stderr, "expwalk: %s: %s\n", expwalk_status_name(result->status), result->message);
    return true;
}

static int answer_question(const command_line *line, option_use use, world *ranks,
                           expwalk_error *error)
{
    bool first = world_rank(ranks) == 0;
    loaded_problem loaded = {0};
    expwalk_result *result = NULL;
    answer given = {.line = line, .asked = &loaded.common, .fixed_samples = use == FOR_LEVELS};
    start_threads(line->options.threads);
    double started = omp_get_wtime();
    bool done = world_agree(ranks, !first || check_writable(line->output, error), error) &&
                load_on_all_ranks(line, ranks, &loaded, error);
    given.load_seconds = omp_get_wtime() - started;
    done = done && compute(line, use, ranks, &loaded, &result, error);
    if (done) {
        given.result = result;
        given.entries = expwalk_operator_entries(loaded.op);
        given.peak_bytes = (double)memory_peak();
        given.proportional_bytes = world_sum(ranks, (double)memory_proportional());
        given.placement = placement_describe(ranks, result->threads);
        done = world_agree(ranks, !first || deliver(&given, error), error);
    }
    int status = !done                                 ? EXIT_REFUSED
                 : result->status == EXPWALK_CONVERGED ? EXIT_DONE
                                                       : EXIT_NOT_MET;
    json_decref(given.placement);
    expwalk_result_free(result);
    load_free(&loaded);
    return status;
}

static int run(int argc, char **argv, option_use use, expwalk_error *error)
{
    world *ranks = world_join(error);
    if (!ranks)
        return EXIT_REFUSED;
    bool first = world_rank(ranks) == 0;
    command_line line;
    int status = options_parse(argc, argv, use, &line, error) ? EXIT_DONE : EXIT_REFUSED;
    if (status == EXIT_DONE && !line.help)
        status = answer_question(&line, use, ranks, error);
    else if (status == EXIT_DONE && first)
        print_help(use);
    if (status == EXIT_REFUSED && first && line.json)
        answer_print_json_failure(error);
    world_leave(ranks);
    /* Rank 0 alone speaks and fails: a launcher ends the job at the first rank that fails. */
    return first ? status : EXIT_DONE;
}

int command_solve(int argc, char **argv, expwalk_error *error)
{
    return run(argc, argv, FOR_SOLVE, error);
}

int command_levels(int argc, char **argv, expwalk_error *error)
{
    return run(argc, argv, FOR_LEVELS, error);
}
