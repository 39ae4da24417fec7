/* expwalk compare: whether a second run gave the values and times of a first. */
#include <getopt.h>

#include "harness/cli/commands.h"
#include "harness/sweep/comparison.h"
#include "harness/sweep/machine.h"
#include "harness/sweep/words.h"

static const char usage[] =
    "usage: expwalk compare A B [OPTION...]\n\n"
    "Compares the records in two folders. Exits 1 if in B a value differs beyond the errors, or a\n"
    "point is wrong, no longer converges, is missing, or is slower beyond the noise.\n\n"
    "  --exact         values must be equal to the bit\n"
    "  --values-only   a slower point is listed, but is no failure\n"
    "  --subset        B need not have all of A's points\n"
    "  --noise SHARE   times within this share of each other are equal (default 0.1)\n";

typedef struct {
    comparison_options options;
    int values_only, subset, help;
    const char *folders[2];
} compare_request;

static bool parse(int argc, char **argv, compare_request *request, expwalk_error *error)
{
    const struct option options[] = {{"exact", no_argument, &request->options.exact, 1},
                                     {"values-only", no_argument, &request->values_only, 1},
                                     {"subset", no_argument, &request->subset, 1},
                                     {"noise", required_argument, NULL, 'n'},
                                     {"help", no_argument, NULL, 'h'},
                                     {0}};
    for (int found; (found = getopt_long(argc, argv, ":h", options, NULL)) != -1;) {
        if (found == '?')
            return fail(error, "unknown option %s; --help lists the options", argv[optind - 1]);
        if (found == 'n')
            request->options.noise = word_number(optarg);
        if (found == ':' || !(request->options.noise >= 0))
            return fail(error, "--noise needs a share, such as 0.1");
        request->help |= found == 'h';
    }
    if (argc - optind != 2)
        return request->help || fail(error, "compare needs two folders of records");
    request->folders[0] = argv[optind];
    request->folders[1] = argv[optind + 1];
    return true;
}

static void print_counts(const comparison *counts)
{
    printf("values: %zu equal to the bit, %zu within their errors, %zu different\n",
           counts->identical, counts->agreeing, counts->different);
    printf("times:  %zu within the noise, %zu slower, %zu faster, %zu with too few repeats\n",
           counts->same_time, counts->slower, counts->faster, counts->too_few_repeats);
    printf("others: %zu worse, %zu without two answers, %zu only in A, %zu only in B\n",
           counts->worse, counts->valueless, counts->only_a, counts->only_b);
}

static int judge(const record_set *a, const record_set *b, const compare_request *request,
                 expwalk_error *error)
{
    comparison counts = compare_records(a, b, &request->options);
    if (!counts.identical && !counts.agreeing && !counts.different && !counts.worse) {
        (void)fail(error, "%s and %s have no answered point in common", request->folders[0],
                   request->folders[1]);
        return EXIT_REFUSED;
    }
    const char *field = run_difference(json_array_get(a->runs, json_array_size(a->runs) - 1),
                                       json_array_get(b->runs, json_array_size(b->runs) - 1));
    if (field)
        printf("the two runs differ in %s\n", field);
    print_counts(&counts);
    bool failed = counts.different || counts.worse || (request->options.exact && counts.agreeing) ||
                  (!request->values_only && counts.slower) || (!request->subset && counts.only_a);
    puts(failed ? "B does not match A" : "B matches A");
    return failed ? EXIT_NOT_MET : EXIT_DONE;
}

int command_compare(int argc, char **argv, expwalk_error *error)
{
    words_never_fail();
    compare_request request = {.options.noise = 0.1};
    if (!parse(argc, argv, &request, error))
        return EXIT_REFUSED;
    if (request.help) {
        fputs(usage, stdout);
        return EXIT_DONE;
    }
    record_set a = {0}, b = {0};
    bool read =
        records_read(request.folders[0], &a, error) && records_read(request.folders[1], &b, error);
    int status = read ? judge(&a, &b, &request, error) : EXIT_REFUSED;
    records_free(&a);
    records_free(&b);
    return status;
}
