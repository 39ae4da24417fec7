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
#define ROUNDING 1e-12

size_t answer_times(const json_t *answer)
{
    size_t count = json_array_size(record_at(answer, "series"));
    return count ? count : 1;
}

const json_t *answer_at_time(const json_t *answer, size_t k)
{
    return answer_times(answer) > 1 ? json_array_get(record_at(answer, "series"), k) : answer;
}

/* What the point asked for; the answer's own estimate may not widen it. */
static double tolerance(const json_t *point, double value)
{
    double eps = record_number(point, "eps"), rtol = record_number(point, "rtol");
    return fmax(eps, (isnan(eps) && isnan(rtol) ? 1e-3 : rtol) * fabs(value));
}

double answer_leeway(const json_t *record, size_t k)
{
    const json_t *point = record_at(record, "point"), *result = record_at(record, "result");
    double value = record_number(answer_at_time(result, k), "value");
    double error = record_number(answer_at_time(result, k), "error");
    bool promised = record_is(result, "status", "converged") &&
                    !word_listed(record_text(point, "command"), "levels, mesh");
    bool deterministic = word_listed(record_text(result, "kernel"), "krylov, " PEER_NAMES);
    return (deterministic ? DETERMINISTIC_LEEWAY : SAMPLED_LEEWAY) *
               fmax(promised ? tolerance(point, value) : error, 0) +
           ROUNDING * fmax(fabs(value), 0);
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

static bool vector_distances(const json_t *result, const char *path, const char *true_path,
                             double *distances, expwalk_error *error)
{
    int32_t n = (int32_t)json_integer_value(record_at(result, "n"));
    int32_t times = (int32_t)answer_times(result);
    vector_columns x = {0}, truth = {0};
    bool good = vector_read(path, n, NULL, times, &x, error) &&
                vector_read(true_path, n, NULL, times, &truth, error) &&
                ((x.count == times && truth.count == times) ||
                 fail(error, "the vector's file lacks a column for each time"));
    for (size_t k = 0; good && k < (size_t)times; k++)
        distances[k] = distance_between(x.values + k * n, truth.values + k * n, n);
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
    if (true_vector)
        return vector_distances(result, vector, true_vector, distances, error);
    for (size_t k = first; k < times; k++)
        distances[k] = fabs(record_number(answer_at_time(result, k), "value") -
                            record_number(answer_at_time(reference, k - first), "value"));
    return true;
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
        within &= distances[k] <= answer_leeway(record, k) + DETERMINISTIC_LEEWAY * doubt;
    }
    return json_pack("{sO* sO so? sb}", "reference", record_at(reference, "id"), "value",
                     record_at(reference, "value"), "distance", json_real(distances[times - 1]),
                     "wrong", !within && record_is(record, "result/status", "converged"));
}
