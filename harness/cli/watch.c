#include "harness/cli/watch.h"

#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <unistd.h>

static const double first_line_seconds = 0.5, line_seconds = 0.2, long_run_seconds = 600;

static volatile sig_atomic_t interrupted;

static void note_signal(int number)
{
    (void)number;
    interrupted = 1;
}

/* On a terminal a second Ctrl-C ends the program at once. */
static void catch_signal(int number)
{
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    if (number == SIGINT && isatty(STDERR_FILENO))
        action.sa_flags |= (int)SA_RESETHAND;
    sigaction(number, &action, NULL);
}

static void print_duration(double seconds)
{
    static const struct {
        double seconds;
        const char *name;
    } units[] = {{31557600, "years"}, {86400, "days"}, {3600, "hours"}, {60, "min"}, {1, "s"}};
    int i = 0;
    while (units[i].seconds > 1 && seconds < 2 * units[i].seconds)
        i++;
    fprintf(stderr, "%.0f %s", ceil(seconds / units[i].seconds), units[i].name);
}

static void draw_line(const expwalk_progress *progress)
{
    fprintf(stderr, "\r\033[K%s: ", progress->kernel);
    if (isfinite(progress->error))
        fprintf(stderr, "%.8g +- %.2g, ", progress->value, progress->error);
    print_duration(progress->seconds);
    if (progress->seconds_left >= 0) {
        fputs(", about ", stderr);
        print_duration(progress->seconds_left);
        fputs(" left", stderr);
    }
}

static void show_progress(void *context, const expwalk_progress *progress)
{
    watcher *watch = context;
    if (progress->seconds < fmax(first_line_seconds, watch->shown_at + line_seconds))
        return;
    watch->shown_at = progress->seconds;
    if (watch->terminal) {
        draw_line(progress);
        watch->line_shown = true;
    } else if (!watch->warned && progress->seconds_left > long_run_seconds) {
        fprintf(stderr, "expwalk: %s will need about ", progress->kernel);
        print_duration(progress->seconds_left);
        fputs(" for this tolerance; Ctrl-C or --max-seconds gives the best value so far\n", stderr);
        watch->warned = true;
    }
}

static void mark_region(void *context, const char *name, int begin)
{
    markers_mark(&((const watcher *)context)->marks, name, begin);
}

watcher watch_new(bool speaks)
{
    watcher watch = {.speaks = speaks, .terminal = isatty(STDERR_FILENO)};
    expwalk_error error;
    if (markers_wanted() && !markers_open(&watch.marks, omp_get_max_threads(), &error) && speaks)
        fprintf(stderr, "expwalk: no regions are marked: %s\n", error.message);
    return watch;
}

void watch_begin(watcher *watch, expwalk_options *options)
{
    catch_signal(SIGINT);
    catch_signal(SIGTERM);
    catch_signal(SIGUSR1); /* mpirun forwards it without ending the job */
    options->interrupt = &interrupted;
    options->context = watch;
    options->progress = watch->speaks ? show_progress : NULL;
    options->region = watch->marks.start ? mark_region : NULL;
}

void watch_end(watcher *watch)
{
    if (watch->line_shown)
        fputs("\r\033[K", stderr);
    markers_close(&watch->marks);
}
