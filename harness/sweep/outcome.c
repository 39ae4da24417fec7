/* What became of a measurement's process. */
#include <signal.h>
#include <stdlib.h>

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

/* How many CPUs a list such as "0-3,8" names. */
static long count_cpus(const char *list)
{
    long count = 0;
    for (char *rest = (char *)list; *rest; rest += *rest != 0) {
        long first = strtol(rest, &rest, 10);
        count += *rest == '-' ? strtol(rest + 1, &rest, 10) - first + 1 : 1;
    }
    return count;
}

/* Whether more threads of a rank were confined to the same CPUs than those can hold. */
static bool is_crowded(placement_list placement)
{
    FOR_EACH (rank, placement) {
        dictionary threads = {0};
        FOR_EACH (cpus, rank.cpus)
            dictionary_count(&threads, cpus);
        FOR_EACH (place, threads)
            if (*place.key && (long)*(size_t *)place.item > count_cpus(place.key))
                return true;
    }
    return false;
}

static void judge_answer(measurement *record, const answer *given)
{
    state_code status = given->status.code;
    int ranks = record->point.ranks;
    if (word_is(given->cause, "memory"))
        outcome_set(record, STATE_NO_MEMORY, "%s", given->message);
    else if (word_is(given->cause, "unavailable"))
        outcome_set(record, STATE_NOT_RUN, "%s", given->message);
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

/* Of a process that left no answer, or failed after it. */
static void judge_failure(measurement *record, const process_result *process, bool answered)
{
    const char *said = process->errors + strspn(process->errors, "-\n ");
    int length = (int)strlen(said);
    while (length && said[length - 1] == '\n')
        length--;
    if (process->signal)
        outcome_set(record, STATE_CRASHED, "signal %d (%s)%s%.*s", process->signal,
                    strsignal(process->signal), length ? ": " : "", length, said);
    else if (process->status == NOT_INSTALLED && *record->point.kernel.command)
        outcome_set(record, STATE_NOT_RUN, "%.*s", length, said);
    else
        outcome_set(record, STATE_CRASHED, "exit %d %s an answer%s%.*s", process->status,
                    answered ? "after" : "without", length ? ": " : "", length, said);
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
    if (process->timed_out) {
        record->timeout = record->point.measuring.timeout;
        outcome_set(record, STATE_TIMEOUT, "not done after %g s", record->timeout);
    } else if (process->signal == SIGKILL || process->status == RELAYED_KILL) {
        bool full = process->peak_bytes >= FULL_MEMORY_SHARE * conditions.available_bytes;
        outcome_set(record, full ? STATE_NO_MEMORY : STATE_CRASHED,
                    "signal %d (%s), after holding %.3g GB of the %.3g GB available", SIGKILL,
                    strsignal(SIGKILL), process->peak_bytes / 1e9,
                    conditions.available_bytes / 1e9);
    } else if (ended_well(process, &given, conditions.counted)) {
        judge_answer(record, &given);
    } else {
        judge_failure(record, process, given.original);
    }
}
