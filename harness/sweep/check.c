#include "harness/sweep/check.h"

#include <math.h>
#include <stdlib.h>

#include "harness/formats/vector.h"
#include "harness/sweep/keys.h"
#include "harness/sweep/words.h"

/* A sampled answer with RMS error eps lies beyond 6 eps about twice in 10^9 times, so thousands of
 * honest points raise no alarm. A deterministic one has no luck to blame. */
#define SAMPLED_LEEWAY 6
#define DETERMINISTIC_LEEWAY 2
#define DETERMINISTIC_KERNELS "krylov, " PEER_NAMES
#define ROUNDING 1e-12
#define DEFAULT_RTOL 1e-3

size_t answer_times(const json_t *answer)
{
    size_t count = json_array_size(record_at(answer, "series"));
    return count ? count : 1;
}

const json_t *answer_at_time(const json_t *answer, size_t k)
{
    return answer_times(answer) > 1 ? json_array_get(record_at(answer, "series"), k) : answer;
}

double point_tolerance(const json_t *point, double value)
{
    double eps = record_number(point, "eps"), rtol = record_number(point, "rtol");
    return fmax(eps, (isnan(eps) && isnan(rtol) ? DEFAULT_RTOL : rtol) * fabs(value));
}

/* For a true value of this size. The estimate in a converged answer may not widen it. */
static double leeway_around(const json_t *record, size_t k, double value)
{
    const json_t *point = record_at(record, "point"), *result = record_at(record, "result");
    double error = record_number(answer_at_time(result, k), "error");
    bool promised = record_is(result, "status", "converged") &&
                    !word_listed(record_text(point, "command"), "levels, mesh");
    bool deterministic = word_listed(record_text(point, "kernel"), DETERMINISTIC_KERNELS) ||
                         word_listed(record_text(result, "kernel"), DETERMINISTIC_KERNELS);
    return (deterministic ? DETERMINISTIC_LEEWAY : SAMPLED_LEEWAY) *
               fmax(promised ? point_tolerance(point, value) : error, 0) +
           ROUNDING * fmax(fabs(value), 0);
}

static double value_at(const json_t *answer, size_t k)
{
    return record_number(answer_at_time(answer, k), "value");
}

double answer_leeway(const json_t *record, size_t k)
{
    return leeway_around(record, k, value_at(record_at(record, "result"), k));
}

static bool has_every_time(const json_t *record, expwalk_error *flaw)
{
    const json_t *result = record_at(record, "result");
    size_t times = answer_times(result);
    double asked = fmax(record_number(record, "point/times"), 1);
    if ((double)times != asked)
        return fail(flaw, "%.0f times were asked for, and it has %zu", asked, times);
    for (size_t k = 0; k < times; k++)
        if (!isfinite(value_at(result, k)))
            return fail(flaw, "it has no finite value at time %zu of %zu", k + 1, times);
    double last = value_at(result, times - 1);
    return fabs(record_number(result, "value") - last) <= ROUNDING * fabs(last) ||
           fail(flaw, "its value is not the last of its series");
}

/* A column of n finite numbers for each time of the answer. The caller frees x->values. */
static bool read_vector(const json_t *result, const char *path, vector_columns *x,
                        expwalk_error *error)
{
    json_int_t n = json_integer_value(record_at(result, "n"));
    int32_t times = (int32_t)answer_times(result);
    if (n < 1 || n > INT32_MAX)
        return fail(error, "it does not give its vector's length, n");
    return vector_read(path, (int32_t)n, NULL, times, x, error) &&
           (x->count == times || fail(error, "the vector's file lacks a column for each time"));
}

static bool has_whole_vector(const json_t *record, const char *vector, expwalk_error *flaw)
{
    vector_columns x = {0};
    bool whole = !record_is(record, "point/target", "vector") ||
                 read_vector(record_at(record, "result"), vector, &x, flaw);
    free(x.values);
    return whole;
}

json_t *check_completeness(const json_t *record, const char *vector)
{
    expwalk_error flaw;
    if (!record_is(record, "result/status", "converged") ||
        (has_every_time(record, &flaw) && has_whole_vector(record, vector, &flaw)))
        return NULL;
    /* Our own lack of memory is no fault of the answer. */
    if (flaw.code == EXPWALK_EMEMORY)
        return json_pack("{so}", "missing", word_printable(flaw.message));
    return json_pack("{sb so}", "wrong", true, "flaw", word_printable(flaw.message));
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
static bool vector_distances(const json_t *result, const char *path, const char *true_path,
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
static bool find_distances(const json_t *record, const json_t *reference, const char *vector,
                           const char *true_vector, double *distances, expwalk_error *error)
{
    const json_t *result = record_at(record, "result");
    size_t times = answer_times(result), first = times - answer_times(reference);
    if (record_at(reference, "missing"))
        return fail(error, "%s", record_text(reference, "missing"));
    if (times > EXPWALK_MAX_TIMES || times < answer_times(reference))
        return fail(error, "the answer and its reference have different times");
    for (size_t k = first; k < times; k++)
        distances[k] = fabs(value_at(result, k) - value_at(reference, k - first));
    return !true_vector || vector_distances(result, vector, true_vector, distances, error);
}

json_t *check_answer(const json_t *record, const json_t *reference, const char *vector,
                     const char *true_vector)
{
    double distances[EXPWALK_MAX_TIMES] = {0};
    expwalk_error error;
    if (!find_distances(record, reference, vector, true_vector, distances, &error))
        return json_pack("{so}", "missing", word_printable(error.message));
    size_t times = answer_times(record_at(record, "result"));
    size_t first = times - answer_times(reference);
    bool within = true;
    for (size_t k = first; k < times; k++) {
        double doubt = fmax(record_number(answer_at_time(reference, k - first), "error"), 0);
        double leeway = leeway_around(record, k, value_at(reference, k - first));
        within &= distances[k] <= leeway + DETERMINISTIC_LEEWAY * doubt;
    }
    return json_pack("{sO* sO so? sb}", "reference", record_at(reference, "id"), "value",
                     record_at(reference, "value"), "distance", json_real(distances[times - 1]),
                     "wrong", !within && record_is(record, "result/status", "converged"));
}
