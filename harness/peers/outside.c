/* expwalk-outside: `expwalk solve` by any program that turns a matrix, u and t into exp(tA)u. A
 * sweep starts it for each point of a [kernel] section; docs/own-kernel.md has the contract. */
#include <errno.h>
#include <malloc.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/cli/commands.h"
#include "harness/common/folders.h"
#include "harness/common/memory.h"
#include "harness/formats/vector.h"
#include "harness/peers/placeholders.h"
#include "harness/request/template.h"
#include "harness/sweep/launch.h"

#define USAGE                                                                                      \
    "usage: expwalk-outside PROBLEM [OPTION]... -- WORDS\n\n"                                      \
    "`expwalk solve` by the program WORDS, such as ./mine {matrix} {u} {time} {out}.\n"            \
    "It takes the options of `expwalk solve`, and these:\n"                                        \
    "  --name=NAME    the kernel's name in the answer\n"                                           \
    "  --folder=DIR   where the program runs\n"                                                    \
    "  --ranks=N      how many ranks the words start\n"                                            \
    "  --timeout=S    kill the program after S seconds\n"

static struct {
    word_list words;
    const char *name, *folder, *ranks, *timeout;
} program = {.name = "outside", .folder = ".", .ranks = "1", .timeout = "0"};

/* One call of the program for each time. */
typedef struct {
    peer_task *task;
    peer_outcome *outcome;
    setting_list values;
    const char *folder; /* of the outputs; a new one, so that none is left from another call */
    LIST(answer) said;  /* what each finished call printed */
    double seconds;     /* of the processes so far */
} call_series;

static const char *output_path(const call_series *calls, size_t k)
{
    return word_format("%s/x%zu.txt", calls->folder, k + 1);
}

/* The program may decline, as `expwalk solve --json` does. */
static bool accept_status(const call_series *calls, const answer *said, expwalk_error *error)
{
    expwalk_result *result = calls->outcome->result;
    state_code status = said->status.code;
    if (status == STATE_ERROR)
        return fail_as(error,
                       word_is(said->cause, "memory")        ? EXPWALK_EMEMORY
                       : word_is(said->cause, "unavailable") ? FAILURE_UNAVAILABLE
                                                             : EXPWALK_EINPUT,
                       "%s", *said->message ? said->message : "the program gave no reason");
    if (status != STATE_CONVERGED && status != STATE_BUDGET && status != STATE_UNRELIABLE)
        return fail_as(error, FAILURE_CRASH, "an answer with the unknown status '%s'",
                       said->status.name);
    if (!calls->said.count || result->status == EXPWALK_CONVERGED) {
        snprintf(result->message, sizeof result->message, "%s", said->message);
        result->status = status == STATE_BUDGET       ? EXPWALK_BUDGET
                         : status == STATE_UNRELIABLE ? EXPWALK_UNRELIABLE
                                                      : EXPWALK_CONVERGED;
    }
    return true;
}

static bool accept_call(call_series *calls, const process_result *ended, double available_bytes,
                        expwalk_error *error)
{
    answer said;
    bool readable = answer_of_program(ended->output, &said, error);
    bool wrote = is_plain_file(output_path(calls, calls->said.count));
    bool answered = wrote || !isnan(said.value), claims = said.status.code == STATE_CONVERGED;
    if (ended->signal || (ended->status && claims))
        return fail_process(error, ended, available_bytes, answered);
    if (!readable || !accept_status(calls, &said, error))
        return false;
    if (!answered && said.status.code != STATE_BUDGET)
        return fail_as(error, FAILURE_CRASH, "it wrote nothing to {out}, and printed no value%s%s",
                       *ended->errors ? ": " : "", word_last_line(ended->errors));
    LIST_ADD(calls->said, said);
    return true;
}

static bool stop_late(call_series *calls, bool by_timeout, expwalk_error *error)
{
    expwalk_result *result = calls->outcome->result;
    if (by_timeout)
        return fail_as(error, FAILURE_TIMEOUT, "not done after %s s", program.timeout);
    result->status = EXPWALK_BUDGET;
    snprintf(result->message, sizeof result->message, "stopped before the program had an answer");
    return true;
}

static bool call_program(call_series *calls, int32_t k, expwalk_error *error)
{
    const expwalk_question *question = calls->task->question;
    const expwalk_options *options = calls->task->options;
    double time = question->at ? question->at[k] : question->time * ((k + 1.0) / question->times);
    settings_set(&calls->values, "time", scalar_of_number(time));
    settings_set(&calls->values, "out", scalar_of_text(output_path(calls, k)));
    double timeout = word_number(program.timeout) > 0 ? word_number(program.timeout) : INFINITY;
    double limit = fmin(timeout, options->max_seconds > 0 ? options->max_seconds : INFINITY);
    const char *threads = word_format("OPENBLAS_NUM_THREADS=%d", calls->outcome->result->threads);
    process_request request = {.argv =
                                   words_argv(template_fill(program.words, calls->values, true)),
                               .environment = (const char *[]){threads, NULL},
                               .directory = program.folder,
                               .timeout = fmax(limit - calls->seconds, 1e-9)};
    double available_bytes = (double)memory_available();
    process_result ended;
    if (!process_run(&request, &ended, error))
        return fail_as(error, FAILURE_CRASH, "%s", error->message);
    calls->seconds += ended.seconds;
    calls->outcome->peak_bytes = fmax(calls->outcome->peak_bytes, ended.peak_bytes);
    bool good = ended.timed_out ? stop_late(calls, limit == timeout, error)
                                : accept_call(calls, &ended, available_bytes, error);
    process_result_free(&ended);
    return good;
}

