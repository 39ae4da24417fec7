#include "harness/records/summary.h"

#include <math.h>
#include <stdlib.h>

/* A sampled answer with RMS error eps lies beyond 6 eps about twice in 10^9 times, so thousands of
 * honest points raise no alarm. A deterministic one has no luck to blame. */
#define SAMPLED_LEEWAY 6

double measurement_allowance(const measurement *record, double error, double size)
{
    kernel_description chosen;
    kernel_find(record->point.own_kernels, record->result.kernel, &chosen);
    bool sampled = record->point.kernel.sampled && chosen.sampled;
    return (sampled ? SAMPLED_LEEWAY : DETERMINISTIC_LEEWAY) * fmax(error, 0) +
           ROUNDING * fmax(fabs(size), 0);
}

/* The estimate in a converged answer may not widen it. But a diagonal's tolerance is for its
 * entries, so that only the estimate says what they leave of the trace. */
double measurement_leeway(const measurement *record, size_t k, double size)
{
    const harness_request *point = &record->point;
    bool promised =
        record->result.status.code == STATE_CONVERGED && point->command == COMMAND_SOLVE;
    double estimate = answer_at(&record->result, k).error;
    double error = promised ? request_tolerance(point, size) : estimate;
    if (point->problem.target == EXPWALK_DIAGONAL)
        error = fmax(error, estimate);
    return measurement_allowance(record, error, size);
}

double measurement_scale(const measurement *record)
{
    return request_scale(&record->point, answer_size(record->check));
}

named_state measurement_state(const measurement *record)
{
    if (record->check.wrong)
        return state_of(STATE_WRONG);
    if (record->outcome.code != STATE_MEASURED)
        return record->outcome;
    bool check_failed = *record->check.missing && !word_is(record->check.missing, CHECK_WAIVED);
    return check_failed && record->result.status.code == STATE_CONVERGED ? state_of(STATE_UNCHECKED)
                                                                         : record->result.status;
}

const char *measurement_reason(const measurement *record)
{
    if (*record->check.flaw)
        return record->check.flaw;
    if (measurement_state(record).code == STATE_UNCHECKED)
        return record->check.missing;
    return *record->reason ? record->reason : record->result.message;
}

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

spread spread_of(number_list values)
{
    double *x = values.items;
    size_t count = 0;
    FOR_EACH (value, values)
        if (isfinite(value))
            x[count++] = value;
    if (!count)
        return (spread){0, NAN, NAN, NAN, NAN, NAN};
    qsort(x, count, sizeof *x, ascending);
    /* The median lies below x[k] when at most k values do. */
    size_t k = 0;
    double tail = binomial(count, 0);
    while (tail + binomial(count, k + 1) <= 0.025)
        tail += binomial(count, ++k);
    return (spread){.count = count,
                    .median = (x[(count - 1) / 2] + x[count / 2]) / 2,
                    .low = x[k],
                    .high = x[count - 1 - k],
                    .confidence = 1 - 2 * tail,
                    .best = x[0]};
}

/* A repeat in a troubled state outweighs any other, so that none can hide it. */
static int severity(const measurement *record)
{
    static const int ranks[] = {
        [STATE_WRONG] = 4,   [STATE_CRASHED] = 3, [STATE_REFUSED] = 3,   [STATE_UNCHECKED] = 2,
        [STATE_NOT_RUN] = 1, [STATE_TIMEOUT] = 1, [STATE_NO_MEMORY] = 1, [STATE_CONVERGED] = -1};
    return ranks[measurement_state(record).code];
}

point_summary summarise_point(measurement_list repeats)
{
    const measurement *worst = repeats.items[0];
    number_list seconds = {0};
    FOR_EACH (record, repeats) {
        if (severity(record) > severity(worst))
            worst = record;
        LIST_ADD(seconds, record->result.seconds.setup + record->result.seconds.solve);
    }
    return (point_summary){worst, measurement_state(worst), spread_of(seconds)};
}
