#include "harness/sweep/check.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/formats/vector.h"
#include "harness/records/summary.h"

/* JSON has no -inf, so the logarithm of 0 is absent. */
static double distance_of(const measurement *record, answer_time a, answer_time b)
{
    if (!record->point.problem.logarithm || (isfinite(a.value) && isfinite(b.value)))
        return answer_distance(a, b);
    return isfinite(a.value) || isfinite(b.value) ? INFINITY : 0;
}

static answer_time entry_of(const vector_columns *x, size_t column, size_t row)
{
    const double *z = x->values + parts_of(x) * (column * x->n + row);
    return (answer_time){.value = z[0], .value_imag = x->is_complex ? z[1] : NAN};
}

/* ---- Whether it is complete ---- */

static bool has_every_time(const measurement *record, expwalk_error *flaw)
{
    const answer *result = &record->result;
    const problem_request *asked = &record->point.problem;
    size_t count = answer_count(result),
           times = (size_t)fmax(fmax(asked->times, asked->at_count), 1);
    double columns = asked->u_file ? fmax(result->columns, 1) : 1;
    if ((double)count != (double)times * columns)
        return fail(flaw, "%zu times were asked for, and it has %g", times,
                    (double)count / columns);
    for (size_t k = 0; k < count && !asked->logarithm; k++)
        if (!isfinite(answer_at(result, k).value))
            return fail(flaw, "it has no finite value at time %zu of %zu", k * times / count + 1,
                        times);
    answer_time last = answer_at(result, count - 1);
    answer_time value = {.value = result->value, .value_imag = result->value_imag};
    return distance_of(record, value, last) <= ROUNDING * fmax(answer_size(last), 0) ||
           fail(flaw, "its value is not the last of its series");
}

/* A column of n numbers for each value of the answer. The caller frees x->values. */
static bool read_vector(const measurement *record, const char *path, vector_columns *x,
                        expwalk_error *error)
{
    if (!is_whole(record->result.n, 1, INT32_MAX))
        return fail(error, "it does not give its vector's length, n");
    int32_t n = (int32_t)record->result.n, count = (int32_t)answer_count(&record->result);
    return (record->point.problem.logarithm ? vector_read_logarithms(path, n, count, x, error)
                                            : vector_read(path, n, NULL, count, x, error)) &&
           (x->count == count || fail(error, "the vector's file lacks a column for each time"));
}

static double ranking_key(const vector_columns *x, size_t column, size_t row)
{
    answer_time entry = entry_of(x, column, row);
    return x->is_complex ? answer_size(entry) : entry.value;
}

/* Whether these are entries of the column, in falling order, and no other is above the last. */
static bool is_ranking(const measurement *record, const answer_rank *top, size_t count,
                       const vector_columns *x, size_t column)
{
    double least = INFINITY;
    dictionary rows = {0};
    for (size_t i = 0; i < count; i++) {
        if (!is_whole(top[i].row, 1, x->n))
            return false;
        size_t row = (size_t)top[i].row - 1;
        if (distance_of(record, top[i].entry, entry_of(x, column, row)) != 0 ||
            ranking_key(x, column, row) > least)
            return false;
        least = ranking_key(x, column, row);
        dictionary_set(&rows, number_text((double)row), &least);
    }
    for (int32_t row = 0; row < x->n; row++)
        if (ranking_key(x, column, row) > least && !dictionary_get(rows, number_text(row)))
            return false;
    return rows.count == count;
}

static bool has_its_ranking(const measurement *record, const vector_columns *x, expwalk_error *flaw)
{
    rank_list top = record->result.top;
    size_t each = (size_t)fmin(record->point.top, x->n);
    bool good = top.count == each * x->count;
    for (size_t k = 0; good && each && k < (size_t)x->count; k++)
        good = is_ranking(record, top.items + k * each, each, x, k);
    return good || !each ||
           fail(flaw, "its top is not the %zu largest entries of its vector", each);
}

bool check_completeness(measurement *record, const char *vector)
{
    expwalk_error flaw;
    vector_columns x = {0};
    bool complete =
        record->result.status.code != STATE_CONVERGED ||
        (has_every_time(record, &flaw) &&
         (!request_wants_vector(&record->point) ||
          (read_vector(record, vector, &x, &flaw) && has_its_ranking(record, &x, &flaw))));
    free(x.values);
    if (complete)
        return true;
    /* Our own lack of memory is no fault of the answer. */
    record->check.wrong = flaw.code != EXPWALK_EMEMORY;
    *(record->check.wrong ? &record->check.flaw : &record->check.missing) =
        word_printable(flaw.message);
    return false;
}

/* ---- Whether it is right ---- */

/* How far a value or a column is from the truth, and how far it may be. */
typedef struct {
    double distance, allowed;
    const char *stray; /* an entry that is too far by itself, in words; or NULL */
} deviation;

