#include "harness/sweep/comparison.h"

#include <math.h>

#include "harness/sweep/check.h"
#include "harness/sweep/summary.h"
#include "harness/sweep/words.h"

/* With fewer repeats the noise is unknown; a shorter difference is the scheduler's. */
#define LEAST_REPEATS 3
#define LEAST_SECONDS 0.005

/* From a key that is the same in any folder to each point's repeats. */
static json_t *index_points(const record_set *records)
{
    json_t *index = json_object(), *experiment, *repeats;
    size_t i, k;
    json_array_foreach (records->experiments, i, experiment)
        json_array_foreach (record_at(experiment, "measured"), k, repeats) {
            const json_t *record = json_array_get(repeats, 0);
            char key[ID_SIZE];
            value_id(json_pack("[sssO]", record_text(record, "experiment"),
                               record_text(record, "size"), record_text(record, "grid"),
                               record_at(record, "point")),
                     key);
            json_object_set(index, key, repeats);
        }
    return index;
}

__attribute__((format(printf, 2, 3))) static void remark(const json_t *record, const char *format,
                                                         ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    printf("\n  %s (%s): %s\n", record_text(record, "experiment"), record_text(record, "size"),
           record_text(record, "command"));
}

typedef enum {
    IDENTICAL,
    AGREEING,
    DIFFERENT
} agreement;

static agreement agreement_of(double a, double b, double leeway)
{
    if (a == b || (isnan(a) && isnan(b)))
        return IDENTICAL;
    return fabs(a - b) <= leeway ? AGREEING : DIFFERENT;
}

/* The worst agreement over the times; `pair` gets the two values at that time. */
static agreement compare_answers(const json_t *a, const json_t *b, double pair[2])
{
    const json_t *first = record_at(a, "result"), *second = record_at(b, "result");
    agreement worst = IDENTICAL;
    for (size_t k = 0; k < answer_times(first); k++) {
        double x = record_number(answer_at_time(first, k), "value");
        double y = record_number(answer_at_time(second, k), "value");
        agreement found = agreement_of(x, y, hypot(answer_leeway(a, k), answer_leeway(b, k)));
        if (found >= worst) {
            worst = found;
            pair[0] = x;
            pair[1] = y;
        }
    }
    return worst;
}

/* Each repeat is held against the other side's first, so that none can hide a changed value. */
static void compare_values(const json_t *a, const json_t *b, bool exact, comparison *counts)
{
    agreement worst = IDENTICAL;
    double pair[2] = {0, 0};
    size_t count = json_array_size(a);
    for (size_t i = 0; i < count + json_array_size(b); i++) {
        double values[2] = {0, 0};
        agreement found = compare_answers(json_array_get(a, i < count ? i : 0),
                                          json_array_get(b, i < count ? 0 : i - count), values);
        if (found > worst) {
            worst = found;
            pair[0] = values[0];
            pair[1] = values[1];
        }
    }
    counts->identical += worst == IDENTICAL;
    counts->agreeing += worst == AGREEING;
    counts->different += worst == DIFFERENT;
    if (worst == DIFFERENT || (worst == AGREEING && exact))
        remark(json_array_get(b, 0), "%s: %.17g, then %.17g",
               worst == DIFFERENT ? "different value" : "different bits", pair[0], pair[1]);
}

static bool is_slower(const spread *slow, const spread *fast, double noise)
{
    return slow->low > fast->high && slow->median > (1 + noise) * fast->median &&
           slow->median > fast->median + LEAST_SECONDS;
}

static void compare_times(const point_summary *a, const point_summary *b, double noise,
                          comparison *counts)
{
    if (a->seconds.count < LEAST_REPEATS || b->seconds.count < LEAST_REPEATS) {
        counts->too_few_repeats++;
        return;
    }
    bool slower = is_slower(&b->seconds, &a->seconds, noise);
    bool faster = is_slower(&a->seconds, &b->seconds, noise);
    counts->slower += slower;
    counts->faster += faster;
    counts->same_time += !slower && !faster;
    if (slower || faster)
        remark(b->record, "%s: %.3g s [%.3g, %.3g], then %.3g s [%.3g, %.3g]",
               slower ? "slower" : "faster", a->seconds.median, a->seconds.low, a->seconds.high,
               b->seconds.median, b->seconds.low, b->seconds.high);
}

static void compare_point(const json_t *a, const json_t *b, const comparison_options *options,
                          comparison *counts)
{
    point_summary first = summarise_point(a), second = summarise_point(b);
    /* The two sides check each other, so neither needs a reference. */
    bool before = word_listed(first.state, "converged, unchecked");
    bool after = word_listed(second.state, "converged, unchecked");
    if (word_listed(second.state, "wrong") ||
        (before && !after && !word_listed(second.state, "not-run"))) {
        counts->worse++;
        remark(second.record, "worse: %s, then %s", first.state, second.state);
    } else if ((before || word_listed(first.state, "wrong")) && after) {
        compare_values(a, b, options->exact, counts);
        if (before)
            compare_times(&first, &second, options->noise, counts);
    } else {
        counts->valueless++;
    }
}

comparison compare_records(const record_set *a, const record_set *b,
                           const comparison_options *options)
{
    comparison counts = {0};
    json_t *first = index_points(a), *second = index_points(b), *repeats;
    const char *key;
    json_object_foreach (first, key, repeats)
        if (json_object_get(second, key))
            compare_point(repeats, json_object_get(second, key), options, &counts);
        else
            counts.only_a++;
    counts.only_b = json_object_size(second) - (json_object_size(first) - counts.only_a);
    json_decref(first);
    json_decref(second);
    return counts;
}
