#include "harness/sweep/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/sweep/words.h"

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The chance of exactly k heads in n tosses. */
static double binomial(size_t n, size_t k)
{
    return exp(lgamma((double)n + 1) - lgamma((double)k + 1) - lgamma((double)(n - k) + 1) -
               (double)n * M_LN2);
}

spread spread_of(double *values, size_t count)
{
    if (!count)
        return (spread){0, NAN, NAN, NAN, NAN, NAN};
    qsort(values, count, sizeof *values, ascending);
    /* The median lies below values[k] when at most k values do. */
    size_t k = 0;
    double tail = binomial(count, 0);
    while (tail + binomial(count, k + 1) <= 0.025)
        tail += binomial(count, ++k);
    return (spread){.count = count,
                    .median = (values[(count - 1) / 2] + values[count / 2]) / 2,
                    .low = values[k],
                    .high = values[count - 1 - k],
                    .confidence = 1 - 2 * tail,
                    .best = values[0]};
}

/* Of the number at `path`, plus that at `addend` unless it is NULL. */
static spread spread_of_sum(const json_t *repeats, const char *path, const char *addend)
{
    double values[MAX_REPEATS];
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(repeats) && count < MAX_REPEATS; i++) {
        const json_t *record = json_array_get(repeats, i);
        values[count] = record_number(record, path) + (addend ? record_number(record, addend) : 0);
        count += !isnan(values[count]);
    }
    return spread_of(values, count);
}

spread spread_at(const json_t *repeats, const char *path)
{
    return spread_of_sum(repeats, path, NULL);
}

const char *measurement_state(const json_t *record)
{
    if (json_is_true(record_at(record, "check/wrong")))
        return "wrong";
    if (!record_is(record, "outcome", "measured"))
        return record_text(record, "outcome");
    bool check_failed =
        record_at(record, "check/missing") && !record_is(record, "check/missing", CHECK_WAIVED);
    if (check_failed && record_is(record, "result/status", "converged"))
        return "unchecked";
    return record_text(record, "result/status");
}

const char *measurement_reason(const json_t *record)
{
    if (record_at(record, "check/flaw"))
        return record_text(record, "check/flaw");
    if (strcmp(measurement_state(record), "unchecked") == 0)
        return record_text(record, "check/missing");
    return record_text(record, record_at(record, "reason") ? "reason" : "result/message");
}

/* A repeat in a troubled state outweighs any other, so that none can hide it. */
static int severity(const json_t *record)
{
    static const char *const ranks[] = {"wrong", "crashed, refused", "unchecked",
                                        "not-run, timeout, no-memory"};
    int count = sizeof ranks / sizeof *ranks;
    const char *state = measurement_state(record);
    for (int i = 0; i < count; i++)
        if (word_listed(state, ranks[i]))
            return 1 + count - i;
    return strcmp(state, "converged") != 0;
}

point_summary summarise_point(const json_t *repeats)
{
    const json_t *worst = json_array_get(repeats, 0);
    for (size_t i = 1; i < json_array_size(repeats); i++)
        if (severity(json_array_get(repeats, i)) > severity(worst))
            worst = json_array_get(repeats, i);
    return (point_summary){
        .state = measurement_state(worst),
        .record = worst,
        .sound = severity(worst) == 0,
        .seconds = spread_of_sum(repeats, "result/seconds/setup", "result/seconds/solve")};
}
