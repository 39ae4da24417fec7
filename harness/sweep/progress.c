#include "harness/sweep/progress.h"

#include <omp.h>
#include <unistd.h>

#include "harness/sweep/summary.h"
#include "harness/sweep/words.h"

sweep_progress progress_start(const char *name, size_t total)
{
    return (sweep_progress){name, 0, total, omp_get_wtime(), isatty(STDERR_FILENO)};
}

static void clear_line(const sweep_progress *progress)
{
    if (progress->on_terminal)
        fputs("\r\033[K", stderr);
}

void progress_show(const sweep_progress *progress)
{
    if (!progress->on_terminal)
        return;
    clear_line(progress);
    fprintf(stderr, "%s: %zu of %zu measurements", progress->name, progress->done, progress->total);
    if (!progress->done)
        return;
    double each = (omp_get_wtime() - progress->start) / (double)progress->done;
    long left = (long)(each * (double)(progress->total - progress->done)) + 1;
    fprintf(stderr, ", about %ld:%02ld:%02ld left", left / 3600, left / 60 % 60, left % 60);
}

void progress_remark(const sweep_progress *progress, const json_t *record)
{
    const char *state = measurement_state(record);
    if (!word_listed(state, TROUBLED_STATES ", timeout, no-memory"))
        return;
    clear_line(progress);
    fprintf(stderr, "%s: %s: %s\n  ", progress->name, state, record_text(record, "command"));
    if (word_listed(state, "unchecked"))
        fprintf(stderr,
                "%s\n  `reference = NUMBER` gives the exact answer, and `none` does without\n",
                measurement_reason(record));
    else if (!record_at(record, "check/value"))
        fprintf(stderr, "%s\n", measurement_reason(record));
    else
        fprintf(stderr, "%.10g is %.3g away from the reference, %.10g\n",
                record_number(record, "result/value"), record_number(record, "check/distance"),
                record_number(record, "check/value"));
}

void progress_end(const sweep_progress *progress, const json_t *tally)
{
    clear_line(progress);
    fprintf(stderr, "%s: %zu new measurements in %.1f s; points:", progress->name, progress->done,
            omp_get_wtime() - progress->start);
    const char *state, *separator = " ";
    json_t *count;
    json_object_foreach ((json_t *)tally, state, count) {
        fprintf(stderr, "%s%.0f %s", separator, json_number_value(count), state);
        separator = ", ";
    }
    fputs(json_object_size(tally) ? "\n" : " none\n", stderr);
}
