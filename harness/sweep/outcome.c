/* What became of a measurement's process. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "harness/sweep/experiment.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/launch.h"

enum {
    PEER_UNAVAILABLE = 3
};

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
    if (record_is(answer, "status", "error")) {
        bool lacks_gmsh = strstr(message, "gmsh") && !process_exists("gmsh");
        return outcome_failed(lacks_gmsh ? "not-run" : "refused", "%s", message);
    }
    if (ranks > 1 && record_number(answer, "ranks") != ranks)
        return outcome_failed("not-run", "asked for %d ranks, and ran on %.0f; check the launcher",
                              ranks, record_number(answer, "ranks"));
    if (is_crowded(record_at(answer, "placement")))
        return outcome_failed("not-run", "threads had to share a core; check the launcher");
    return json_pack("{ss sO}", "outcome", "measured", "result", answer);
}

static json_t *judge_silence(const process_result *process, const json_t *axes, bool memory_ran_out)
{
    const char *said = process->errors + strspn(process->errors, "-\n ");
    int length = (int)strlen(said);
    while (length && said[length - 1] == '\n')
        length--;
    /* Launchers and likwid hide the signal, so only the kernel's count tells of such a death. */
    if (memory_ran_out && (!process->signal || process->signal == SIGKILL))
        return outcome_failed("no-memory", "killed when memory ran out");
    if (process->signal)
        return outcome_failed("crashed", "signal %d (%s)%s%.*s", process->signal,
                              strsignal(process->signal), length ? ": " : "", length, said);
    if (process->status == PEER_UNAVAILABLE && word_listed(record_text(axes, "kernel"), PEER_NAMES))
        return outcome_failed("not-run", "%.*s", length, said);
    return outcome_failed("crashed", "exit %d without an answer%s%.*s", process->status,
                          length ? ": " : "", length, said);
}

json_t *outcome_of(const process_result *process, const launch_request *request,
                   bool memory_ran_out)
{
    if (process->timed_out) {
        json_t *fields = outcome_failed("timeout", "not done after %g s", request->timeout);
        json_object_set_new(fields, "timeout", json_real(request->timeout));
        return fields;
    }
    json_t *answer = process->signal ? NULL : find_answer(process->output);
    bool unavailable = process->status == PEER_UNAVAILABLE;
    json_t *fields = answer && !unavailable ? judge_answer(answer, request->axes)
                                            : judge_silence(process, request->axes, memory_ran_out);
    json_decref(answer);
    return fields;
}