typedef struct {
    const measurement *record;
    vector_columns x, truth; /* empty if no vectors are compared */
} vector_pair;

static double entry_distance(const vector_pair *pair, size_t column, size_t row)
{
    return distance_of(pair->record, entry_of(&pair->x, column, row),
                       entry_of(&pair->truth, column, row));
}

/* Scaled so that no square overflows. */
static double distance_in_norm(const vector_pair *pair, size_t column)
{
    double scale = 0, sum = 0;
    for (int32_t i = 0; i < pair->x.n; i++)
        scale = fmax(scale, entry_distance(pair, column, i));
    for (int32_t i = 0; scale > 0 && i < pair->x.n; i++)
        sum += pow(entry_distance(pair, column, i) / scale, 2);
    return scale * sqrt(sum);
}

/* Entries add up their distances and allowances, as they do to a trace; of logarithms the largest
 * counts. */
static deviation deviation_of_entries(const vector_pair *pair, size_t column)
{
    const harness_request *point = &pair->record->point;
    double per_error = measurement_allowance(pair->record, 1, 0);
    deviation all = {0};
    for (int32_t i = 0; i < pair->x.n; i++) {
        double size = answer_size(entry_of(&pair->truth, column, i));
        double distance = entry_distance(pair, column, i);
        double allowed =
            per_error * request_tolerance(point, size) + (isfinite(size) ? ROUNDING * size : 0);
        if (!(distance <= allowed) && !all.stray)
            all.stray = word_format("row %d is %.3g", i + 1, distance);
        bool adds = !point->problem.logarithm;
        all.distance = adds ? all.distance + distance : fmax(all.distance, distance);
        all.allowed = adds ? all.allowed + allowed : fmax(all.allowed, allowed);
    }
    return all;
}

static deviation deviation_at(const vector_pair *pair, size_t k, answer_time truth)
{
    const measurement *record = pair->record;
    deviation found = {.allowed = measurement_leeway(record, k, answer_size(truth))};
    if (pair->x.values && request_holds_entries(&record->point))
        found = deviation_of_entries(pair, k);
    else if (pair->x.values)
        found.distance = distance_in_norm(pair, k);
    double of_values = distance_of(record, answer_at(&record->result, k), truth);
    found.distance = found.distance > of_values ? found.distance : of_values;
    found.allowed += DETERMINISTIC_LEEWAY * fmax(truth.error, 0);
    return found;
}

/* Holds the answer's last values against all that the reference has. */
static void judge(measurement *record, const vector_pair *pair, const answer *truth)
{
    answer_check *check = &record->check;
    size_t count = answer_count(&record->result), first = count - answer_count(truth);
    for (size_t k = count; k-- > first && !check->wrong;) {
        deviation found = deviation_at(pair, k, answer_at(truth, k - first));
        if (k + 1 == count)
            check->distance = found.distance;
        check->wrong = (found.stray || !(found.distance <= found.allowed)) &&
                       record->result.status.code == STATE_CONVERGED;
        if (check->wrong && (found.stray || k + 1 < count))
            check->flaw =
                word_format("%s%s away from the reference",
                            count > 1 ? word_format("in answer %zu of %zu, ", k + 1, count) : "",
                            found.stray ? found.stray : word_format("it is %.3g", found.distance));
    }
    check->value = truth->value;
    check->value_imag = truth->value_imag;
}

/* A reference that the experiment gives has no id, and is the last value alone. */
static bool has_every_column(measurement *record, const reference_record *reference)
{
    size_t count = answer_count(&record->result), wanted = answer_count(&reference->result);
    if (count == wanted || !*reference->id)
        return true;
    answer_check *check = &record->check;
    check->wrong = record->result.status.code == STATE_CONVERGED;
    *(check->wrong ? &check->flaw : &check->missing) =
        word_format("the times and columns of u make %zu answers, and it has %zu", wanted, count);
    return false;
}

void check_answer(measurement *record, const reference_record *reference, const char *vector,
                  const char *true_vector)
{
    answer_check *check = &record->check;
    check->missing = word_is(reference->missing, CHECK_WAIVED) ? CHECK_WAIVED
                                                               : word_printable(reference->missing);
    if (*check->missing || !has_every_column(record, reference))
        return;
    vector_pair pair = {.record = record};
    expwalk_error error;
    if (true_vector && access(vector, F_OK)) {
        check->missing = "it stopped without a vector";
    } else if (!true_vector || (read_vector(record, vector, &pair.x, &error) &&
                                read_vector(record, true_vector, &pair.truth, &error))) {
        check->reference = reference->id;
        judge(record, &pair, &reference->result);
    } else {
        check->missing = word_printable(error.message);
    }
    free(pair.x.values);
    free(pair.truth.values);
}
