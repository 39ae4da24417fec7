/* expwalk compare: whether a second run gave the values and times of a first. */
#include "harness/cli/commands.h"
#include "harness/records/comparison.h"

static void print_counts(const comparison *counts)
{
    printf("values: %zu equal to the bit, %zu within their errors, %zu different\n",
           counts->identical, counts->agreeing, counts->different);
    printf("times:  %zu within the noise, %zu slower, %zu faster, %zu with too few repeats\n",
           counts->same_time, counts->slower, counts->faster, counts->too_few_repeats);
    printf("others: %zu worse, %zu without two answers, %zu only in A, %zu only in B\n",
           counts->worse, counts->valueless, counts->only_a, counts->only_b);
}

int command_compare(const harness_request *request, expwalk_error *error)
{
    const compare_request *options = &request->compare;
    const char **folders = request->operands.items;
    record_set a, b;
    if (!records_read(folders[0], &a, error) || !records_read(folders[1], &b, error))
        return EXIT_REFUSED;
    comparison counts = compare_records(&a, &b, options);
    if (!counts.identical && !counts.agreeing && !counts.different && !counts.worse) {
        (void)fail(error, "%s and %s have no answered point in common", folders[0], folders[1]);
        return EXIT_REFUSED;
    }
    const char *field = a.runs.count && b.runs.count
                            ? run_difference(records_last_run(&a), records_last_run(&b))
                            : NULL;
    if (field)
        printf("the two runs differ in %s\n", field);
    print_counts(&counts);
    bool failed = counts.different || counts.worse || (options->exact && counts.agreeing) ||
                  (!options->values_only && counts.slower) || (!options->subset && counts.only_a);
    puts(failed ? "B does not match A" : "B matches A");
    return failed ? EXIT_NOT_MET : EXIT_DONE;
}
