/* What became of a measurement's process. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "harness/sweep/experiment.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/launch.h"

enum {
    PEER_UNAVAILABLE = 3,
    RELAYED_KILL = 128 + SIGKILL /* how launchers and likwid exit when their child is killed */
};

/* A killed process that held this share of the available memory died for want of more. */
#define FULL_MEMORY_SHARE 0.8

json_t *outcome_failed(const char *outcome, const char *format, ...)
{
    char reason[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    return json_pack("{ss so}", "outcome", outcome, "reason", word_printable(reason));
}

/* The first line that is an answer; launchers and likwid print others. NULL if there is none. */
static json_t *find_answer(const char *output)
{
    for (const char *line = output; *line; line += strspn(line, "\n")) {
        size_t length = strcspn(line, "\n");
        json_t *answer = *line == '{' ? json_loadb(line, length, 0, NULL) : NULL;
        if (*record_text(answer, "status"))
            return answer;
        json_decref(answer);
        line += length;
    }
    return NULL;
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
static bool is_crowded(const json_t *placement)
{
    for (size_t rank = 0; rank < json_array_size(placement); rank++) {
        const json_t *cpus = record_at(json_array_get(placement, rank), "cpus");
        for (size_t i = 0; i < json_array_size(cpus); i++) {
            long sharing = 0;
            for (size_t k = 0; k < json_array_size(cpus); k++)
                sharing += json_equal(json_array_get(cpus, i), json_array_get(cpus, k));
            if (*words_at(cpus, i) && sharing > count_cpus(words_at(cpus, i)))
                return true;
        }
    }
    return false;
}

static json_t *judge_answer(json_t *answer, const json_t *axes)
{
    const char *message = record_text(answer, "message");
    int ranks = point_count_of(axes, "ranks");
    if (record_is(answer, "cause", "memory"))
        return outcome_failed("no-memory", "%s", message);
    if (record_is(answer, "cause", "unavailable"))
        return outcome_failed("not-run", "%s", message);
    if (record_is(answer, "status", "error"))
        return outcome_failed("refused", "%s", message);
    if (!word_listed(record_text(answer, "status"), "converged, budget, unreliable"))
        return outcome_failed("crashed", "an answer with the unknown status '%s'",
                              record_text(answer, "status"));
    if (ranks > 1 && record_number(answer, "ranks") != ranks)
        return outcome_failed("not-run", "asked for %d ranks, and ran on %.0f; check the launcher",
                              ranks, record_number(answer, "ranks"));
    if (is_crowded(record_at(answer, "placement")))
        return outcome_failed("not-run", "threads had to share a core; check the launcher");
    return json_pack("{ss sO}", "outcome", "measured", "result", answer);
}

static json_t *judge_kill(const process_result *process, double available_bytes)
{
    bool full = process->peak_bytes >= FULL_MEMORY_SHARE * available_bytes;
    return outcome_failed(full ? "no-memory" : "crashed",
                          "signal %d (%s), after holding %.3g GB of the %.3g GB available", SIGKILL,
                          strsignal(SIGKILL), process->peak_bytes / 1e9, available_bytes / 1e9);
}

/* Of a process that left no answer, or failed after it. */
static json_t *judge_failure(const process_result *process, const json_t *axes, bool answered)
{
    const char *said = process->errors + strspn(process->errors, "-\n ");
    int length = (int)strlen(said);
    while (length && said[length - 1] == '\n')
        length--;
    if (process->signal)
        return outcome_failed("crashed", "signal %d (%s)%s%.*s", process->signal,
                              strsignal(process->signal), length ? ": " : "", length, said);
    if (process->status == PEER_UNAVAILABLE && word_listed(record_text(axes, "kernel"), PEER_NAMES))
        return outcome_failed("not-run", "%.*s", length, said);
    return outcome_failed("crashed", "exit %d %s an answer%s%.*s", process->status,
                          answered ? "after" : "without", length ? ": " : "", length, said);
}

/* Whether the process ended as one that gives this answer does. */
static bool ended_well(const process_result *process, const json_t *answer, bool counted)
{
    if (process->signal || process->status == PEER_UNAVAILABLE)
        return false;
    return !process->status || !record_is(answer, "status", "converged") ||
           (counted && process->status == 1);
}

json_t *outcome_of(const process_result *process, const launch_request *request,
                   launch_conditions conditions)
{
    if (process->timed_out) {
        json_t *fields = outcome_failed("timeout", "not done after %g s", request->timeout);
        json_object_set_new(fields, "timeout", json_real(request->timeout));
        return fields;
    }
    if (process->signal == SIGKILL || process->status == RELAYED_KILL)
        return judge_kill(process, conditions.available_bytes);
    json_t *answer = find_answer(process->output);
    json_t *fields = answer && ended_well(process, answer, conditions.counted)
                         ? judge_answer(answer, request->axes)
                         : judge_failure(process, request->axes, answer);
    json_decref(answer);
    return fields;
}
