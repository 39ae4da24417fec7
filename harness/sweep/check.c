#include "harness/sweep/check.h"

#include <math.h>
#include <stdlib.h>

#include "harness/formats/vector.h"
#include "harness/records/summary.h"

static bool has_every_time(const measurement *record, expwalk_error *flaw)
{
    const answer *result = &record->result;
    size_t times = answer_times(result), asked = (size_t)fmax(record->point.problem.times, 1);
    if (times != asked)
        return fail(flaw, "%zu times were asked for, and it has %zu", asked, times);
    for (size_t k = 0; k < times; k++)
        if (!isfinite(answer_at(result, k).value))
            return fail(flaw, "it has no finite value at time %zu of %zu", k + 1, times);
    double last = answer_at(result, times - 1).value;
    return fabs(result->value - last) <= ROUNDING * fabs(last) ||
           fail(flaw, "its value is not the last of its series");
}

/* A column of n finite numbers for each time of the answer. The caller frees x->values. */
static bool read_vector(const answer *result, const char *path, vector_columns *x,
                        expwalk_error *error)
{
    int32_t times = (int32_t)answer_times(result);
    if (!is_whole(result->n, 1, INT32_MAX))
        return fail(error, "it does not give its vector's length, n");
    return vector_read(path, (int32_t)result->n, NULL, times, x, error) &&
           (x->count == times || fail(error, "the vector's file lacks a column for each time"));
}

bool check_completeness(measurement *record, const char *vector)
{
    expwalk_error flaw;
    vector_columns x = {0};
    bool complete =
        record->result.status.code != STATE_CONVERGED ||
        (has_every_time(record, &flaw) && (!request_wants_vector(&record->point) ||
                                           read_vector(&record->result, vector, &x, &flaw)));
    free(x.values);
    if (complete)
        return true;
    /* Our own lack of memory is no fault of the answer. */
    record->check.wrong = flaw.code != EXPWALK_EMEMORY;
    *(record->check.wrong ? &record->check.flaw : &record->check.missing) =
        word_printable(flaw.message);
    return false;
}

/* The 2-norm of a - b, scaled so that no square overflows. */
static double distance_between(const double *a, const double *b, size_t n)
{
    double scale = 0, sum = 0;
    for (size_t i = 0; i < n; i++)
        scale = fmax(scale, fabs(a[i] - b[i]));
    for (size_t i = 0; scale > 0 && i < n; i++)
        sum += pow((a[i] - b[i]) / scale, 2);
    return scale * sqrt(sum);
}

/* Raises each distance of two norms to that of the two vectors. */
static bool vector_distances(const answer *result, const char *path, const char *true_path,
                             double *distances, expwalk_error *error)
{
    vector_columns x = {0}, truth = {0};
    bool good =
        read_vector(result, path, &x, error) && read_vector(result, true_path, &truth, error);
    for (size_t k = 0, n = (size_t)x.n; good && k < (size_t)x.count; k++)
        distances[k] =
            fmax(distances[k], distance_between(x.values + k * n, truth.values + k * n, n));
    free(x.values);
    free(truth.values);
    return good;
}

/* Fills the distance at each time that the reference has: all, or the last alone. */
static bool find_distances(const answer *result, const reference_record *reference,
                           const char *vector, const char *true_vector, double *distances,
                           expwalk_error *error)
{
    size_t times = answer_times(result), first = times - answer_times(&reference->result);
    if (times > EXPWALK_MAX_TIMES || times < answer_times(&reference->result))
        return fail(error, "the answer and its reference have different times");
    for (size_t k = first; k < times; k++)
        distances[k] =
            fabs(answer_at(result, k).value - answer_at(&reference->result, k - first).value);
    return !true_vector || vector_distances(result, vector, true_vector, distances, error);
}

void check_answer(measurement *record, const reference_record *reference, const char *vector,
                  const char *true_vector)
{
    double distances[EXPWALK_MAX_TIMES] = {0};
    answer_check *check = &record->check;
    expwalk_error error;
    check->missing = word_is(reference->missing, CHECK_WAIVED) ? CHECK_WAIVED
                                                               : word_printable(reference->missing);
    if (!*check->missing &&
        !find_distances(&record->result, reference, vector, true_vector, distances, &error))
        check->missing = word_printable(error.message);
    if (*check->missing)
        return;
    size_t times = answer_times(&record->result), first = times - answer_times(&reference->result);
    bool within = true;
    for (size_t k = first; k < times; k++) {
        answer_time truth = answer_at(&reference->result, k - first);
        within &= distances[k] <= measurement_leeway(record, k, truth.value) +
                                      DETERMINISTIC_LEEWAY * fmax(truth.error, 0);
    }
    check->reference = reference->id;
    check->value = reference->result.value;
    check->distance = distances[times - 1];
    check->wrong = !within && record->result.status.code == STATE_CONVERGED;
}
