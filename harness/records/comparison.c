#include "harness/records/comparison.h"

#include <math.h>

#include "harness/records/summary.h"

/* With fewer repeats the noise is unknown; a shorter difference is the scheduler's. */
#define LEAST_REPEATS 3
#define LEAST_SECONDS 0.005

/* From a key that is the same in any folder to each point's measurement_list. */
static dictionary index_points(const record_set *records)
{
    dictionary index = {0};
    FOR_EACH (experiment, records->experiments)
        FOR_EACH (repeats, experiment->measured) {
            const measurement *first = repeats.items[0];
            const char *key = word_format("%s\n%s\n%s\n%s", first->experiment, first->size,
                                          first->grid, settings_text(first->point.given));
            dictionary_set(&index, key, pool_copy(&repeats, sizeof repeats));
        }
    return index;
}

static void remark(const measurement *record, const char *text)
{
    printf("%s\n  %s (%s): %s\n", text, record->experiment, record->size, record->command);
}

typedef enum {
    IDENTICAL,
    AGREEING,
    DIFFERENT
} agreement;

static agreement agreement_of(answer_time a, answer_time b, double leeway)
{
    if (answer_distance(a, b) == 0 || (isnan(a.value) && isnan(b.value)))
        return IDENTICAL;
    return answer_distance(a, b) <= leeway ? AGREEING : DIFFERENT;
}

/* The worst agreement so far, and its two values. */
typedef struct {
    agreement worst;
    answer_time a, b;
} value_pair;

static void compare_answers(const measurement *a, const measurement *b, value_pair *pair)
{
    size_t count = answer_count(&a->result), other = answer_count(&b->result);
    for (size_t k = count > other ? count : other; k--;) {
        answer_time x = answer_at(&a->result, k), y = answer_at(&b->result, k);
        agreement found = agreement_of(x, y,
                                       hypot(measurement_leeway(a, k, answer_size(x)),
                                             measurement_leeway(b, k, answer_size(y))));
        if (found > pair->worst)
            *pair = (value_pair){found, x, y};
    }
}

/* Each repeat is held against the other side's first, so that none can hide a changed value. */
static void compare_values(measurement_list a, measurement_list b, bool exact, comparison *counts)
{
    value_pair pair = {.worst = IDENTICAL};
    FOR_EACH (record, a)
        compare_answers(record, b.items[0], &pair);
    FOR_EACH (record, b)
        compare_answers(a.items[0], record, &pair);
    counts->identical += pair.worst == IDENTICAL;
    counts->agreeing += pair.worst == AGREEING;
    counts->different += pair.worst == DIFFERENT;
    if (pair.worst == DIFFERENT || (pair.worst == AGREEING && exact))
        remark(b.items[0],
               word_format("different %s: %s, then %s", pair.worst == DIFFERENT ? "value" : "bits",
                           answer_text(pair.a, 17), answer_text(pair.b, 17)));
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
        remark(b->record,
               word_format("%s: %.3g s [%.3g, %.3g], then %.3g s [%.3g, %.3g]",
                           slower ? "slower" : "faster", a->seconds.median, a->seconds.low,
                           a->seconds.high, b->seconds.median, b->seconds.low, b->seconds.high));
}

static void compare_point(measurement_list a, measurement_list b, const compare_request *options,
                          comparison *counts)
{
    point_summary first = summarise_point(a), second = summarise_point(b);
    state_code was = first.state.code, is = second.state.code;
    /* The two sides check each other, so neither needs a reference. */
    bool before = was == STATE_CONVERGED || was == STATE_UNCHECKED;
    bool after = is == STATE_CONVERGED || is == STATE_UNCHECKED;
    if (is == STATE_WRONG || (before && !after && is != STATE_NOT_RUN)) {
        counts->worse++;
        remark(second.record,
               word_format("worse: %s, then %s", first.state.name, second.state.name));
    } else if ((before || was == STATE_WRONG) && after) {
        compare_values(a, b, options->exact, counts);
        if (before)
            compare_times(&first, &second, options->noise, counts);
    } else {
        counts->valueless++;
    }
}

comparison compare_records(const record_set *a, const record_set *b, const compare_request *options)
{
    comparison counts = {0};
    dictionary first = index_points(a), second = index_points(b);
    FOR_EACH (point, first) {
        const measurement_list *twin = dictionary_get(second, point.key);
        if (twin)
            compare_point(*(measurement_list *)point.item, *twin, options, &counts);
        else
            counts.only_a++;
    }
    counts.only_b = second.count - (first.count - counts.only_a);
    return counts;
}
