#include <errno.h>
#include <signal.h>

#include "harness/cli/commands.h"
#include "harness/cli/world.h"
#include "harness/common/build.h"
#include "harness/records/answer.h"
#include "harness/request/command_line.h"

static int (*const commands[COMMAND_COUNT])(const harness_request *, expwalk_error *) = {
    [COMMAND_SOLVE] = command_solve,    [COMMAND_LEVELS] = command_solve,
    [COMMAND_MESH] = command_mesh,      [COMMAND_EXPORT] = command_export,
    [COMMAND_RUN] = command_run,        [COMMAND_REPORT] = command_report,
    [COMMAND_COMPARE] = command_compare};

static void print_usage(FILE *stream)
{
    fputs("expwalk: the action of a matrix exponential, exp(tA)u\n\n", stream);
    for (int i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  expwalk %-8s%-25s%s\n", command_rows[i].name, command_rows[i].operands,
                command_rows[i].summary);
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

static int run_command(command_id command, int argc, char **argv, expwalk_error *error)
{
    harness_request request;
    expwalk_error unjoined = {0};
    int status = request_parse(argc, argv, command, &request, error) ? EXIT_DONE : EXIT_REFUSED;
    if (status == EXIT_DONE && request.bind)
        placement_bind(request.options.threads, argv - 1);
    if (commands[command] == command_solve && !world_join(&unjoined)) {
        *error = unjoined;
        if (request.json && error->message[0])
            answer_print_failure(error);
        return EXIT_REFUSED;
    }
    bool first = world_rank() == 0;
    if (status == EXIT_DONE && !request.help)
        status = commands[command](&request, error);
    else if (status == EXIT_DONE && first)
        command_print_help(command);
    if (status == EXIT_REFUSED && first && request.json)
        answer_print_failure(error);
    world_leave();
    /* Rank 0 alone speaks and fails: a launcher ends the job at the first rank that fails. */
    return first ? status : EXIT_DONE;
}

static int dispatch(int argc, char **argv, expwalk_error *error)
{
    const char *name = argv[0];
    if (word_listed(name, "--help, -h, help")) {
        print_usage(stdout);
        return EXIT_DONE;
    }
    if (word_is(name, "--version")) {
        print_version();
        return EXIT_DONE;
    }
    for (int i = 0; i < COMMAND_COUNT; i++)
        if (word_is(name, command_rows[i].name))
            return run_command(i, argc, argv, error);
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
