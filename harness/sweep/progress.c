#include "harness/sweep/progress.h"

#include <math.h>
#include <omp.h>
#include <unistd.h>

#include "harness/records/summary.h"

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

void progress_remark(const sweep_progress *progress, const measurement *record)
{
    named_state state = measurement_state(record);
    if (state.code < STATE_TIMEOUT)
        return;
    clear_line(progress);
    fprintf(stderr, "%s: %s: %s\n  ", progress->name, state.name, record->command);
    if (isnan(record->check.value) || *record->check.flaw)
        fprintf(stderr, "%s\n", measurement_reason(record));
    else
        fprintf(stderr, "%s is %.3g away from the reference, %s\n", answer_text(record->result, 10),
                record->check.distance, answer_text(record->check, 10));
    if (state.code == STATE_UNCHECKED)
        fputs("  `reference = NUMBER` gives the exact answer, and `none` does without\n", stderr);
}

void progress_end(const sweep_progress *progress, dictionary tally)
{
    clear_line(progress);
    word_list counts = {0};
    FOR_EACH (state, tally)
        LIST_ADD(counts, word_format("%zu %s", *(size_t *)state.item, state.key));
    fprintf(stderr, "%s: %zu new measurements in %.1f s; points: %s\n", progress->name,
            progress->done, omp_get_wtime() - progress->start,
            counts.count ? words_join(counts, ", ") : "none");
}
