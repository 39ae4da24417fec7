/* expwalk report DIR */
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/cli/commands.h"
#include "harness/report/report.h"

static const char usage[] =
    "usage: expwalk report DIR [OPTION...]\n"
    "Writes DIR/report.html, DIR/tables/ and DIR/figures/ from DIR/records.jsonl.\n\n"
    "  --print NAME,...  also print these experiments' tables; 'claims' prints the verdicts\n"
    "  --plots FOLDER    look for plot scripts here, before the installed ones\n";

/* A report with a value missing would mislead, so a failed allocation ends the program. */
static void *allocate_or_exit(size_t bytes)
{
    void *memory = malloc(bytes);
    if (!memory) {
        fputs("expwalk: out of memory\n", stderr);
        exit(EXIT_REFUSED);
    }
    return memory;
}

static bool parse_arguments(int argc, char **argv, report_request *request, json_t *print,
                            bool *help, expwalk_error *error)
{
    static const struct option options[] = {{"print", required_argument, NULL, 'p'},
                                            {"plots", required_argument, NULL, 'g'},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    for (int option; (option = getopt_long(argc, argv, ":h", options, NULL)) != -1;) {
        if (option == 'p') {
            json_t *names = split(optarg, ",");
            json_array_extend(print, names);
            json_decref(names);
        } else if (option == 'g') {
            request->plots = optarg;
        } else if (option == 'h') {
            *help = true;
            return true;
        } else {
            return fail(error, "%s: %s; see expwalk report --help", argv[optind - 1],
                        option == ':' ? "needs a value" : "unknown option");
        }
    }
    if (optind + 1 != argc)
        return fail(error, "report takes one folder; see expwalk report --help");
    request->folder = argv[optind];
    return !request->plots || access(request->plots, X_OK) == 0 ||
           fail(error, "--plots: %s is not a folder that can be read", request->plots);
}

int command_report(int argc, char **argv, expwalk_error *error)
{
    json_set_alloc_funcs(allocate_or_exit, free);
    json_t *print = json_array();
    report_request request = {.print = print};
    bool help = false;
    int broken_figures = 0;
    bool done = parse_arguments(argc, argv, &request, print, &help, error) &&
                (help || report_write(&request, &broken_figures, error));
    json_decref(print);
    if (!done)
        return EXIT_REFUSED;
    if (help)
        fputs(usage, stdout);
    else
        printf("The report is %s/report.html\n", request.folder);
    return broken_figures ? EXIT_NOT_MET : EXIT_DONE;
}