/* A vector in {out} goes before a printed value. */
static bool read_answer(const call_series *calls, size_t k, expwalk_error *error)
{
    const char *path = output_path(calls, k);
    const answer *said = &calls->said.items[k];
    expwalk_result *result = calls->outcome->result;
    result->errors[k] = said->error >= 0 ? said->error : INFINITY;
    if (!is_plain_file(path)) {
        if (fabs(said->value_imag) > 0)
            return fail_as(error, FAILURE_FLAW, "its value is complex, and the question is real");
        result->values[k] = said->value;
        return isnan(said->value) ||
               placeholders_tell_target(calls->task, template_names(program.words)) ||
               fail_as(error, FAILURE_CRASH,
                       "it wrote nothing to {out}, and its value is for a target it was not told");
    }
    vector_columns x;
    if (!vector_read(path, calls->task->matrix.n, NULL, 1, &x, error))
        return fail_as(error, error->code == EXPWALK_EMEMORY ? EXPWALK_EMEMORY : FAILURE_FLAW, "%s",
                       word_replace(error->message, path, "{out}"));
    if (!x.is_complex)
        memcpy(calls->outcome->states + k * x.n, x.values, x.n * sizeof *x.values);
    free(x.values);
    return !x.is_complex ||
           fail_as(error, FAILURE_FLAW, "{out} holds complex numbers, and the question is real");
}

/* The program's own figures count only if every call gave them. */
static void add_up(const call_series *calls)
{
    expwalk_result *result = calls->outcome->result;
    bool whole = calls->said.count == (size_t)result->times;
    answer *all = POOL_NEW(answer, .products = whole ? 0 : NAN, .seconds.solve = whole ? 0 : NAN,
                           .process_seconds = calls->seconds);
    FOR_EACH (said, calls->said) {
        all->seconds.setup += fmax(said.seconds.setup, 0);
        all->seconds.solve += said.seconds.solve;
        all->products += said.products;
        all->levels = said.levels;
        snprintf(result->method, sizeof result->method, "%s",
                 *said.method ? said.method : "an outside program");
    }
    bool timed_itself = !isnan(all->seconds.solve);
    all->clock = timed_itself ? CLOCK_KERNEL : CLOCK_HARNESS;
    result->setup_seconds = timed_itself ? all->seconds.setup : 0;
    result->solve_seconds = timed_itself ? all->seconds.solve : calls->seconds;
    calls->outcome->outside = all;
}

/* The outputs are read last, since a child's peak memory starts from its parent's size. */
static bool call_and_read(call_series *calls, expwalk_error *error)
{
    peer_task_shed(calls->task);
    malloc_trim(0);
    for (int32_t k = 0; k < calls->task->question->times && (size_t)k == calls->said.count; k++)
        if (!call_program(calls, k, error))
            return false;
    add_up(calls);
    bool good = peer_states_create(calls->task, calls->outcome, error);
    for (size_t k = 0; good && k < calls->said.count; k++)
        good = read_answer(calls, k, error);
    return good;
}

static bool solve_by_program(peer_task *task, peer_outcome *outcome, expwalk_error *error)
{
    call_series calls = {.task = task, .outcome = outcome};
    outcome->result->threads = (int32_t)fmax(task->options->threads, 1);
    outcome->result->ranks = (int32_t)fmax(word_number(program.ranks), 1);
    if (!placeholders_fill(task, template_names(program.words), &calls.values, error))
        return false;
    const char *chosen = getenv("TMPDIR"), *parent = chosen && *chosen == '/' ? chosen : "/tmp";
    calls.folder = mkdtemp(word_format("%s/expwalk-XXXXXX", parent));
    if (!calls.folder)
        return fail(error, "%s: cannot make a folder for {out}: %s", parent, strerror(errno));
    bool good = call_and_read(&calls, error);
    for (int32_t k = 0; k < task->question->times; k++)
        unlink(output_path(&calls, k));
    rmdir(calls.folder);
    return good;
}

static bool take_option(const char *word, const char *start, const char **value)
{
    if (word_starts(word, start))
        *value = word + strlen(start);
    return word_starts(word, start);
}

int main(int argc, char **argv)
{
    int kept = 1, i = 1;
    for (; i < argc && !word_is(argv[i], "--"); i++)
        if (!take_option(argv[i], "--name=", &program.name) &&
            !take_option(argv[i], "--folder=", &program.folder) &&
            !take_option(argv[i], "--ranks=", &program.ranks) &&
            !take_option(argv[i], "--timeout=", &program.timeout))
            argv[kept++] = argv[i];
    while (++i < argc)
        LIST_ADD(program.words, argv[i]);
    if (!program.words.count) {
        bool asked = argc == 2 && word_listed(argv[1], "--help, -h");
        fputs(USAGE, asked ? stdout : stderr);
        return asked ? EXIT_DONE : EXIT_REFUSED;
    }
    /* Hands the program all the cores of OMP_PLACES, where OpenMP has left us only the first. */
    machine_find_cpus(&(machine_cpus){0});
    return peer_main(
        kept, argv,
        (peer_code){.name = program.name, .solve = solve_by_program, .any_times = true});
}
