#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "harness/cli/commands.h"
#include "harness/common/build.h"

static const struct command {
    const char *name, *arguments, *summary;
    int (*run)(int argc, char **argv, expwalk_error *error);
} commands[] = {
    {"solve", "PROBLEM", "one answer", command_solve},
    {"levels", "PROBLEM", "mean, variance and cost by level", command_levels},
    {"export", "PROBLEM FILE.mtx", "write the matrix", command_export},
    {"mesh", "convdiff:...", "describe a finite-element mesh", command_mesh},
    {"run", "FILE.ini... --out DIR", "run experiments and record them", command_run},
    {"report", "DIR", "tables, figures and verdicts from the records", command_report},
    {"compare", "DIR DIR", "compare the values and times of two runs", command_compare},
};
enum {
    COMMAND_COUNT = sizeof commands / sizeof *commands
};

static void print_usage(FILE *stream)
{
    fputs("expwalk: the action of a matrix exponential, exp(tA)u\n\n", stream);
    for (int i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  expwalk %-8s%-23s%s\n", commands[i].name, commands[i].arguments,
                commands[i].summary);
    fputs("\n`expwalk COMMAND --help` lists a command's options; `expwalk --version` describes "
          "this build.\n",
          stream);
}

static void print_version(void)
{
    printf("expwalk %s\ncommit     %s\ncompiler   %s\nflags      %s\nlibraries  %s\n",
           expwalk_version(), this_build.commit, this_build.compiler, this_build.flags,
           this_build.libraries);
    printf("walker     %s\n", expwalk_isa());
#ifndef HAVE_MPI
    puts("missing    Open MPI, for ranks");
#endif
#ifndef HAVE_LIKWID
    puts("missing    likwid, for marker regions");
#endif
#ifndef HAVE_BENCHMARK
    puts("missing    Google Benchmark, for `make bench`");
#endif
#ifndef HAVE_SLEPC
    puts("missing    SLEPc, for `make peers`");
#endif
}

static int dispatch(int argc, char **argv, expwalk_error *error)
{
    const char *name = argv[0];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return EXIT_DONE;
    }
    if (strcmp(name, "--version") == 0) {
        print_version();
        return EXIT_DONE;
    }
    for (int i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, commands[i].name) == 0)
            return commands[i].run(argc, argv, error);
    describe_failure(error, EXPWALK_EINPUT, "unknown command '%s'; --help lists them", name);
    return EXIT_REFUSED;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_REFUSED;
    }
    /* A file-size limit then fails the write, which is reported and cleaned up. */
    signal(SIGXFSZ, SIG_IGN);
    expwalk_error error = {0};
    int status = dispatch(argc - 1, argv + 1, &error);
    if ((fflush(stdout) || ferror(stdout)) && status != EXIT_REFUSED) {
        describe_failure(&error, EXPWALK_EINPUT, "standard output: %s", strerror(errno));
        status = EXIT_REFUSED;
    }
    if (status == EXIT_REFUSED && error.message[0])
        fprintf(stderr, "expwalk: %s\n", error.message);
    return status;
}
