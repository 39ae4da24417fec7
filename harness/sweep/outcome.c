/* What became of a measurement's process. */
#include <signal.h>

#include "harness/sweep/crowding.h"
#include "harness/sweep/launch.h"

enum {
    NOT_INSTALLED = 3,           /* how a kernel's program exits if it lacks what it needs */
    RELAYED_KILL = 128 + SIGKILL /* how launchers and likwid exit when their child is killed */
};

/* A killed process that held this share of the available memory died for want of more. */
#define FULL_MEMORY_SHARE 0.8

void outcome_set(measurement *record, state_code outcome, const char *format, ...)
{
    char reason[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    record->outcome = state_of(outcome);
    record->reason = word_printable(reason);
}

/* The first line that is an answer, if any is; launchers and likwid print others. */
static answer find_answer(const char *output)
{
    answer found = answer_parse("");
    FOR_EACH (line, words_split(output, "\n"))
        if (!found.original && *line == '{')
            found = answer_parse(line);
    return found;
}

static void judge_timeout(measurement *record)
{
    record->timeout = record->point.measuring.timeout;
    outcome_set(record, STATE_TIMEOUT, "not done after %g s", record->timeout);
}

/* An output that was given as an answer, and is none, is wrong whatever the reference. */
static void judge_flaw(measurement *record, const answer *given)
{
    record->outcome = state_of(STATE_MEASURED);
    record->result = *given;
    record->check.wrong = true;
    record->check.flaw = word_printable(given->message);
}

static void judge_answer(measurement *record, const answer *given)
{
    state_code status = given->status.code;
    int ranks = record->point.ranks;
    if (word_is(given->cause, "memory"))
        outcome_set(record, STATE_NO_MEMORY, "%s", given->message);
    else if (word_is(given->cause, "unavailable"))
        outcome_set(record, STATE_NOT_RUN, "%s", given->message);
    else if (word_is(given->cause, "crash"))
        outcome_set(record, STATE_CRASHED, "%s", given->message);
    else if (word_is(given->cause, "timeout"))
        judge_timeout(record);
    else if (word_is(given->cause, "flaw"))
        judge_flaw(record, given);
    else if (status == STATE_ERROR)
        outcome_set(record, STATE_REFUSED, "%s", given->message);
    else if (status != STATE_CONVERGED && status != STATE_BUDGET && status != STATE_UNRELIABLE)
        outcome_set(record, STATE_CRASHED, "an answer with the unknown status '%s'",
                    given->status.name);
    else if (ranks > 1 && given->ranks != ranks)
        outcome_set(record, STATE_NOT_RUN,
                    "asked for %d ranks, and ran on %.0f; check the launcher", ranks, given->ranks);
    else if (is_crowded(given->placement))
        outcome_set(record, STATE_NOT_RUN, "threads had to share a core; check the launcher");
    else {
        record->outcome = state_of(STATE_MEASURED);
        record->result = *given;
    }
}

/* Its standard error, or both ends of a long one: a traceback gives its cause last. */
static const char *complaint(const process_result *process)
{
    enum {
        HEAD = 100,
        TAIL = 200
    };
    const char *said = process->errors + strspn(process->errors, "-\n ");
    size_t length = strlen(said);
    while (length && said[length - 1] == '\n')
        length--;
    return length > HEAD + TAIL
               ? word_format("%.*s ... %.*s", HEAD, said, TAIL, said + length - TAIL)
               : word_part(said, length);
}

static bool was_killed(const process_result *process)
{
    return process->signal == SIGKILL || process->status == RELAYED_KILL;
}

bool fail_process(expwalk_error *error, const process_result *process, double available_bytes,
                  bool answered)
{
    const char *said = complaint(process), *colon = *said ? ": " : "";
    bool full = process->peak_bytes >= FULL_MEMORY_SHARE * available_bytes;
    if (was_killed(process))
        return fail_as(error, full ? EXPWALK_EMEMORY : FAILURE_CRASH,
                       "signal %d (%s), after holding %.3g GB of the %.3g GB available", SIGKILL,
                       strsignal(SIGKILL), process->peak_bytes / 1e9, available_bytes / 1e9);
    if (process->signal)
        return fail_as(error, FAILURE_CRASH, "signal %d (%s)%s%s", process->signal,
                       strsignal(process->signal), colon, said);
    return fail_as(error, FAILURE_CRASH, "exit %d %s an answer%s%s", process->status,
                   answered ? "after" : "without", colon, said);
}

/* Whether the process ended as one that gives this answer does. */
static bool ended_well(const process_result *process, const answer *given, bool counted)
{
    if (!given->original || process->signal || process->status == NOT_INSTALLED)
        return false;
    return !process->status || given->status.code != STATE_CONVERGED ||
           (counted && process->status == 1);
}

void outcome_judge(measurement *record, const process_result *process, launch_conditions conditions)
{
    answer given = find_answer(process->output);
    expwalk_error failure;
    if (process->timed_out)
        judge_timeout(record);
    else if (!was_killed(process) && ended_well(process, &given, conditions.counted))
        judge_answer(record, &given);
    else if (process->status == NOT_INSTALLED && kernel_is_direct(&record->point.kernel))
        outcome_set(record, STATE_NOT_RUN, "%s", complaint(process));
    else if (!fail_process(&failure, process, conditions.available_bytes, given.original))
        outcome_set(record, failure.code == EXPWALK_EMEMORY ? STATE_NO_MEMORY : STATE_CRASHED, "%s",
                    failure.message);
}
